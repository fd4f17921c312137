// What keeps deadlock and liveness lazy, and what is said of a loop.
#include "models.hpp"

namespace lazyta {
namespace {

/// `diamonds`, but the tester goes on whichever way a guard comes out, and then starts all over.
std::string complementary(int n, const std::string& first, const std::string& second) {
  const std::string common = "A -> A { guard i == N && j == N && k < N && ";
  return "const int N = " + std::to_string(n) + R"(; clock x[N], y[N]; int[0,N] i, j, k;
    process X() { state A; init A; trans A -> A { guard i < N; assign x[i] = 0, i++; }; }
    process Y() { state A; init A; trans A -> A { guard j < N; assign y[j] = 0, j++; }; }
    process B() { state A; init A; trans )" +
         common + first + "; assign k++; }, " + common + second + R"(; assign k++; },
      A -> A { guard k == N; }; }
    system X, Y, B;)";
}

TEST(Deadlock, GuardsThatComplementOneAnotherCostNoBounds) {
  const std::string model = complementary(6, "x[k] < 3", "x[k] >= 3");
  const Options options{.threads = 1, .reductions = Reductions()};
  const Result result = ask(model, "A[] not deadlock", options);
  EXPECT_EQ(result.verdict, Verdict::satisfied);
  EXPECT_EQ(result.counts.visited, ask(model, "A[] true", options).counts.visited);
}

TEST(Deadlock, AGapBetweenGuardsIsFound) {
  const auto with = [](const std::string& second) {
    return ask("process P() { clock x; state a, b, c; urgent b; init a; trans a -> b {}, b -> c { guard x < 3; }, "
               "b -> c { guard " +
                   second + "; }, c -> c {}; } system P;",
               "A[] not deadlock")
        .verdict;
  };
  EXPECT_EQ(with("x >= 3"), Verdict::satisfied);
  EXPECT_EQ(with("x > 2"), Verdict::satisfied);
  EXPECT_EQ(with("x > 3"), Verdict::not_satisfied);
  EXPECT_EQ(with("x >= 3 && x < 7"), Verdict::not_satisfied);
}

TEST(Liveness, UsesTheChosenEngineUnlessTheFormulaHasClocks) {
  for (const Engine engine : engines) {
    EXPECT_EQ(ask(fischer(2), "P(1).req --> P(1).wait", {.engine = engine}).engine, engine);
    EXPECT_EQ(ask(fischer(2), "A<> P(1).x > 1", {.engine = engine}).engine, Engine::static_bounds);
  }
}

TEST(Liveness, AndExtremaOfClocksGiveTheSameOnAnyNumberOfThreads) {
  const std::string ticking =
      "int[0,4] n[5]; process P(const int[0,4] i) { clock x; state a { x <= 2 }, b; init a; "
      "trans a -> a { guard x >= 1 && n[i] < 2; assign x = 0, n[i]++; }, a -> b { guard n[i] == 2; }; } system P;";
  for (const unsigned threads : {1U, 2U, 5U}) {
    const Options options{.threads = threads, .reductions = Reductions()};
    EXPECT_EQ(ask(fischer(6), "P(1).req --> P(1).wait", options).verdict, Verdict::satisfied);
    EXPECT_EQ(ask(fischer(6), "P(1).req --> P(1).cs", options).verdict, Verdict::not_satisfied);
    EXPECT_EQ(ask(ticking, "A<> forall (i : int[0,4]) P(i).b", options).verdict, Verdict::satisfied);
    EXPECT_EQ(ask(fischer(6), "sup{P(1).req}: P(1).x, P(2).x, id", options).values,
              (std::vector<std::string>{"<=2", "unbounded", "6"}));
    EXPECT_EQ(ask(fischer(6), "inf{P(1).cs}: P(1).x", options).values, std::vector<std::string>{">2"});
  }
}

TEST(Liveness, ALoopIsZenoIfItCannotLetTimeDiverge) {
  const auto is_zeno = [](const std::string& body, const std::string& formula = "E[] true") {
    const Result result =
        ask("process P() { clock x, y; " + body + " } system P;", formula, {.trace = TraceKind::some});
    EXPECT_EQ(result.trace->ending, Trace::Ending::loop) << body;
    return result.trace->zeno;
  };
  EXPECT_TRUE(is_zeno("state a; urgent a; init a; trans a -> a {};"));
  EXPECT_TRUE(is_zeno("state a { x <= 5 }; init a; trans a -> a { assign y = 0; };"));
  EXPECT_TRUE(is_zeno("state a { x <= 0 }; init a; trans a -> a { assign x = 0; };"));
  EXPECT_TRUE(is_zeno("state a { x <= 2 }, b { x <= 2 }; init b; trans b -> a { assign x = 2; }, a -> b {};"));
  EXPECT_FALSE(is_zeno("state a { x <= 5 }; init a; trans a -> a { assign x = 0; };"));
  EXPECT_FALSE(
      is_zeno("state a { x <= 0 }, b { y <= 1 }; init a; trans a -> b { assign y = 0; }, b -> a { assign x = 0; };"));

  const std::string ticking =
      "state a { y <= 1 }, b; init a; trans a -> b { guard x <= 5; }, a -> a { assign y = 0; };";
  EXPECT_TRUE(is_zeno(ticking, "A<> P.b || P.x > 5"));
  EXPECT_FALSE(is_zeno(ticking, "E[] P.a && not deadlock"));
  EXPECT_FALSE(is_zeno(ticking, "E[] P.a && (P.x <= 5 || P.x > 5)"));
  EXPECT_FALSE(is_zeno("state a { y <= 1 }, b; init a; trans a -> b { guard x - y < 5; }, a -> a { assign y = 0; };",
                       "E[] P.a"));
}

}  // namespace
}  // namespace lazyta
