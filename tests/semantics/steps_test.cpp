// The steps that actions turn into, and the static bounds that go with them.
#include <algorithm>

#include <gtest/gtest.h>

#include "frontend/load.hpp"
#include "semantics/code/static_bounds.hpp"
#include "semantics/steps/successors.hpp"

namespace lazyta::semantics {
namespace {

using Lines = std::vector<std::string>;

/// Admits what can hold while all clocks are equal, as they are in the initial state.
struct EqualClocks : Filter {
  bool admits(Atoms conjunction) const override {
    ++questions;
    for (std::int32_t halves = 0; halves < 100; ++halves) {
      if (std::ranges::all_of(conjunction, [&](Atom atom) { return atom.constant *= 2, atom.holds_at(halves); }))
        return true;
    }
    return false;
  }
  mutable int questions = 0;
};

struct Explored {
  explicit Explored(const std::string& xta) : network(frontend::parse(xta)) {}

  /// Each step out of the initial state as "processes: guard".
  Lines steps() {
    Lines lines;
    for (const Step& step : successors.list(filter)) {
      std::string line;
      for (const EdgeRef& edge : step.edges) line += network.processes[edge.process].name;
      line += step.fault != nullptr ? " fails:" : ":";
      for (const Atom& atom : step.guard) {
        line += " " + network.clocks[atom.clock - 1].name + (atom.upper() ? "<" : ">") + (atom.strict() ? "" : "=") +
                std::to_string(atom.constant);
      }
      lines.push_back(line);
    }
    return lines;
  }

  frontend::Network network;
  Program program{network};
  Product product{program, nullptr};
  State state{product};
  Successors successors{state};
  EqualClocks filter;
};

TEST(Steps, TheGuardHasTheTargetsInvariantOnTheClocksNotAssigned) {
  Explored model(
      "clock x, y; process P() { state A, B { x <= 3 && y <= 4 }; init A; trans A -> B { guard x > 1; assign y = 2; }, "
      "A -> B { assign y = 5; }; } system P;");
  EXPECT_EQ(model.steps(), Lines{"P: x>1 x<=3"});
}

TEST(Steps, AGuardedReceiverSplitsABroadcast) {
  Explored model(R"(clock x; broadcast chan c;
    process S() { state A; init A; trans A -> A { sync c!; }; }
    process R() { state A; init A; trans A -> A { guard x >= 2 && x < 4; sync c?; }; }
    system S, R;)");
  EXPECT_EQ(model.steps(), (Lines{"SR: x>=2 x<4", "S: x<2", "S: x>=2 x>=4"}));
}

TEST(Steps, ThirtyGuardedReceiversCostWhatTheZoneAllows) {
  Explored model(R"(broadcast chan c;
    process S() { state A; init A; trans A -> A { sync c!; }; }
    process R(const int[1,30] i) { clock x; state A, B; init A; trans A -> B { guard x >= i; sync c?; }; }
    system S, R;)");
  EXPECT_EQ(model.steps().size(), 31U);
  EXPECT_LT(model.filter.questions, 2000);
}

TEST(Steps, AHigherPriorityCutsItsGuardOutOfALowerOne) {
  Explored model(R"(clock x;
    process L() { state A; init A; trans A -> A { }; }
    process H() { state A, B { x <= 4 }; init A; trans A -> B { guard x >= 2; }; }
    system L < H;)");
  EXPECT_EQ(model.steps(), (Lines{"L: x<2", "L: x>=2 x>4", "H: x>=2 x<=4"}));
}

TEST(Steps, AnAssignmentSplitsOnTheDifferencesOfItsClock) {
  Explored model(
      "clock x, y; process P() { state A, B; init A; trans A -> B { assign y = 1; }, B -> A { guard x - y < 3; }; } "
      "system P;");
  EXPECT_EQ(model.steps(), (Lines{"P: x<4", "P: x>=4"}));
}

TEST(Steps, AnInvalidUpdateIsAStepOnlyWhereItsGuardIsAdmitted) {
  Explored model(
      "clock x, y; int[0,1] v; process P() { state A; init A; trans A -> A { guard x > 2; assign v = 2; }, A -> A { "
      "guard x > 2 && y < 1; assign v = 3; }; } system P;");
  EXPECT_EQ(model.steps(), Lines{"P fails: x>2"});
}

TEST(Steps, AReceiverThatACommittedProcessShutsOutIsNotEvaluated) {
  Explored model(R"(chan c[2]; int i = 2;
    process C() { state A, B; commit A; init A; trans A -> B { assign i = 0; }; }
    process R() { state A; init A; trans A -> A { sync c[i]?; }; }
    system C, R;)");
  EXPECT_EQ(model.steps(), Lines{"C:"});
}

TEST(StaticBounds, ComeBackFromLaterGuardsUntilTheClockIsAssigned) {
  const Explored model(R"(clock x, y; int n = 4;
    process P() { state A, B, C { x <= n + 3 }; init A; trans A -> B { assign y = 0, n = 6; }, B -> C { guard y > 5 && x >= 1; }; }
    system P;)");
  std::vector<std::int32_t> lower;
  std::vector<std::int32_t> upper;
  StaticBounds(model.product).at(model.state, lower, upper);
  EXPECT_EQ(std::pair(lower[1], upper[1]), std::pair(1, 9));
  EXPECT_EQ(std::pair(lower[2], upper[2]), std::pair(no_bound, no_bound));
}

}  // namespace
}  // namespace lazyta::semantics
