// Searches that drop their bounds, start them again and change their order after a few nodes, against the region graph.
#include "oracle/trial.hpp"

namespace lazyta::oracle {
namespace {

TEST(Steering, ChangesNoAnswer) {
  for (const Family family : families) {
    for_trials(family, 700, 12, all_topics, [](Trial& trial) {
      for (const std::int64_t probation : {1, 3, 8}) {
        auto setup = with(trial.rotating(std::array{Engine::lazy, Engine::otf, Engine::lazy, Engine::static_bounds}),
                          Order::automatic, trial.rotating(std::array{1U, 1U, 2U}), TraceKind::some);
        setup.probation = probation;
        setup.options.reductions = trial.rotating(std::array{Reductions(), Reductions::all()}, 4);
        trial.check(setup, probation == 3);
      }
    });
  }
}

}  // namespace
}  // namespace lazyta::oracle
