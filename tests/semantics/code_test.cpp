// Compiled code against the frontend's direct evaluation, and the analyses of what it can do.
#include <gtest/gtest.h>

#include <random>

#include "frontend/load.hpp"
#include "frontend/network/real_arithmetic.hpp"
#include "semantics/code/state.hpp"

namespace lazyta::semantics {
namespace {

frontend::Network with_update(const std::string& declarations, const std::string& update) {
  return frontend::parse(declarations + " process P() { state A; init A; trans A -> A { assign " + update +
                         "; }; } system P;");
}

template <typename Run>
std::string fault_of(const Run& run) {
  try {
    run();
    return "";
  } catch (const Fault& fault) {
    return fault.what();
  }
}

std::string random_expression(std::mt19937& dice, int depth) {
  static const std::vector<std::string> leaves{"a", "b", "r.u", "v[1]", "0", "1", "2", "7", "(-3)", "2147483647"};
  static const std::vector<std::string> operators{"+",  "-",  "*", "/",  "%",  "<<", ">>", "&", "|",  "^",
                                                  "<?", ">?", "<", "<=", "==", "!=", ">=", ">", "&&", "||"};
  if (depth == 0) return leaves[dice() % leaves.size()];
  const auto part = [&] { return random_expression(dice, static_cast<int>(dice() % depth)); };
  const std::string first = part();
  const std::string second = part();
  switch (dice() % 14) {
    case 0: return "(!" + first + ")";
    case 1: return "(- " + first + ")";
    case 2: return "(" + first + " ? " + second + " : " + part() + ")";
    case 3: return "v[" + first + "]";
    case 4: return "(a = " + first + ")";
    case 5: return "(v[" + first + " & 1] += " + second + ")";
    case 6: return "f(" + first + ", b)";
    case 7: return "(g(" + first + ") == r)";
    case 8: return "b++";
    default: return "(" + first + " " + operators[dice() % operators.size()] + " " + second + ")";
  }
}

class Code : public ::testing::TestWithParam<NativeCode::When> {};
INSTANTIATE_TEST_SUITE_P(, Code, ::testing::Values(NativeCode::When::never, NativeCode::When::at_once),
                         [](const auto& chosen) { return chosen.index == 0 ? "bytecode" : "native"; });

TEST_P(Code, AgreesWithDirectEvaluationAndStaysWithinTheComputedRanges) {
  const std::string declarations = R"(
    typedef struct { int[-9,9] u; int w; } pair;
    int a = 2, b = -1, out; int[-50,50] v[3] = {4, 1, 0}; pair r = {3, 5};
    int f(int n, int &m) { int i; for (i = 0; i < 3; i++) { if (i == n) return i; m--; } return n; }
    pair g(int n) { pair p = r; p.u = n; return p; })";
  std::mt19937 dice(1);
  int valid = 0;
  constexpr int cases = 600;
  for (int round = 0; round < cases; ++round) {
    const std::string update = "out = " + random_expression(dice, 4);
    SCOPED_TRACE(update);
    const frontend::Network network = with_update(declarations, update);
    const Program program(network);
    frontend::Evaluator direct(network);
    const NativeCode native(network, program.bytecode, GetParam());
    Machine machine(network, program.bytecode, native);
    const std::string fault = fault_of([&] { direct.evaluate(network.processes[0].edges[0].update); });
    ASSERT_EQ(fault_of([&] { machine.run(program.processes[0].locations[0].internal[0].update); }), fault);
    valid += fault.empty() ? 1 : 0;
    for (const frontend::Named& variable : network.variables) {
      const std::int32_t value = machine.memory[variable.cell];
      ASSERT_EQ(value, direct.memory[variable.cell]) << variable.name;
      ASSERT_FALSE(program.ranges.of_cell(variable.cell).within(value, value).empty()) << variable.name;
    }
    machine.undo();
    for (const frontend::Named& variable : network.variables)
      ASSERT_EQ(machine.memory[variable.cell], network.cells[variable.cell].initial);
  }
  EXPECT_GT(valid, cases / 3);
  EXPECT_LT(valid, cases);
}

std::string random_real(std::mt19937& dice, int depth) {
  static const std::vector<std::string> leaves{"p", "q[1]", "a", "0.1", "(-2.5)", "1e300", "0.0", "T[a & 1]", "a++"};
  if (depth == 0) return leaves[dice() % leaves.size()];
  const auto part = [&] { return random_real(dice, static_cast<int>(dice() % depth)); };
  const std::string first = part();
  const std::string second = part();
  static const std::vector<std::string> comparisons{" < ", " <= ", " == ", " != ", " >= ", " > "};
  switch (dice() % 10) {
    case 0: return "(" + first + comparisons[dice() % comparisons.size()] + second + " ? " + part() + " : 1.5)";
    case 1: return "(p = " + first + ")";
    case 2: return "(q[fint(" + first + ") & 1] += " + second + ")";
    case 3: return "g(" + first + ", p)";
    case 4: return "(- " + first + ")";
    case 5:
    case 6:
      return "(1.0 * " + first + " " + std::string(frontend::real_functions()[dice() % 6].name) + " " + second + ")";
    default: {
      const frontend::RealFunction& function =
          frontend::real_functions()[6 + dice() % (frontend::real_functions().size() - 6)];
      return std::string(function.name) + "(" + first + (function.arity > 1 ? ", " + second : "") +
             (function.arity > 2 ? ", " + part() : "") + ")";
    }
  }
}

TEST_P(Code, AgreesWithDirectEvaluationOnEveryBitOfADouble) {
  std::mt19937 dice(1);
  int valid = 0;
  constexpr int cases = 600;
  for (int round = 0; round < cases; ++round) {
    const std::string real = random_real(dice, 5);
    SCOPED_TRACE(real);
    const frontend::Network network = with_update(R"(int a = 2, out; const double T[2] = {0.75, -3.25};
      double g(double n, double &m) { m -= n; return n * m; }
      void f() { double p = a / 7.0, q[2] = {1.5, a}; double r = )" +
                                                      real + "; out = r > p; }",
                                                  "f()");
    const Program program(network);
    frontend::Evaluator direct(network);
    const NativeCode native(network, program.bytecode, GetParam());
    Machine machine(network, program.bytecode, native);
    const std::string fault = fault_of([&] { direct.evaluate(network.processes[0].edges[0].update); });
    ASSERT_EQ(fault_of([&] { machine.run(program.processes[0].locations[0].internal[0].update); }), fault);
    valid += fault.empty() ? 1 : 0;
    for (std::size_t cell = 0; cell < network.cells.size(); ++cell)
      ASSERT_EQ(machine.memory[cell], direct.memory[cell]) << network.cells[cell].name;
  }
  EXPECT_GT(valid, cases / 2);
  EXPECT_LT(valid, cases);
}

TEST(Ranges, AFieldOfAnArrayOfRecordsIsKeptApartFromItsNeighbours) {
  const frontend::Network network =
      with_update("struct { int big; int small; } t[2] = {{900, 3}, {800, 5}}; int[0,1] i; int out;",
                  "i = 1 - i, out = t[i].small");
  const Range range = Ranges(network).of_cell(network.variables.back().cell);
  EXPECT_EQ(range.min, 0);
  EXPECT_EQ(range.max, 5);
}

TEST(Program, AMetaVariableIsPartOfTheStateOnlyIfItOutlastsAnAction) {
  const auto kept = [](const std::string& sender, const std::string& receiver) {
    const frontend::Network network = frontend::parse(
        "chan c; meta int m; int got; bool b; process S() { state A; init A; trans A -> A { sync c!; assign " + sender +
        "; }; } process R() { state A; init A; trans A -> A { sync c?; " + receiver + " }; } system S, R;");
    return Program(network).state_variables.size() == 3;
  };
  EXPECT_FALSE(kept("m = 1", "assign got = m;"));
  EXPECT_TRUE(kept("b && (m = 1)", "assign got = m;"));
  EXPECT_TRUE(kept("got = m", "assign m = 1;"));
}

TEST(Memo, ACostlyGuardSeesEveryCellThatItReadsThroughCallsAndReferences) {
  const frontend::Network network = frontend::parse(R"(
    int[0,3] v[2], i, other;
    bool odd(int[0,3] &n) { return n % 2 == 1; }
    bool test() { return odd(v[i % 2]); }
    process P() { state A; init A; trans A -> A { guard test(); assign v[0]++, v[1]++, i++, other++; }; }
    system P;)");
  const Program program(network);
  const Product product(program, nullptr);
  ASSERT_EQ(program.costly_tests.size(), 1U);
  State state(product);
  std::vector<Word> packed(state.packed().begin(), state.packed().end());
  std::vector<Atom> atoms;
  std::mt19937 dice(1);
  for (int round = 0; round < 2000; ++round) {
    std::array<std::int32_t, 4> values{};
    for (std::size_t index = 0; index < values.size(); ++index) {
      values[index] = static_cast<std::int32_t>(dice() % 4);
      product.codec.put(network.variables[index].cell, values[index], packed.data());
    }
    state.enter(packed);
    ASSERT_EQ(state.collect(program.processes[0].locations[0].internal[0].guard, atoms),
              values[values[2] % 2] % 2 == 1);
  }
}

}  // namespace
}  // namespace lazyta::semantics
