// lazyta against the region graph, on random networks of every family. seeds.hpp tells how to run more of them.
#include "oracle/trial.hpp"

namespace lazyta::oracle {
namespace {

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
  if (GetParam() >= Family::replicated) GTEST_SKIP() << "a constraint of a template stands for several here";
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
