// What a search looks for, and what it finds.
#pragma once

#include <functional>
#include <optional>

#include "checker/graph/zone_graph.hpp"
#include "checker/reach/node.hpp"

namespace lazyta::checker {

/// Why a search has stopped early.
struct Finding {
  NodeId node = NodeId::none;  ///< There is none for a fault in the initial state.
  zones::Conjunction where;    ///< The part of the node's zone.
  std::optional<Fault> fault;
  bool unconfirmed = false;  ///< The static bounds cannot tell whether the node has the goal.
};

/// Both members may be used from several threads at once.
struct Goal {
  enum class Then { expand, prune, stop };

  /// Tested on each new discrete state.
  std::optional<semantics::Property> in_state;
  /// Called at each node before it is expanded, perhaps twice. It must take the bounds that make its answer hold for
  /// all that the node stands for. It may fill in `where`. The depth is known only in a search for the fewest steps.
  std::function<Then(ZoneGraph&, std::uint32_t depth, Finding&)> in_node;
};

}  // namespace lazyta::checker
