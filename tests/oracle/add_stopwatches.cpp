// Clocks that stand still in some locations. One process sets the rates of each, so that no two disagree.
#include "oracle/additions.hpp"

namespace lazyta::oracle {

void add_stopwatches(Network& network, Dice& dice) {
  const int first = dice.below(network.clocks);
  for (int n = dice.one_of({1, 1, 2}); n > 0; --n) {
    const int clock = (first + n) % network.clocks;
    for (Location& location : network.processes[dice.below(network.processes.size())].locations) {
      if (dice.percent(50)) continue;
      const bool depends = !network.variables.empty() && dice.percent(25);
      const Term rate = depends ? test(value_of(0), Relation::equal, {dice.below(2)}) : Term{dice.percent(10) ? 1 : 0};
      location.rates.push_back({clock, rate});
    }
  }
}

}  // namespace lazyta::oracle
