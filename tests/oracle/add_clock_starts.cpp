// Clocks that start at a whole number.
#include "oracle/additions.hpp"

namespace lazyta::oracle {

void add_clock_starts(Network& network, Dice& dice) {
  for (int x = 0; x < network.clocks; ++x) network.starts.push_back(dice.one_of({0, 0, 1, 1, 2, 3}));
  const auto start_of = [&](const Term& clock) {
    return clock.is_constant() ? network.starts[clock.constant] : std::ranges::max(network.starts);
  };
  // The initial state must still satisfy its invariants, which are upper bounds that hold at 0.
  for (Process& process : network.processes) {
    std::erase_if(process.locations[0].invariant.comparisons, [&](const Comparison& comparison) {
      const int start = start_of(comparison.clock);
      const int room = comparison.bound.constant - (comparison.relation == Relation::less ? 1 : 0);
      return start > 0 && (!comparison.bound.is_constant() || start > room);
    });
  }
}

}  // namespace lazyta::oracle
