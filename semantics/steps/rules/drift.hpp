// The difference of a running clock and a stopped one changes as time passes, so its side must be able to change too.
// A *drift* is a step with no edges that moves it to the next side. It is possible wherever the bounds on the two
// clocks allow it, and is never forced. That adds behaviour, like everything under stopwatches.
#pragma once

#include <algorithm>

#include "semantics/steps/successors.hpp"

namespace lazyta::semantics {

template <DiscreteState State>
void BasicSuccessors<State>::add_drifts() {
  if (!state_.may_delay()) return;
  const std::span<const Difference> differences = state_.differences().all();
  const std::span<const ClockId> stopped = state_.stopped_clocks();
  action_.clear();
  for (std::size_t index = 0; index < differences.size(); ++index) {
    const Difference& difference = differences[index];
    const bool grows = std::ranges::binary_search(stopped, difference.right);
    if (grows == std::ranges::binary_search(stopped, difference.left)) continue;
    const std::int32_t side = state_.sides()[index];
    if (side == (grows ? std::ssize(difference.cuts) : 0)) continue;

    const Atom least = least_value(grows ? difference.right : difference.left);
    const Atom under = difference.under(grows ? side : side - 1, {least.clock, least.constant});
    Atom crossed = grows ? under.negated() : under;
    if (least.strict()) crossed.relation = Atom::Relation::greater;
    retract(0);
    if (!crossed.trivial()) guard_.push_back(crossed);
    state_.set_side(index, grows ? side + 1 : side - 1);
    arrive();
    state_.undo();
  }
}

/// The tightest lower bound on a clock that the filter vouches for, by bisection.
template <DiscreteState State>
Atom BasicSuccessors<State>::least_value(ClockId clock) {
  // Position 2c stands for `clock >= c`, and 2c + 1 for `clock > c`.
  const auto atom_at = [&](std::int32_t position) {
    return Atom{clock, position % 2 == 0 ? Atom::Relation::greater_equal : Atom::Relation::greater, position / 2};
  };
  std::int32_t holds = 0;
  for (std::int32_t most = 2 * state_.differences().drift_precision(); holds < most;) {
    const std::int32_t middle = most - (most - holds) / 2;
    const Atom below = atom_at(middle).negated();
    if (filter_->decide({&below, 1})) {
      most = middle - 1;
    } else {
      holds = middle;
    }
  }
  return atom_at(holds);
}

}  // namespace lazyta::semantics
