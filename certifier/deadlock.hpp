// Whether a node stands for a valuation that is a deadlock, or for one that is not.
//
// Simulation does not keep deadlocks, so the zone alone cannot tell. Both questions are decided on aLU(Z) itself,
// whatever rule the search used to choose the bounds.
#pragma once

#include <span>

#include "certifier/node.hpp"
#include "semantics/steps/step.hpp"

namespace lazyta::certifier {

/// A node in its discrete state.
struct Situation {
  const Node& node;
  semantics::Atoms invariant;
  bool may_delay = false;
  std::span<const semantics::Step> steps;  ///< All that its valuations can take inside the invariant, now or later.
};

/// Where, inside the invariant, the guard holds now or after a delay: no upper bound has expired, and each lower bound
/// is reached before any does. `row_of` gives each clock's row.
template <class RowOf>
Constraints where_possible(semantics::Atoms guard, const Situation& situation, const RowOf& row_of) {
  Constraints constraints;
  for (const semantics::Atom& atom : guard) {
    const Constraint own = constraint_of(atom, row_of(atom.clock));
    if (atom.upper() || !situation.may_delay) {
      constraints.push_back(own);
      continue;
    }
    for (const semantics::Atoms deadlines : {guard, situation.invariant}) {
      for (const semantics::Atom& deadline : deadlines) {
        const Constraint upper = constraint_of(deadline, row_of(deadline.clock));
        if (deadline.upper()) constraints.push_back({upper.left, own.right, sum(upper.bound, own.bound)});
      }
    }
  }
  return constraints;
}

/// Whether one of its valuations that satisfy the invariant and `atoms` can take no step, now or after a delay.
[[nodiscard]] bool may_deadlock(const Situation& situation, semantics::Atoms atoms);
/// Whether one of them can take a step.
[[nodiscard]] bool may_move(const Situation& situation, semantics::Atoms atoms);

}  // namespace lazyta::certifier
