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
  bool may_delay = false;                  ///< If so, the node's zone is closed under delays.
  std::span<const semantics::Step> steps;  ///< All that its valuations can take inside the invariant.
};

/// Whether one of its valuations that satisfy the invariant and `atoms` can take no step, now or after a delay.
[[nodiscard]] bool may_deadlock(const Situation& situation, semantics::Atoms atoms);
/// Whether one of them can take a step.
[[nodiscard]] bool may_move(const Situation& situation, semantics::Atoms atoms);

}  // namespace lazyta::certifier
