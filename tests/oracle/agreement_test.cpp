// lazyta against the region graph, on random networks of every family. seeds.hpp tells how to run more of them.
#include <gtest/gtest.h>

#include <functional>

#include "oracle/judge.hpp"
#include "oracle/random_network.hpp"
#include "oracle/seeds.hpp"

namespace lazyta::oracle {
namespace {

constexpr std::array engines{Engine::lazy, Engine::otf, Engine::static_bounds};
constexpr std::array orders{Order::automatic, Order::breadth_first, Order::depth_first};
constexpr std::size_t node_limit = 10000;

/// The time limit turns a search that never ends into a failure with its model.
Setup with(Engine engine, Order order, unsigned threads = 1, TraceKind trace = TraceKind::none) {
  return {{.engine = engine, .order = order, .threads = threads, .time_limit = 60, .trace = trace}};
}

/// A network, queries about it, and their right answers.
class Trial {
 public:
  Trial(std::uint64_t seed, const Network& network, const std::vector<Query>& queries, bool probe)
      : seed_(seed), oracle_(network, queries, node_limit) {
    for (const Query& query : queries) ask(query);
    if (!probe) return;
    for (const Query& query : oracle_.probes(seed)) ask(query);
    ask({Query::Kind::invariantly});
  }

  /// One of `choices`, in turn as the seeds go by.
  template <class Choices>
  [[nodiscard]] auto rotating(const Choices& choices, std::uint64_t period = 1) const {
    return choices[seed_ / period % choices.size()];
  }

  /// Gives each query a verifier of its own, unless they are to `share` one.
  std::vector<Result> check(const Setup& setup, bool share = false) {
    if (std::exchange(form_, {setup.scale, setup.copies}) != std::pair(setup.scale, setup.copies) || !model_) {
      std::vector<Query> queries;
      for (const Question& question : questions_) queries.push_back(question.query);
      model_ = to_model(network(), queries, setup);
    }
    std::vector<Result> results;
    std::optional<Verifier> verifier;
    for (std::size_t i = 0; i < questions_.size() && !failed_; ++i) {
      if (!share || !verifier) verifier.emplace(*model_, setup.options);
      results.push_back(verifier->verify(i));
      const std::string fault = result_fault(results.back(), *model_, i, setup, oracle_, questions_[i]);
      if (fault.empty()) continue;
      failed_ = true;
      const bool slow = results.back().verdict == Verdict::limit;
      const std::string smallest = slow ? "" : smallest_fault(network(), questions_[i].query, setup);
      ADD_FAILURE() << "seed " << seed_ << ", " << to_text(setup) << "\n"
                    << (smallest.empty() ? fault + "\n" + to_xta(network(), setup) + model_->formula(i) : smallest);
    }
    return results;
  }

  void check_every_search() {
    for (const Order order : orders) check(with(Engine::lazy, order));
    for (const Engine engine : {Engine::otf, Engine::static_bounds}) check(with(engine, rotating(orders)));
    check(with(rotating(engines), rotating(orders, 3), 2));
  }

  [[nodiscard]] bool failed() const { return failed_; }
  [[nodiscard]] int goals_before_faults() const {
    return static_cast<int>(
        std::ranges::count_if(questions_, [](const Question& one) { return one.right.goal_first; }));
  }
  [[nodiscard]] const Network& network() const { return oracle_.network(); }

 private:
  void ask(const Query& query) { questions_.push_back({query, oracle_.answer(query)}); }

