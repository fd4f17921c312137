// Each limit of the checker gives `limit`, names itself, and costs no other query.
#include "checker/models.hpp"

namespace lazyta {
namespace {

void expect_limit(const Result& result, const std::string& name) {
  EXPECT_EQ(result.verdict, Verdict::limit);
  EXPECT_NE(result.message.find(name), std::string::npos) << result.message;
}

std::string with_guard(const std::string& guard) {
  return "clock x, y; int32_t n; process P() { state A, B; init A; trans A -> B { guard " + guard +
         "; assign y = 0, n++; }; } system P;";
}

TEST(Limits, TheTimeLimitStopsEveryKindOfSearchAndTheNextQueryRuns) {
  for (const char* formula :
       {"A[] a >= 0", "A[] not deadlock || a == 1000", "true --> a + b + c + d == 4000", "sup: a"}) {
    Verifier verifier(Model::parse(vast, {formula, "E<> a == 1"}), {.time_limit = 0.3});
    expect_limit(verifier.verify(0), "time limit");
    EXPECT_EQ(verifier.verify(1).verdict, Verdict::satisfied) << formula;
  }
}

TEST(Limits, AGraphThatTheTimeLimitHasStoppedIsResumedWithoutLoss) {
  // Each state has many steps, so the limit mostly strikes in the middle of an expansion. Only the last step leads on.
  const std::string model = R"(int[0,300] n; int[0,9] m;
    process P() { state A; init A; trans A -> A { select v : int[0,499]; assign m = v % 10; },
                                         A -> A { guard n < 300 && m == 9; assign n++; }; }
    system P;)";
  for (const unsigned threads : {1U, 2U}) {
    Verifier verifier(Model::parse(model, {"A[] true"}), {.threads = threads, .time_limit = 0.001});
    int interruptions = 0;
    Result result;
    while ((result = verifier.verify(0)).verdict == Verdict::limit) interruptions += result.counts.visited > 0 ? 1 : 0;
    EXPECT_GT(interruptions, 0);
    EXPECT_EQ(result.verdict, Verdict::satisfied);
    EXPECT_EQ(result.counts.discrete, 301U * 10);
  }
}

TEST(Limits, TheMemoryLimitGivesTheCountsSoFar) {
  const double in_use = ask(fischer(1), "E<> true").peak_mib;
  const Result result =
      ask(vast, "A[] true", {.time_limit = 120, .memory_limit = static_cast<std::size_t>(in_use) + 12});
  expect_limit(result, "Out of memory");
  EXPECT_GT(result.counts.visited, 0U);
}

TEST(Limits, AnInterruptEndsEveryQuery) {
  const std::atomic<bool> interrupt = true;
  Verifier verifier(Model::parse(vast, {"A[] true", "E<> true"}), {.interrupt = &interrupt});
  expect_limit(verifier.verify(0), "Interrupted");
  expect_limit(verifier.verify(1), "Interrupted");
}

TEST(Limits, AnInterruptEndsASearchThatIsUnderWay) {
  std::atomic<bool> interrupt = false;
  const auto progress = [&](const Counts& counts) { interrupt = counts.visited > 0; };
  const Result result = ask(vast, "A[] true", {.interrupt = &interrupt, .progress = progress});
  expect_limit(result, "Interrupted");
  EXPECT_GT(result.counts.visited, 0U);
}

constexpr const char* endless_code =
    "clock x, y; void spin() { while (true) { } } process P() { state A, B; init A; trans A -> B { guard x > 2 && y < "
    "LIMIT; assign spin(); }; } system P;";

TEST(Limits, AnEndlessLoopIsStoppedAndRunsOnlyIfTimeAllowsIt) {
  expect_limit(ask(std::string("const int LIMIT = 3;") + endless_code, "E<> P.B", {.time_limit = 0.05}), "time limit");
  EXPECT_EQ(ask(std::string("const int LIMIT = 2;") + endless_code, "E<> P.B").verdict, Verdict::not_satisfied);
}

#if defined(NDEBUG) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)  // It takes 2^30 rounds.
TEST(Limits, AnEndlessLoopEndsByItsOwnLimit) {
  expect_limit(ask(std::string("const int LIMIT = 3;") + endless_code, "E<> P.B"), "loop rounds");
}
#endif

TEST(Limits, TheLargestClockConstantIsExactAndTheNextIsRefused) {
  for (const Engine engine : engines) {
    const Result result = ask(with_guard("x >= 1073741822"), "E<> P.B && x < 1073741822", {.engine = engine});
    EXPECT_EQ(result.verdict, Verdict::not_satisfied);
    EXPECT_EQ(result.engine, engine == Engine::static_bounds ? Engine::lazy : engine);
  }
  expect_limit(ask(with_guard("x >= 1073741823"), "E<> P.B"), "1073741822");
}

TEST(Limits, ADifferenceAgainstTooManyValuesIsRefused) {
  const std::string model = R"(clock x, y; int32_t n = 2000000;
    process P() { state A, B; init A; trans A -> A { assign n = 0; }, A -> A { assign n = 1; }, A -> B { guard x - y <= n; }; }
    system P;)";
  expect_limit(ask(model, "E<> P.B"), "Clock differences");
}

