// Native code against bytecode: the same values, changes, clock assignments, rounds and faults.
#include <gtest/gtest.h>

#include <fstream>

#include "frontend/load.hpp"
#include "semantics/code/state.hpp"
#include "semantics/random_code.hpp"

namespace lazyta::semantics {
namespace {

#ifdef LAZYTA_HAS_XBYAK
constexpr bool has_translator = true;
#else
constexpr bool has_translator = false;
#endif

/// The first edge's update, on a machine of either kind.
struct Runner {
  Runner(const Program& compiled, NativeCode::When when, StopFlag stop = {})
      : program(compiled),
        native(program.network, program.bytecode, when),
        machine(program.network, program.bytecode, native, stop) {}

  /// All that can be seen of one run.
  std::pair<std::string, std::vector<std::int64_t>> run() {
    std::string fault;
    try {
      machine.run(program.processes[0].locations[0].internal[0].update);
    } catch (const Fault& thrown) {
      fault = std::string(thrown.what()) + " at " + std::to_string(thrown.place.offset);
    }
    std::vector<std::int64_t> seen(machine.memory.begin(), machine.memory.end());
    for (const auto& [cell, old_value] : machine.changes()) seen.insert(seen.end(), {cell, old_value});
    for (const auto& [clock, value] : machine.assignments()) seen.insert(seen.end(), {clock, value});
    seen.push_back(static_cast<std::int64_t>(machine.rounds_run()));
    return {fault, seen};
  }

  const Program& program;
  NativeCode native;
  Machine machine;
};

frontend::Network with_function(const std::string& text) {
  return frontend::parse(text + " process P() { state A; init A; trans A -> A { assign f(); }; } system P;");
}

TEST(NativeCode, AgreesWithBytecodeOnRandomPrograms) {
  int faults = 0;
  constexpr unsigned programs = 400;
  for (unsigned seed = 0; seed < programs; ++seed) {
    testing::RandomCode random(seed);
    const std::string text = random.model(seed % 2 == 0 ? "meta" : "");
    const frontend::Network network = frontend::parse(text);
    const Program program(network);
    Runner bytecode(program, NativeCode::When::never);
    Runner native(program, NativeCode::When::at_once);
    for (int round = 0; round < 10; ++round) {
      const auto expected = bytecode.run();
      ASSERT_EQ(native.run(), expected) << text;
      faults += expected.first.empty() ? 0 : 1;
      bytecode.machine.undo();
      native.machine.undo();
      for (const frontend::Named& variable : network.variables)
        native.machine.memory[variable.cell] = bytecode.machine.memory[variable.cell] =
            static_cast<int>(random.below(3));
    }
    ASSERT_EQ(native.machine.runs_natively(), has_translator);
    ASSERT_FALSE(bytecode.machine.runs_natively());
  }
  EXPECT_GT(faults, programs);
  EXPECT_LT(faults, 9 * programs);
}

TEST(NativeCode, AgreesWithBytecodeAtTheEdgesOfEachOperation) {
  constexpr std::array edges{INT32_MIN, INT32_MIN + 1, -33, -2, -1, 0, 1, 2, 31, 32, 33, 1 << 30, INT32_MAX};
  for (const std::string operation :
       {"+", "-", "*", "/", "%", "<<", ">>", "&", "|", "^", "<?", ">?", "<", "<=", "=="}) {
    for (const char* const right : {"b", "1", "(-1)", "32", "2147483647"}) {
      const frontend::Network network =
          with_function("int32_t a, b, c; clock x; void f() { c = a " + operation + " " + right + "; x = c; }");
      const Program program(network);
      Runner bytecode(program, NativeCode::When::never);
      Runner native(program, NativeCode::When::at_once);
      for (std::size_t pair = 0; pair < edges.size() * edges.size(); ++pair) {
        for (Machine* const machine : {&bytecode.machine, &native.machine}) {
          machine->undo();
          machine->memory[network.variables[0].cell] = edges[pair / edges.size()];
          machine->memory[network.variables[1].cell] = edges[pair % edges.size()];
        }
        ASSERT_EQ(native.run(), bytecode.run()) << operation << right << pair;
      }
    }
  }
}

TEST(NativeCode, MeetsTheLimitOnRoundsAndTheStopFlagInsideNestedCalls) {
  const frontend::Network network =
      with_function("int n; void g() { while (true) n = (n + 1) % 7; } void h() { g(); } void f() { h(); }");
  const Program program(network);
  std::atomic<bool> stop = false;
  Runner bytecode(program, NativeCode::When::never);
  Runner native(program, NativeCode::When::at_once, StopFlag(stop));
  bytecode.machine.limit_rounds(5000);
  native.machine.limit_rounds(5000);
  const auto expected = bytecode.run();
  EXPECT_NE(expected.first.find("limit of 5000"), std::string::npos);
  EXPECT_EQ(native.run(), expected);
  stop = true;
  EXPECT_THROW(native.run(), Interrupted);
}

TEST(NativeCode, StartsOnlyAfterMuchCodeHasRunAndIsNeverWritable) {
  const frontend::Network network = with_function("int n; void f() { for (i : int[1,1000]) n = (n + i) % 7; }");
  const Program program(network);
  Runner runner(program, NativeCode::When::once_it_pays);
  runner.run();
  EXPECT_FALSE(runner.machine.runs_natively());
  for (int round = 0; round < 1000; ++round) runner.run();
  EXPECT_EQ(runner.machine.runs_natively(), has_translator);

  std::ifstream maps("/proc/self/maps");
  ASSERT_TRUE(maps.is_open());
  for (std::string line; std::getline(maps, line);) EXPECT_EQ(line.find(" rwx"), std::string::npos) << line;
}

}  // namespace
}  // namespace lazyta::semantics
