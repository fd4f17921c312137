// Walks and the hull, each forced on before the search's first step, against the region graph.
#include "oracle/trial.hpp"

namespace lazyta::oracle {
namespace {

/// At least `least_percent` of the queries must be answered by the shortcut, or the test would show nothing of it.
void check_forced(AnsweredBy shortcut, std::uint64_t base, std::uint64_t count, TraceKind trace, int least_percent) {
  int asked = 0;
  int answered = 0;
  for (const Family family : families) {
    for_trials(family, base, count, {Topic::reachability, Topic::deadlock}, [&](Trial& trial) {
      Setup setup = with(trial.rotating(engines), Order::automatic, 1, trace);
      setup.advance = shortcut == AnsweredBy::walk ? 300'000 : 5'000'000;
      setup.options.shortcuts = Shortcuts{.walk = shortcut == AnsweredBy::walk, .hull = shortcut == AnsweredBy::hull};
      setup.options.reductions = trial.rotating(std::array{Reductions(), Reductions::all()});
      setup.options.seed = static_cast<std::uint64_t>(asked);
      setup.options.trace_zones =
          trial.rotating(std::array{TraceZones::none, TraceZones::reachable, TraceZones::finishing}, 3);
      for (const Result& result : trial.check(setup, trial.rotating(std::array{false, true}, 4))) {
        ++asked;
        answered += result.answered_by == shortcut ? 1 : 0;
      }
    });
  }
  EXPECT_GE(100 * answered, least_percent * asked);
}

TEST(Walks, FindOnlyRealRuns) { check_forced(AnsweredBy::walk, 600, 15, TraceKind::some, 25); }
TEST(Walks, LeaveTheBestTracesOptimal) {
  check_forced(AnsweredBy::walk, 601, 3, TraceKind::shortest, 20);
  check_forced(AnsweredBy::walk, 602, 2, TraceKind::fastest, 20);
}
TEST(Hull, ProvesOnlyWhatHolds) { check_forced(AnsweredBy::hull, 603, 15, TraceKind::none, 20); }

}  // namespace
}  // namespace lazyta::oracle