TEST(Limits, AThousandReceiversMaySplitABroadcastAndAnyNumberMayNot) {
  const auto model = [](int receivers, const std::string& guard) {
    return "clock x; broadcast chan c; process S() { state A, B; init A; trans A -> B { sync c!; }; }"
           "process R(const int[1," +
           std::to_string(receivers) + "] i) { state A, B; init A; trans A -> B { " + guard +
           " sync c?; }; } system S, R;";
  };
  const Options unreduced{.threads = 1, .reductions = Reductions()};
  EXPECT_EQ(ask(model(1100, ""), "E<> R(1100).B", unreduced).verdict, Verdict::satisfied);
  EXPECT_EQ(ask(model(1000, "guard x > 1;"), "E<> R(1000).B", unreduced).verdict, Verdict::satisfied);
  expect_limit(ask(model(1001, "guard x > 1;"), "E<> R(1000).B", unreduced), "nested case splits");
}

TEST(Limits, AQueryMayHaveAThousandDisjunctionsOfClockConstraints) {
  const auto formula = [](int size) {
    return "E<> forall (i : int[1," + std::to_string(size) + "]) (x <= i || y <= i)";
  };
  EXPECT_EQ(ask(with_guard("true"), formula(1000)).verdict, Verdict::satisfied);
  expect_limit(ask(with_guard("true"), formula(1001)), "nested case splits");
}

TEST(Limits, ALongConjunctionComesDownToItsTightestBounds) {
  const std::string all = "forall (i : int[1,20000]) (x <= 20001 + i && x > i)";
  EXPECT_EQ(ask(with_guard(all), "bounds{P.B && y == 0}: x").values, std::vector<std::string>{"(20000,20002]"});
  EXPECT_EQ(ask(with_guard("true"), "bounds{" + all + "}: x").values, std::vector<std::string>{"(20000,20002]"});
}

TEST(Limits, ACoverageSearchThatHasTimedOutIsNotRepeated) {
  // The proof goes on from one attempt to the next, whereas the coverage search would have to fit into one.
  const std::string model = R"(int[0,60] a, b, c;
    process P() { state A; init A; trans A -> A { guard a < 60; assign a++; }, A -> A { guard b < 60; assign b++; },
                  A -> A { guard c < 60; assign c++; }; }
    system P;)";
  Verifier verifier(Model::parse(model, {"A[] true"}), {.threads = 1, .time_limit = 0.005, .coverage = true});
  while (verifier.verify(0).verdict == Verdict::limit) continue;
  EXPECT_FALSE(verifier.verify(0).coverage);
  const Result later = verifier.verify(0);
  EXPECT_EQ(later.verdict, Verdict::satisfied);
  EXPECT_NE(later.message.find("is not repeated"), std::string::npos) << later.message;
}

TEST(Limits, AFastestTraceAboveTheLargestConstantCostsOnlyTheTrace) {
  const std::string model =
      "clock x; int[0,2] n; process P() { state A; init A; trans A -> A { guard n < 2 && x >= 900000000; assign x = 0, "
      "n++; }; } system P;";
  const Result result = ask(model, "E<> n == 2", {.trace = TraceKind::fastest});
  EXPECT_EQ(result.verdict, Verdict::satisfied);
  EXPECT_FALSE(result.trace);
  EXPECT_NE(result.message.find("limit on clock constants"), std::string::npos);
}

TEST(Limits, ABoundedClockAboveTheLargestConstantIsNotCalledUnbounded) {
  const std::string model =
      "clock t, x; int[0,3] n; process P() { state A { x <= 900000000 }; init A; trans A -> A { guard n < 3; assign x "
      "= 0, n++; }; } system P;";
  expect_limit(ask(model, "sup: t"), "limit on clock constants");
}

}  // namespace
}  // namespace lazyta
