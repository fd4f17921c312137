// lazyta on random networks with stopwatches: against runs in discrete time, or against the region graph if no clock is
// ever stopped. seeds.hpp tells how to run more of them.
#include <gtest/gtest.h>

#include "oracle/judge.hpp"
#include "oracle/random_network.hpp"
#include "oracle/seeds.hpp"

namespace lazyta::oracle {
namespace {

bool stops_a_clock(const Network& network) {
  try {
    const Oracle oracle(network, {}, 10000);
    return false;
  } catch (const StoppedClock&) {
    return true;
  }
}

/// Of the queries on networks that do stop a clock, at least `least_percent` must get a definite answer.
void expect_true_answers(Topic topic, std::uint64_t count, int least_percent, bool differences = false,
                         std::uint64_t advance = 0) {
  const Setup setup{.options = {.threads = 1, .time_limit = 60, .trace = TraceKind::some}, .advance = advance};
  const std::uint64_t first = static_cast<std::uint64_t>(topic) * 1000000 + first_seed();
  std::uint64_t asked = 0;
  std::uint64_t definite = 0;
  int failures = 0;
  for (std::uint64_t seed = first; seed < first + seeds(count) && failures < 3; ++seed) {
    Features features = random_features(seed, Family::stopwatch);
    features.differences = differences;
    const Network network = random_network(seed, features);
    try {
      const bool stops = stops_a_clock(network);
      for (const Query& query : random_queries(seed, network, topic)) {
        const Judged judged = judge_afresh(network, query, setup);
        asked += stops ? 1 : 0;
        definite += stops && judged.verdict != Verdict::maybe ? 1 : 0;
        if (judged.fault.empty()) continue;
        ++failures;
        ADD_FAILURE() << "seed " << seed << "\n"
                      << (judged.verdict == Verdict::limit
                              ? judged.fault + "\n" + to_xta(network) + to_text(network, query)
                              : smallest_fault(network, query, setup));
        break;
      }
    } catch (const TooLarge&) {
      continue;
    }
  }
  testing::Test::RecordProperty("definite", std::to_string(definite) + " of " + std::to_string(asked));
  EXPECT_GE(asked, 2 * seeds(count));
  EXPECT_GE(100 * definite, least_percent * asked);
}

TEST(Stopwatches, GetTrueAnswersOnReachability) { expect_true_answers(Topic::reachability, 40, 40); }
TEST(Stopwatches, GetTrueAnswersOnDeadlock) { expect_true_answers(Topic::deadlock, 30, 30); }
TEST(Stopwatches, GetTrueAnswersOnLiveness) { expect_true_answers(Topic::liveness, 30, 30); }
TEST(Stopwatches, GetTrueExtrema) { expect_true_answers(Topic::extrema, 40, 20); }

TEST(Stopwatches, GetTrueAnswersFromWalks) {
  for (const bool differences : {false, true}) {
    expect_true_answers(Topic::reachability, 20, 50, differences, 300'000);
    expect_true_answers(Topic::deadlock, 15, 35, differences, 300'000);
  }
}

TEST(StopwatchesInDifferences, GetTrueAnswersOnReachability) { expect_true_answers(Topic::reachability, 30, 30, true); }
TEST(StopwatchesInDifferences, GetTrueAnswersOnDeadlock) { expect_true_answers(Topic::deadlock, 20, 10, true); }
TEST(StopwatchesInDifferences, GetTrueAnswersOnLiveness) { expect_true_answers(Topic::liveness, 20, 10, true); }
TEST(StopwatchesInDifferences, GetTrueExtrema) { expect_true_answers(Topic::extrema, 20, 10, true); }

}  // namespace
}  // namespace lazyta::oracle