  std::uint64_t seed_;
  Oracle oracle_;
  std::vector<Question> questions_;
  std::optional<Model> model_;
  std::pair<int, int> form_;  ///< The scale and the copies of `model_`.
  bool failed_ = false;
};

/// Each test draws networks of its own: those from the seed `base` on.
void for_trials(Family family, std::uint64_t base, std::uint64_t count, const std::vector<Topic>& topics,
                const std::function<void(Trial&)>& test) {
  count = seeds(count);
  // The families take consecutive seeds, so that together they go through the rotating choices.
  const std::uint64_t first = base * 1000000 + static_cast<std::uint64_t>(family) * count + first_seed();
  std::uint64_t done = 0;
  int failures = 0;
  // A network that is too large for the oracle is replaced by one from far ahead.
  for (std::uint64_t too_large = 0; done < count && failures < 2;) {
    ASSERT_LE(too_large, count + 5);
    const std::uint64_t seed = first + done + too_large * 100000000;
    const Network network = random_network(seed, family);
    std::vector<Query> queries;
    for (const Topic topic : topics) {
      for (const Query& query : random_queries(seed, network, topic)) queries.push_back(query);
    }
    try {
      Trial trial(seed, network, queries, topics[0] == Topic::reachability);
      test(trial);
      failures += trial.failed() ? 1 : 0;
      ++done;
    } catch (const TooLarge&) {
      ++too_large;
    }
  }
}

const std::vector all_topics{Topic::reachability, Topic::deadlock, Topic::liveness, Topic::extrema};

// A wrong bounds rule changes an answer in about one funnel of a hundred, so these get many more seeds.
TEST(Funnels, LoseNoStateAndNoDeadlockToLazyBounds) {
  for_trials(Family::funnel, 11, 300, {Topic::reachability, Topic::deadlock},
             [](Trial& trial) { trial.check(with(Engine::lazy, trial.rotating(orders))); });
}

TEST(InvalidEvaluations, GiveWayToAGoalThatIsNearer) {
  int nearer = 0;
  for (const Family family : {Family::faulty, Family::partial}) {
    for_trials(family, 14, 40, {Topic::reachability, Topic::deadlock}, [&](Trial& trial) {
      trial.check(with(trial.rotating(engines), Order::automatic), trial.rotating(std::array{false, true}, 3));
      nearer += trial.goals_before_faults();
    });
  }
  EXPECT_GT(nearer, 30);
}

// An unsound range for a counter shows only where its largest value decides, so these get more seeds too.
TEST(ComputedBounds, LoseNoState) {
  for (const Family family : {Family::counting, Family::wrapping}) {
    for_trials(family, 15, 40, {Topic::reachability, Topic::deadlock},
               [](Trial& trial) { trial.check(with(trial.rotating(engines), trial.rotating(orders, 3))); });
  }
}

// Few random networks have these.
TEST(RareNetworks, HaveAClockThatStartsAboveEveryConstant) {
  const Network network{.clocks = 1, .starts = {9}, .processes = {{.locations = {{}}}}};
  EXPECT_EQ(judge_afresh(network, {Query::Kind::bounds, {}, {}, true, 0}, {}).fault, "");
}

TEST(RareNetworks, MeetAnInvalidUpdateWhileALivenessFormulaAsksForDeadlock) {
  const Process process{{{.urgent = true}}, {{.updates = {assign(value_of(0), {1, 0})}}}};
  for (const int initial : {0, 1}) {
    const Network network{.clocks = 1, .variables = {{.initial = initial}}, .processes = {process}};
    const Query query{Query::Kind::eventually, {Formula::Kind::deadlock}};
    EXPECT_EQ(judge_afresh(network, query, with(Engine::lazy, Order::automatic, 1, TraceKind::some)).fault, "");
  }
}

TEST(LargestConstants, OverflowNowhere) {
  for (const Family family : {Family::funnel, Family::data}) {
    for_trials(family, 12, 9, {Topic::reachability, Topic::deadlock, Topic::liveness}, [](Trial& trial) {
      // The constants go up to 4, so this takes them to just below the limit of 2^30 - 2.
      constexpr int scale = (1 << 28) - 1;
      trial.check({with(trial.rotating(engines), trial.rotating(orders, 3), 1, TraceKind::some).options, scale});
    });
  }
}

class RandomNetworks : public testing::TestWithParam<Family> {};

TEST_P(RandomNetworks, ReachTheStatesOfTheRegionGraph) {
  for_trials(GetParam(), 0, 6, {Topic::reachability}, &Trial::check_every_search);
}

TEST_P(RandomNetworks, HaveTheDeadlocksOfTheRegionGraph) {
  for_trials(GetParam(), 1, 6, {Topic::deadlock}, &Trial::check_every_search);
}

TEST_P(RandomNetworks, HaveTheMaximalPathsOfTheRegionGraph) {
  for_trials(GetParam(), 2, 9, {Topic::liveness}, [](Trial& trial) {
    trial.check(with(trial.rotating(engines), trial.rotating(orders, 3), trial.rotating(std::array{1U, 2U})));
  });
}

TEST_P(RandomNetworks, HaveTheExtremaOfTheRegionGraph) {
  for_trials(GetParam(), 3, 4, {Topic::extrema}, [](Trial& trial) {
    for (const Engine engine : engines) trial.check(with(engine, trial.rotating(orders)));
    trial.check(with(trial.rotating(engines, 3), trial.rotating(orders), 2));
  });
}

TEST_P(RandomNetworks, HaveTheExtremaOfAClockPlusAnInteger) {
  for_trials(GetParam(), 13, 3, {Topic::offsets}, [](Trial& trial) {
    trial.check(with(Engine::lazy, trial.rotating(orders)));
    trial.check({with(trial.rotating(engines), trial.rotating(orders, 3)).options, trial.rotating(std::array{1, 100})});
  });
}

TEST_P(RandomNetworks, GetTheSameAnswersFromOneSharedVerifier) {
  for_trials(GetParam(), 4, 2, all_topics, [](Trial& trial) {
    const Order order = trial.rotating(orders);
    for (const Engine engine : engines) trial.check(with(engine, order), true);
    trial.check(with(trial.rotating(engines, 3), order, 2, TraceKind::some), true);
  });
}

TEST_P(RandomNetworks, KeepTheirAnswersWhenTimeIsScaledPastEightAndSixteenBits) {
  for_trials(GetParam(), 5, 3, all_topics, [](Trial& trial) {
    // These put the largest constant near the limit of a width, on either side.
    constexpr std::array edges{15, 4095, 16, 4096, 21, 5461, 31, 8191, 32, 8192, 63};
    for (const int scale : {trial.rotating(edges), trial.rotating(std::array{100, 100000})}) {
      trial.check({with(trial.rotating(engines), trial.rotating(orders, 3), 1, TraceKind::some).options, scale});
    }
  });
}

TEST_P(RandomNetworks, KeepTheirAnswersWhenClocksHaveCopies) {
  for_trials(GetParam(), 10, 3, all_topics, [](Trial& trial) {
    if (trial.network().clock_array && GetParam() == Family::partial) return;  // A bad index would name a copy.
    const int scale = trial.rotating(std::array{1, 100});
    trial.check({with(trial.rotating(engines), trial.rotating(orders, 3)).options, scale,
                 trial.rotating(std::array{3, 4, 5, 7, 9})});
  });
}

TEST_P(RandomNetworks, HaveTracesThatReplay) {
  for_trials(GetParam(), 6, 3, all_topics, [](Trial& trial) {
    for (const Engine engine : engines) {
      oracle::Setup setup = with(engine, trial.rotating(orders), trial.rotating(std::array{1U, 2U}), TraceKind::some);
      setup.options.trace_zones =
          trial.rotating(std::array{TraceZones::none, TraceZones::reachable, TraceZones::finishing}, 6);
      trial.check(setup);
    }
  });
}

TEST_P(RandomNetworks, HaveShortestAndFastestTracesThatAreOptimal) {
  for_trials(GetParam(), 7, 3, {Topic::reachability, Topic::deadlock}, [](Trial& trial) {
    const unsigned threads = trial.rotating(std::array{1U, 2U});
    for (const Engine engine : engines) trial.check(with(engine, trial.rotating(orders), threads, TraceKind::shortest));
    trial.check(with(trial.rotating(engines, 3), trial.rotating(orders), threads, TraceKind::fastest));
  });
}

TEST_P(RandomNetworks, CoverWhatTheRegionGraphCovers) {
  for_trials(GetParam(), 8, 2, {Topic::reachability, Topic::deadlock}, [](Trial& trial) {
    for (const Engine engine : engines) {
      oracle::Setup setup = with(engine, trial.rotating(orders), trial.rotating(std::array{1U, 2U}));
      setup.options.coverage = true;
      trial.check(setup, engine == Engine::lazy);
    }
  });
}

TEST_P(RandomNetworks, StaySafeWithoutTheConstraintsThatAreNotNeeded) {
  std::size_t not_needed = 0;
  for_trials(GetParam(), 9, 4, {Topic::reachability, Topic::deadlock}, [&](Trial& trial) {
    oracle::Setup setup = with(Engine::lazy, trial.rotating(orders), trial.rotating(std::array{1U, 2U}));
    setup.options.needed_constraints = true;
    for (const Result& result : trial.check(setup, trial.rotating(std::array{false, true}, 2))) {
      if (!result.constraints) continue;
      for (const ConstraintUse& use : *result.constraints) not_needed += use.needed ? 0 : 1;
    }
  });
  EXPECT_GT(not_needed, 0U);
}

INSTANTIATE_TEST_SUITE_P(, RandomNetworks, testing::ValuesIn(families),
                         [](const auto& family) { return std::string(to_string(family.param)); });

}  // namespace
}  // namespace lazyta::oracle
