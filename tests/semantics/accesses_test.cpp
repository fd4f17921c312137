// The analysis of reads and writes: exact on small examples, and sound against what evaluations really do.
#include "semantics/analysis/accesses.hpp"

#include <gtest/gtest.h>

#include <set>

#include "frontend/load.hpp"
#include "frontend/network/evaluator.hpp"
#include "semantics/random_code.hpp"

namespace lazyta::semantics {
namespace {

using frontend::Address;

enum class Precision : std::uint8_t { declared, analysed };

Ranges ranges_of(const frontend::Network& network, Precision precision) {
  return precision == Precision::declared ? Ranges::declared(network) : Ranges(network);
}

/// "reads a b; first b; writes a; surely a; faults", without the empty parts.
std::string shown(const frontend::Network& network, const Accesses& accesses) {
  std::string text;
  const auto add = [&](const std::string& part) { text += (text.empty() ? "" : "; ") + part; };
  const auto add_cells = [&](std::string part, const auto& cells) {
    cells.for_each([&](Address cell) { part += " " + network.cells[cell].name; });
    if (!cells.empty()) add(part);
  };
  add_cells("reads", accesses.may_read);
  add_cells("first", accesses.read_before_written);
  add_cells("writes", accesses.may_write);
  add_cells("surely", accesses.surely_written);
  if (accesses.may_fault) add("faults");
  if (accesses.may_loop) add("loops");
  return text;
}

std::string of_update(const std::string& declarations, const std::string& update,
                      Precision precision = Precision::declared) {
  const frontend::Network network = frontend::parse(
      declarations + " process P() { state A; init A; trans A -> A { assign " + update + "; }; } system P;");
  const Ranges ranges = ranges_of(network, precision);
  return shown(network, AccessAnalysis(network, ranges).of(network.processes[0].edges[0].update));
}

TEST(Accesses, AWriteIsSureOnlyIfItIsOnEveryPath) {
  EXPECT_EQ(of_update("int a, b, c, d; clock x;", "a = b, c && (d = a), x = 0"),
            "reads a b c; first b c; writes a d x; surely a x");
  EXPECT_EQ(of_update("bool b; int v;", "b ? (v = 1) : (v = 2)"), "reads b; first b; writes v; surely v");
  EXPECT_EQ(of_update("clock x, y, z; bool b; void f() { x = 0; if (b) y = 0; if (b) return; z = 0; }", "f()"),
            "reads b; first b; writes x y z; surely x");
  EXPECT_EQ(of_update("bool b; int v, w; void f() { if (b) { v = 1; return; } v = 2; }", "f(), w = v"),
            "reads b v; first b; writes v w; surely v w");
  EXPECT_EQ(of_update("bool b; int v; void f() { while (b) v = 1; }", "f()"), "reads b; first b; writes v; loops");
}

TEST(Accesses, TheRangesSayWhichElementsAnIndexCanName) {
  const std::string declarations = "int i = 1; struct { int u; int v; } t[3];";
  EXPECT_EQ(of_update(declarations, "t[i].v = 0"), "reads i; first i; writes t[0].v t[1].v t[2].v; faults");
  EXPECT_EQ(of_update(declarations, "t[i].v = 0", Precision::analysed),
            "reads i; first i; writes t[1].v; surely t[1].v");
  EXPECT_EQ(of_update("int[0,1] i; clock x[3];", "x[i] = 0"), "reads i; first i; writes x[0] x[1]");
}

TEST(Accesses, AReferenceStandsForWhatIsPassedToIt) {
  for (const Precision precision : {Precision::declared, Precision::analysed}) {
    EXPECT_EQ(of_update("int a, b, c, d; void clear(int &v) { v = 0; }", "clear(a), clear(b), clear(d)", precision),
              "writes a b d");
    EXPECT_EQ(of_update("int a; void clear(int &v) { v = 0; }", "clear(a)", precision), "writes a; surely a");
  }
}

TEST(Accesses, EachKindOfFaultIsFoundUnlessTheRangesRuleItOut) {
  const std::string declarations =
      "int[-1,2] n; int[1,2] p = 1; int[0,2] v, t[3], u[3]; int[0,1] bits[3]; clock x;"
      "void check() { assert(n > 0); }";
  const auto faults = [&](const char* update, Precision precision = Precision::declared) {
    return of_update(declarations, update, precision).ends_with("faults");
  };
  for (const char* update : {"v = n", "v = t[n]", "v = p / v", "v = p % v", "v = p >> n", "x = n", "bits = t",
                             "check()", "v = fint(0.5 * p)"})
    EXPECT_TRUE(faults(update)) << update;
  for (const char* update : {"v = p", "v = t[p]", "v = v / p", "v = v % p", "v = p >> v", "x = v", "u = t"})
    EXPECT_FALSE(faults(update)) << update;
  EXPECT_TRUE(faults("v < 2 && ++v"));
  EXPECT_FALSE(faults("v < 2 && ++v", Precision::analysed));
}

TEST(Accesses, ConditionsReadClocksAndQueriesReadLocations) {
  const frontend::Network network = frontend::parse(
      "clock x, y, z; int n, r; process P() { state A { z' == r && x <= 3 }, B; init A;"
      "trans A -> B { guard n > 0 && x - y < 2; }; } system P;",
      {"E<> P.B && y > n", "sup: z, r"});
  const Ranges ranges(network);
  const AccessAnalysis analysis(network, ranges);
  EXPECT_EQ(shown(network, analysis.of(network.processes[0].edges[0].guard)), "reads x y n; first x y n");
  EXPECT_EQ(shown(network, analysis.of(network.processes[0].locations[0])), "reads x z r; first x z r");
  EXPECT_EQ(shown(network, analysis.of(network.queries[0])), "reads y n P; first y n P");
  EXPECT_EQ(shown(network, analysis.of(network.queries[1])), "reads z r; first z r");
}

TEST(CellSet, ErrsOnlyToItsOwnSide) {
  CellSet possible;
  SureCellSet sure;
  const auto end = static_cast<Address>(2 * tuning::most_sure_intervals + 20);
  for (Address cell = 0; cell < end; cell += 2) {
    possible.add({cell, cell});
    sure.add({cell, cell});
  }
  EXPECT_LE(possible.intervals().size(), tuning::most_possible_intervals);
  EXPECT_EQ(sure.intervals().size(), tuning::most_sure_intervals);
  for (Address cell = 0; cell < end; ++cell)
    ASSERT_TRUE(cell % 2 == 0 ? possible.contains(cell) : !sure.contains(cell));
}

/// Runs the update, and holds what it does against `accesses`. False if it has a fault.
bool run_and_compare(const frontend::Network& network, frontend::Evaluator& evaluator, const Accesses& accesses) {
  std::set<Address> written;
  const auto on_read = [&](Address cell) {
    if (!network.cells[cell].is_variable()) return;
    EXPECT_TRUE(accesses.may_read.contains(cell)) << network.cells[cell].name;
    EXPECT_TRUE(written.contains(cell) || accesses.read_before_written.contains(cell)) << network.cells[cell].name;
  };
  const auto on_write = [&](Address cell) {
    if (network.cells[cell].is_variable()) written.insert(cell);
  };
  bool is_valid = true;
  evaluator.clock_assignments.clear();
  try {
    evaluator.evaluate(network.processes[0].edges[0].update, {on_read, on_write});
  } catch (const frontend::EvaluationFault& fault) {
    EXPECT_TRUE(accesses.may_fault) << fault.what();
    is_valid = false;
  }
  for (const auto& [clock, value] : evaluator.clock_assignments) written.insert(network.clocks[clock - 1].cell);
  for (const Address cell : written) EXPECT_TRUE(accesses.may_write.contains(cell)) << network.cells[cell].name;
  accesses.surely_written.for_each(
      [&](Address cell) { EXPECT_TRUE(!is_valid || written.contains(cell)) << network.cells[cell].name; });
  return is_valid;
}

TEST(Accesses, HoldAllThatEvaluationsDo) {
  constexpr unsigned seeds = 1000;
  unsigned with_sure_writes = 0;
  unsigned without_faults = 0;
  for (unsigned seed = 0; seed < seeds && !HasFailure(); ++seed) {
    testing::RandomCode random(seed);
    const std::string model = random.model();
    SCOPED_TRACE(model);
    const frontend::Network network = frontend::parse(model);
    const frontend::ExprId update = network.processes[0].edges[0].update;
    if (update == frontend::no_expr) continue;

    // The range analysis speaks of the states of a run, and the declared ranges of all states.
    const Ranges analysed(network);
    const Accesses in_runs = AccessAnalysis(network, analysed).of(update);
    frontend::Evaluator evaluator(network);
    for (int step = 0; step < 8 && run_and_compare(network, evaluator, in_runs);) ++step;

    const Ranges declared = Ranges::declared(network);
    const Accesses anywhere = AccessAnalysis(network, declared).of(update);
    for (int state = 0; state < 16; ++state) {
      for (const frontend::Named& variable : network.variables)
        evaluator.memory[variable.cell] = static_cast<std::int32_t>(random.below(6)) - 1;
      run_and_compare(network, evaluator, anywhere);
    }
    with_sure_writes += anywhere.surely_written.empty() ? 0 : 1;
    without_faults += anywhere.may_fault ? 0 : 1;
  }
  EXPECT_GT(with_sure_writes, seeds / 4);
  EXPECT_GT(without_faults, seeds / 20);
}

}  // namespace
}  // namespace lazyta::semantics
