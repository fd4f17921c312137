// Follows given edges through the discrete states, whatever the clocks say.
#pragma once

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "semantics/code/state.hpp"

namespace lazyta::checker {

inline const semantics::Edge& edge_out_of(const semantics::State& state, semantics::EdgeRef ref) {
  const semantics::Location& location = state.location(ref.process);
  for (const auto* edges : {&location.internal, &location.senders, &location.receivers, &location.computed_receivers}) {
    if (const auto found = std::ranges::find(*edges, ref, &semantics::Edge::ref); found != edges->end()) return *found;
  }
  throw std::logic_error("a path has an edge out of another location");
}

/// Moves the state on, and gives what the action assigns to the clocks.
inline std::vector<semantics::Assignment> take_without_clocks(std::span<const semantics::EdgeRef> edges,
                                                              semantics::State& state) {
  std::vector<const semantics::Edge*> action;
  action.reserve(edges.size());
  for (const semantics::EdgeRef ref : edges) action.push_back(&edge_out_of(state, ref));
  state.perform(action);
  std::vector<semantics::Assignment> assignments(state.assignments().begin(), state.assignments().end());
  std::vector<semantics::Word> packed(state.packed().begin(), state.packed().end());
  state.write_target(packed);
  state.enter(packed);
  return assignments;
}

}  // namespace lazyta::checker
