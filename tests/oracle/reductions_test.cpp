// Each reduction alone, and all together, against the region graph.
#include "oracle/trial.hpp"

namespace lazyta::oracle {
namespace {

struct Chosen {
  const char* name;
  Reductions reductions;
  std::uint64_t first_base;  ///< Each draws networks of its own.
};

class Reduced : public testing::TestWithParam<Chosen> {
 protected:
  /// It also counts the searches that a reduction has changed, since a test in which none does would show nothing.
  static void check_trials(std::uint64_t base, std::uint64_t count, const std::vector<Topic>& topics, TraceKind trace) {
    int changed = 0;
    base += GetParam().first_base;
    const Reductions chosen = GetParam().reductions;
    const bool is_order = chosen == Reductions{.order = true};
    for (const Family family :
         {Family::replicated, is_order ? Family::simultaneous : Family::replicated, Family::simultaneous}) {
      for_trials(family, base++, count, topics, [&](Trial& trial) {
        oracle::Setup setup =
            with(trial.rotating(std::array{Engine::lazy, Engine::otf, Engine::lazy, Engine::static_bounds}),
                 trial.rotating(orders), trial.rotating(std::array{1U, 1U, 1U, 1U, 2U}), trace);
        setup.options.reductions = chosen;
        setup.options.trace_zones =
            trial.rotating(std::array{TraceZones::none, TraceZones::reachable, TraceZones::finishing}, 7);
        for (const Result& result : trial.check(setup, trial.rotating(std::array{false, true}, 4)))
          changed += result.reductions != Reductions() ? 1 : 0;
      });
    }
    if (!is_order || topics[0] != Topic::liveness) {
      EXPECT_GE(changed, count / 5);
    }
  }
};

TEST_P(Reduced, ReachesTheSameStatesAndDeadlocks) {
  check_trials(100, 40, {Topic::reachability, Topic::deadlock}, TraceKind::some);
}
TEST_P(Reduced, HasTheSameMaximalPaths) { check_trials(200, 30, {Topic::liveness}, TraceKind::some); }
TEST_P(Reduced, HasTheSameExtrema) { check_trials(300, 20, {Topic::extrema, Topic::offsets}, TraceKind::none); }
TEST_P(Reduced, HasTheSameShortestTraces) {
  check_trials(400, 8, {Topic::reachability, Topic::deadlock}, TraceKind::shortest);
}
TEST_P(Reduced, HasTheSameFastestTraces) {
  check_trials(500, 5, {Topic::reachability, Topic::deadlock}, TraceKind::fastest);
}

INSTANTIATE_TEST_SUITE_P(, Reduced,
                         testing::Values(Chosen{"dead", {.dead = true}, 0}, Chosen{"slice", {.slice = true}, 10},
                                         Chosen{"symmetry", {.symmetry = true}, 20},
                                         Chosen{"order", {.order = true}, 30}, Chosen{"all", Reductions::all(), 40}),
                         [](const auto& chosen) { return chosen.param.name; });

}  // namespace
}  // namespace lazyta::oracle
