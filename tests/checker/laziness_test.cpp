// What the lazy engine saves, counted in nodes.
#include "checker/models.hpp"

namespace lazyta {
namespace {

TEST(Laziness, WithNoDisabledStepThereIsOneNodeForEachDiscreteState) {
  const std::string model = diamonds(4, "x[k] >= 1 && y[k] >= 1 && x[N - 1] <= 50 && y[N - 1] <= 50");
  const Result lazy = ask(model, "A[] true");
  EXPECT_EQ(lazy.counts.discrete, 5U * 5 + 4);
  EXPECT_EQ(lazy.counts.stored, lazy.counts.discrete);
  EXPECT_EQ(lazy.counts.visited, lazy.counts.discrete);
}

TEST(Laziness, TheBaselinesTellApartWhatNoDisabledStepDependsOn) {
  const std::string model = diamonds(4, "x[k] == 1 && y[k] == 1");
  const Result lazy = ask(model, "A[] true");
  for (const Engine baseline : {Engine::otf, Engine::static_bounds}) {
    const Result other = ask(model, "A[] true", {.engine = baseline, .threads = 1});
    EXPECT_EQ(other.engine, baseline);
    EXPECT_EQ(other.counts.discrete, lazy.counts.discrete);
    EXPECT_GT(other.counts.visited, 2 * lazy.counts.visited);
  }
}

TEST(Laziness, DeadlockFreedomCostsNoNodesWhereTheInvariantsShowIt) {
  const Result deadlock = ask(fischer(5), "A[] not deadlock", {.threads = 1, .reductions = Reductions()});
  EXPECT_EQ(deadlock.verdict, Verdict::satisfied);
  EXPECT_GT(deadlock.counts.visited, 0U);
  EXPECT_EQ(deadlock.counts.visited, ask(fischer(5), "A[] true").counts.visited);
}

TEST(Laziness, AZoneThatDriftsForEverNeedsNoWiderEntries) {
  const std::string model =
      "clock x, y; process P() { state A { y <= 1 }, B; init A; trans A -> A { guard y == 1; assign y = 0; }, A -> B { "
      "guard x > 60 && y < 0; }; } system P;";
  for (const Engine engine : engines)
    EXPECT_EQ(ask(model, "E<> P.B", {.engine = engine}).verdict, Verdict::not_satisfied);
}

TEST(Laziness, OneCoverStillSavesTenMillionZonesAmongManyStatesWithOne) {
  const std::string model = R"(clock x, y; int[0,30000] n; int[0,1] m;
    process P() { state S, A, B { x <= 1 }, C, D; init S;
      trans S -> B { assign x = 0, y = 0; }, B -> A { }, A -> A { guard n < 30000; assign n++; },
            B -> B { guard x == 1; assign x = 0; }, B -> C { guard m == 1 && y == 10000000; }, D -> D { assign m = 1; }; }
    system P;)";
  const Result result = ask(model, "A[] true");
  EXPECT_EQ(result.verdict, Verdict::satisfied);
  EXPECT_LT(result.counts.visited, 2 * result.counts.discrete);
}

TEST(StepCache, WhatTimeNeverEnablesCannotFailLoopOrMultiply) {
  for (const std::string action : {"assign n = 2;", "assign spin();", "sync c!;"}) {
    const std::string model = R"(clock x, y; int[0,1] n; broadcast chan c; void spin() { while (true) { } }
      process R(const int[1,40] i) { state A, B, C; init A; trans A -> B { sync c?; }, A -> C { sync c?; }; }
      process P() { state A { y <= 1 }, B; init A; trans A -> A { guard y == 1; assign y = 0; }, A -> B { guard x == 5 && y > 1; )" +
                              action + " }; } system P, R;";
    const Result result = ask(model, "E<> P.B", {.engine = Engine::otf, .threads = 1});
    EXPECT_EQ(result.verdict, Verdict::not_satisfied) << action;
    EXPECT_GT(result.counts.visited, 2U);
  }
}

TEST(Sharing, LaterQueriesAddNoNodesToACompleteGraph) {
  Verifier verifier(Model::parse(fischer(4), {mutual_exclusion, "E<> P(1).cs", "sup: id", "E<> id == 5"}),
                    {.threads = 1, .reductions = Reductions()});
  const Result first = verifier.verify(0);
  EXPECT_EQ(first.verdict, Verdict::satisfied);
  const Result reached = verifier.verify(1);
  EXPECT_EQ(reached.verdict, Verdict::satisfied);
  EXPECT_EQ(reached.counts.visited, first.counts.visited);
  EXPECT_EQ(verifier.verify(2).values, std::vector<std::string>{"4"});
  EXPECT_EQ(verifier.verify(3).verdict, Verdict::not_satisfied);
}

TEST(GoalOrFault, ANearGoalIsPreferredToADistantOverflow) {
  const std::string model =
      "int[0,300] n; process P() { state A, B, C; init A; trans A -> A { assign n++; }, A -> B { }, B -> C { }; } "
      "system P;";
  EXPECT_EQ(ask(model, "E<> P.C").verdict, Verdict::satisfied);
  EXPECT_EQ(ask(model, "A[] n >= 0").verdict, Verdict::error);
}

/// The overflow is `fault` steps away in the location that comes first, and the goal 8 steps among many states.
std::string race(int fault) {
  return "int[0," + std::to_string(fault - 1) + R"(] n; int[0,7] k; int[0,5] a[7];
    process P() { state A, B; init A; trans A -> A { assign n++; }, A -> B { },
                  B -> B { select v : int[1,5]; guard k < 7 && n == 0; assign a[k] = v, k++; }; }
    system P;)";
}
constexpr const char* race_goal = "E<> forall (i : int[0,6]) a[i] == 3 + i % 2";

TEST(GoalOrFault, AGoalThatIsNearerThanEveryFaultIsFoundInEveryOrder) {
  for (const Order order : {Order::automatic, Order::breadth_first, Order::depth_first})
    EXPECT_EQ(ask(race(9), race_goal, {.order = order, .threads = 1}).verdict, Verdict::satisfied);
}

TEST(GoalOrFault, AnErrorSaysSoOnlyIfTheSearchForANearerGoalWasCutShort) {
  const Result finished = ask(race(3), "E<> a[0] == 6");
  EXPECT_EQ(finished.verdict, Verdict::error);
  EXPECT_EQ(finished.message.find("cut short"), std::string::npos);

  // The default order gets to the overflow at once; breadth first, the other counters are in the way.
  const std::string model = R"(int[0,500] n; int[0,1000] a, b, c, d;
    process P() { state A, B; init A; trans A -> A { assign n++; }, A -> B { }, B -> B { assign a++; },
                  B -> B { assign b++; }, B -> B { assign c++; }, B -> B { assign d++; }; }
    system P;)";
  const Result stopped = ask(model, "E<> a < 0", {.threads = 1, .time_limit = 1});
  EXPECT_EQ(stopped.verdict, Verdict::error);
  EXPECT_NE(stopped.message.find("cut short"), std::string::npos) << stopped.message;
}

}  // namespace
}  // namespace lazyta
