// Features that are added to a network once it has been drawn. Each has a file of its own.
#pragma once

#include "oracle/dice.hpp"
#include "oracle/network.hpp"

namespace lazyta::oracle {

/// These three declare variables, and a network has room for only one of them. The last two need a variable to read.
void add_counters(Network& network, Dice& dice);
void add_wrapping(Network& network, Dice& dice);
void add_metas(Network& network, Dice& dice, bool invalid_updates);

/// It needs a variable.
void add_invalid_guards(Network& network, Dice& dice);
void add_stopwatches(Network& network, Dice& dice);
/// These two come after all that changes guards and invariants.
void add_clock_starts(Network& network, Dice& dice);
void add_branch_points(Network& network, Dice& dice);

/// Declares it, and gives its value.
inline Term declare(Network& network, const Variable& variable) {
  network.variables.push_back(variable);
  return value_of(static_cast<int>(network.variables.size()) - 1);
}

}  // namespace lazyta::oracle
