// What a run must show, and what is said when it does not.
#include "certifier/support.hpp"

namespace lazyta::certifier {
namespace {

constexpr const char* relay = R"(
  clock x, y;
  int[0,3] n;
  chan go;
  process P() {
    state a { x < 2 }, b, c, d;
    urgent b;
    init a;
    trans a -> b { select i : int[0,3]; guard x > 1; sync go!; assign n = i, y = 5; },
          b -> c {},
          c -> d { guard y <= 6; };
  }
  process Q() { state q; init q; trans q -> q { sync go?; }; }
  system P, Q;)";

/// In tenths: waits 1.5, hands over with i = 2, goes on at once, and waits in c.
Document relay_run(const std::string& formula, std::int64_t last_delay = 0) {
  return {.claim = {.formula = formula, .satisfied = formula[0] == 'E', .evidence = Evidence::run},
          .processes = 2,
          .variables = 1,
          .clocks = 2,
          .ticks_per_unit = 10,
          .moves = {{15, {{0, 0, {2}}, {1, 0}}}, {0, {{0, 1}}}, {last_delay}}};
}

TEST(Run, EachDelayMustFitTheGuardAndTheInvariantExactly) {
  const auto with_delay = [](std::int64_t delay) {
    Document run = relay_run("E<> P.c && n == 2");
    run.moves[0].delay = delay;
    return judge(relay, run);
  };
  EXPECT_EQ(with_delay(10),
            "state 1 of the run (P.a Q.q): step P.a -> b [i=2], Q.q -> q: it cannot be taken at this time");
  EXPECT_EQ(with_delay(11), "accepted");
  EXPECT_EQ(with_delay(19), "accepted");
  EXPECT_EQ(with_delay(20), "state 1 of the run (P.a Q.q): the run waits for longer than the invariant allows");
}

TEST(Run, AChangedDelayBreaksTheVerifiersOwnRun) {
  const std::string broken = edited(fischer, "x > 2", "x >= 2");
  const Document whole = certificate_of(broken, mutual_exclusion);
  EXPECT_EQ(judge(broken, whole), "accepted");
  EXPECT_TRUE(mentions(judge(fischer, whole), "wait -> cs: it cannot be taken at this time"));

  Document run = whole;
  --std::ranges::find_if(run.moves, [](const Document::Move& move) { return move.delay > 0; })->delay;
  EXPECT_TRUE(mentions(judge(broken, run), "cannot be taken at this time"));
}

TEST(Run, NoTimePassesInAnUrgentState) {
  Document run = relay_run("E<> P.c");
  run.moves[1].delay = 1;
  EXPECT_EQ(judge(relay, run), "state 2 of the run (P.b Q.q n=2): the run waits where time may not pass");
}

TEST(Run, AHandshakeNeedsBothEdges) {
  Document run = relay_run("E<> P.c");
  run.moves[0].edges.pop_back();
  EXPECT_TRUE(mentions(judge(relay, run), "step P.a -> b [i=2]: it cannot be taken"));
}

TEST(Run, TheGoalIsMetAfterTheLastDelay) {
  EXPECT_EQ(judge(relay, relay_run("E<> y > 7", 21)), "accepted");
  EXPECT_TRUE(mentions(judge(relay, relay_run("E<> y > 7", 20)), "the run ends, but does not satisfy the formula"));
  EXPECT_EQ(judge(relay, relay_run("A[] y - x >= 4")), "accepted");
  EXPECT_TRUE(mentions(judge(relay, relay_run("A[] y - x > 3")), "the run ends, but does not violate the formula"));
}

TEST(Run, ADeadlockLeavesNoStepNowOrLater) {
  EXPECT_EQ(judge(relay, relay_run("E<> deadlock", 11)), "accepted");
  EXPECT_NE(judge(relay, relay_run("E<> deadlock", 10)), "accepted");
  EXPECT_EQ(judge(relay, relay_run("E<> not deadlock", 10)), "accepted");
  EXPECT_NE(judge(relay, relay_run("E<> not deadlock", 11)), "accepted");

  // The first step lies strictly between two ticks.
  Document at_start = relay_run("E<> not deadlock");
  at_start.ticks_per_unit = 1;
  at_start.moves = {{0}};
  EXPECT_EQ(judge(relay, at_start), "accepted");
  EXPECT_NE(judge(edited(relay, "x > 1", "x >= 2"), at_start), "accepted");
}

TEST(Run, TheLargestDelaysDoNotWrapAround) {
  Document run = relay_run("E<> P.c && y < 6", Reader::any);
  EXPECT_NE(judge(relay, run), "accepted");
  run.claim.formula = "E<> y > 1000000000";
  EXPECT_EQ(judge(relay, run), "accepted");
}

TEST(Run, AnInvalidUpdateIsNoStep) {
  EXPECT_TRUE(mentions(judge(edited(relay, "n = i", "n = i + 2"), relay_run("E<> P.c")), "range"));
}

TEST(Run, AnInvalidEvaluationInTheFormulaIsNoGoal) {
  EXPECT_EQ(judge(relay, relay_run("E<> deadlock && 1 / (n - 1) > 0", 11)), "accepted");
  EXPECT_NE(judge(relay, relay_run("E<> deadlock && 1 / (n - 2) > 0", 11)), "accepted");
}

TEST(Run, NamesOnlyEdgesThatExist) {
  Document run = relay_run("E<> P.c");
  run.moves[1].edges[0].edge = 3;
  EXPECT_TRUE(mentions(judge(relay, run), "P has no edge 4"));
  run.moves[1].edges[0].process = 2;
  EXPECT_TRUE(mentions(judge(relay, run), "a process is out of range"));
  run.ticks_per_unit = 0;
  EXPECT_TRUE(mentions(judge(relay, run), "the number of ticks is out of range"));
}

}  // namespace
}  // namespace lazyta::certifier
