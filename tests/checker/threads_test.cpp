// Answers do not depend on the number of threads. These are the tests that ThreadSanitizer watches.
#include "checker/models.hpp"

namespace lazyta {
namespace {

/// Stations on a bus: many zones for each discrete state, so nodes are covered, requeued and removed.
constexpr const char* bus = R"(int[0,5] senders;
  process S(const int[1,5] i) {
    clock x;
    state Idle, Send { x <= 8 }, Back { x <= 2 + i };
    init Idle;
    trans Idle -> Send { guard senders < 2; assign senders++, x = 0; }, Send -> Idle { guard x == 8; assign senders--; },
          Send -> Back { guard senders == 2 && x < 2; assign senders--, x = 0; }, Back -> Idle { guard x >= i; };
  }
  system S;)";

TEST(Threads, ReachTheSameDiscreteStatesInEveryEngine) {
  for (const std::string& model : {fischer(6), std::string(bus), diamonds(4, "x[k] <= 1 && y[k] > 1 && y[k] <= 2")}) {
    const Result alone = ask(model, "A[] true");
    ASSERT_EQ(alone.verdict, Verdict::satisfied);
    const std::uint64_t discrete = alone.counts.discrete;
    for (const Engine engine : engines) {
      for (const unsigned threads : {2U, 5U})
        EXPECT_EQ(ask(model, "A[] true", {.engine = engine, .threads = threads}).counts.discrete, discrete);
    }
  }
}

TEST(Threads, GiveTheSameVerdictsAndValues) {
  const Model model = Model::parse(bus, {"E<> S(5).Back && S(4).Back && S(3).Back", "A[] not deadlock",
                                         "bounds: senders", "E<> S(1).Back && S(1).x > 3", "A[] senders < 3"});
  Verifier alone(model, {.threads = 1});
  Verifier together(model, {.threads = 4});
  for (std::size_t query = 0; query < model.query_count(); ++query) {
    const Result expected = alone.verify(query);
    const Result result = together.verify(query);
    EXPECT_LE(expected.verdict, Verdict::not_satisfied);
    EXPECT_EQ(result.verdict, expected.verdict) << model.formula(query);
    EXPECT_EQ(result.values, expected.values);
  }
}

TEST(Threads, LeaveTheShortestTraceShortest) {
  const Result result = ask(fischer(4, 1), mutual_exclusion, {.threads = 3, .trace = TraceKind::shortest});
  ASSERT_EQ(result.verdict, Verdict::not_satisfied);
  EXPECT_EQ(result.trace->states.size(), 7U);
}

TEST(Threads, OneThreadIsReproducible) {
  const Counts first = ask(bus, "A[] not deadlock").counts;
  const Counts second = ask(bus, "A[] not deadlock").counts;
  EXPECT_GT(first.visited, 100U);
  EXPECT_EQ(std::pair(first.visited, first.stored), std::pair(second.visited, second.stored));
}

}  // namespace
}  // namespace lazyta
