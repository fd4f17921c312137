// Each reason that explain_deadlock can give, on a state that is set by hand.
#include "semantics/concrete/blocked.hpp"

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "frontend/load.hpp"

namespace lazyta::semantics {
namespace {

using Reasons = std::vector<std::string>;

/// The reasons in the initial locations, with the clocks x and y given in tenths.
Reasons reasons(const std::string& model, std::int64_t x = 0, std::int64_t y = 0, std::int64_t ticks_per_unit = 10) {
  const frontend::Network network = frontend::parse("clock x, y; int n = 1, a[3] = {4, 5, 6};" + model);
  Trace trace;
  trace.ticks_per_unit = ticks_per_unit;
  Trace::State& state = trace.states.emplace_back();
  for (const auto& process : network.processes) state.locations.push_back(network.template_of(process).initial);
  for (const auto& variable : network.variables) state.variables.push_back(network.cells[variable.cell].initial);
  state.clocks_after = {x, y};

  Reasons result;
  for (const Trace::Blocked& blocked : explain_deadlock(network, trace)) {
    result.push_back(network.processes[blocked.edge.process].name + std::to_string(blocked.edge.edge) + ": " +
                     blocked.reason);
  }
  return result;
}

/// A process with one edge from A to B.
std::string process(const std::string& name, const std::string& labels, const std::string& locations = "A, B") {
  return "process " + name + "() { state " + locations + "; init A; trans A -> B { " + labels + " }; }";
}

std::string alone(const std::string& labels, const std::string& locations = "A, B") {
  return process("P", labels, locations) + "system P;";
}

TEST(Blocked, NamesTheFalseConjunctWithItsValues) {
  EXPECT_EQ(reasons(alone("guard n > 0 && a[n]\n  == 4 && x < 9;")),
            Reasons{"P0: the guard a[n] == 4 is false (n = 1, a[1] = 5)"});
}

TEST(Blocked, QuotesAConstraintWithTheNegationOrConditionAroundIt) {
  EXPECT_EQ(reasons(alone("guard n > 0 && !(x > 3);"), 40), Reasons{"P0: the guard !(x > 3) is false (x = 4)"});
  EXPECT_EQ(reasons(alone("guard !(x > 3 || n == 1);")), Reasons{"P0: the guard !(x > 3 || n == 1) is false (n = 1)"});
  EXPECT_EQ(reasons(alone("guard n == 1 imply x < 2;"), 40),
            Reasons{"P0: the guard n == 1 imply x < 2 is false (x = 4)"});
}

TEST(Blocked, GivesTheVariablesThatAFunctionReads) {
  EXPECT_EQ(reasons("bool empty() { return n == 0; }" + alone("guard empty();")),
            Reasons{"P0: the guard empty() is false (n = 1)"});
}

TEST(Blocked, CoversAnEdgeThatIsAlwaysFalse) {
  EXPECT_EQ(reasons("const int K = 2;" + alone("guard K > 2;")), Reasons{"P0: the guard K > 2 is always false"});
}

TEST(Blocked, LeavesOutAnEdgeThatAWaitEnables) {
  EXPECT_EQ(reasons(alone("guard x >= 5;", "A { x <= 5 }, B")), Reasons{});
  EXPECT_EQ(reasons(alone("guard x > 4 && y < 5;"), 0, 9), Reasons{});
}

TEST(Blocked, AnUpperBoundThatHasPassedStaysFalse) {
  EXPECT_EQ(reasons(alone("guard x <= 3;"), 31), Reasons{"P0: the guard x <= 3 is false (x = 3.1)"});
  EXPECT_EQ(reasons(alone("guard x < 3;"), 30), Reasons{"P0: the guard x < 3 is false (x = 3)"});
  EXPECT_EQ(reasons(alone("guard x <= 3;"), 30), Reasons{});
}

TEST(Blocked, NamesTheProcessWhoseInvariantForbidsTheWait) {
  EXPECT_EQ(reasons(process("P", "guard x >= 5;") + "process Q() { state W { y < 4 }; init W; } system P, Q;", 25, 15),
            Reasons{"P0: the guard x >= 5 needs a wait of at least 2.5 (x = 2.5), but the invariant y < 4 of Q.W "
                    "allows less than 2.5 (y = 1.5)"});
}

TEST(Blocked, TwoConjunctsMayHoldAtDifferentTimes) {
  EXPECT_EQ(reasons(alone("guard x > 2 && y <= 3;"), 0, 10),
            Reasons{"P0: the guard x > 2 needs a wait of more than 2 (x = 0), but the guard y <= 3 allows at most 2 "
                    "(y = 1)"});
}

TEST(Blocked, NoWaitChangesADifference) {
  EXPECT_EQ(reasons(alone("guard x - y > 1;"), 20, 10), Reasons{"P0: the guard x - y > 1 is false (x = 2, y = 1)"});
}

TEST(Blocked, NoWaitChangesAStoppedClock) {
  EXPECT_EQ(reasons(alone("guard x >= 1;", "A { x' == 0 }, B")),
            Reasons{"P0: the guard x >= 1 is false (x = 0 and stopped)"});
}

TEST(Blocked, IsExactWhereTicksPass64Bits) {
  EXPECT_EQ(reasons(alone("guard x >= 100000000;", "A { x <= 1 }, B"), 1, 0, 1'000'000'000'000),
            Reasons{"P0: the guard x >= 100000000 needs a wait of at least 99999999.999999999999 (x = 0.000000000001), "
                    "but the invariant x <= 1 of P.A allows at most 0.999999999999"});
}

TEST(Blocked, UrgencyStopsTime) {
  const std::string needs = "P0: the guard x >= 1 needs a wait of at least 1 (x = 0), but the ";
  EXPECT_EQ(reasons(alone("guard x >= 1;", "A, B; urgent A")), Reasons{needs + "urgent location P.A stops time"});
  EXPECT_EQ(reasons(alone("guard x >= 1;", "A, B; commit A")), Reasons{needs + "committed location P.A stops time"});
  EXPECT_EQ(reasons("urgent broadcast chan u;" + process("P", "guard x >= 1;") +
                    process("Q", "sync u!;", "A, B { n == 0 }") + "system P, Q;"),
            (Reasons{needs + "urgent channel u stops time",
                     "Q0: the invariant n == 0 of Q.B would not hold afterwards (n = 1)"}));
}

TEST(Blocked, ACommittedProcessMovesFirst) {
  const std::string committed = "chan c;" + process("Q", "sync c?;", "A, B; commit A");
  EXPECT_EQ(
      reasons(committed + process("P", "") + "system P, Q;"),
      (Reasons{"P0: Q.A is committed, so that process must move first", "Q0: no other process is ready to send on c"}));
  EXPECT_EQ(reasons(committed + process("P", "sync c!;") + "system P, Q;"), Reasons{});
}

TEST(Blocked, APartnerMustUseTheSameElementOfAChannelArray) {
  EXPECT_EQ(
      reasons("chan c[3];" + process("P", "sync c[n]!;") + process("Q", "sync c[2]?;") + "system P, Q;"),
      (Reasons{"P0: no other process is ready to receive on c[1]", "Q0: no other process is ready to send on c[2]"}));
}

TEST(Blocked, AProcessIsNotItsOwnPartner) {
  EXPECT_EQ(reasons("chan c; process P() { state A; init A; trans A -> A { sync c!; }, A -> A { sync c?; }; }"
                    "system P;"),
            (Reasons{"P0: no other process is ready to receive on c", "P1: no other process is ready to send on c"}));
}

TEST(Blocked, PartnersMustBeReadyAtTheSameTime) {
  EXPECT_EQ(reasons("chan c;" + process("P", "guard x >= 3; sync c!;") + process("Q", "guard x <= 2; sync c?;") +
                    "system P, Q;"),
            (Reasons{"P0: the guard x >= 3 needs a wait of at least 3 (x = 0), but the guard x <= 2 of Q allows at "
                     "most 2",
                     "Q0: the guard x >= 3 of P needs a wait of at least 3 (x = 0), but the guard x <= 2 allows at "
                     "most 2"}));
}

TEST(Blocked, TheTargetsInvariantSeesTheUpdate) {
  EXPECT_EQ(reasons(alone("assign x = 4;", "A, B { x <= 3 }")),
            Reasons{"P0: the invariant x <= 3 of P.B would not hold afterwards (x = 4)"});
  EXPECT_EQ(reasons(alone("guard x >= 5; assign x = 0;", "A, B { x <= 3 }")), Reasons{});
  EXPECT_EQ(reasons(alone("guard x >= 5;", "A, B { x <= 3 }")),
            Reasons{"P0: the guard x >= 5 needs a wait of at least 5 (x = 0), but the invariant x <= 3 of P.B, which "
                    "must hold afterwards, allows at most 3"});
}

TEST(Blocked, AnUpdateMayBreakABystandersInvariant) {
  EXPECT_EQ(reasons(process("P", "assign n = 0;") + "process Q() { state W { x <= n }; init W; } system P, Q;", 5),
            Reasons{"P0: the invariant x <= n of Q.W would not hold afterwards (x = 0.5, n = 0)"});
}

TEST(Blocked, ABroadcastTakesAlongEveryReceiverThatIsReady) {
  const auto model = [](const std::string& guard) {
    return "broadcast chan b;" + process("P", "sync b!;") +
           process("Q", "guard " + guard + "; sync b?;", "A, B { n == 0 }") + "system P, Q;";
  };
  const std::string reason = "the invariant n == 0 of Q.B would not hold afterwards (n = 1)";
  EXPECT_EQ(reasons(model("x >= 0")), (Reasons{"P0: " + reason, "Q0: " + reason}));
  EXPECT_EQ(reasons(model("x <= 2")), Reasons{"Q0: " + reason});  // The sender can wait until Q is not ready.
}

TEST(Blocked, ABroadcastToManyReceiversIsCutShort) {
  const Reasons found = reasons("broadcast chan b;" + process("P", "sync b!;", "A, B { n == 0 }") +
                                "process R(const int[1, 40] i) { state A, B; init A;"
                                "trans A -> A { sync b?; }, A -> B { sync b?; }; } system P, R;");
  ASSERT_EQ(found.size(), 81);
  EXPECT_EQ(found[0], "P0: the invariant n == 0 of P.B would not hold afterwards (n = 1); and so on");
}

TEST(Blocked, SelectValuesWithOneCauseShareASentence) {
  EXPECT_EQ(reasons("chan c[1000];" + alone("select i : int[0, 999]; guard i == n; sync c[i]!;")),
            Reasons{"P0: for i = 0, the guard i == n is false (n = 1), and likewise for 998 other values; "
                    "for i = 1, no other process is ready to receive on c[1]"});
}

TEST(Blocked, AnInvalidEvaluationIsAReasonAndNoException) {
  const Reasons found = reasons(alone("guard a[n + 2] == 0;"));
  ASSERT_EQ(found.size(), 1);
  EXPECT_TRUE(found[0].starts_with("P0: it cannot be evaluated: ")) << found[0];
}

}  // namespace
}  // namespace lazyta::semantics
