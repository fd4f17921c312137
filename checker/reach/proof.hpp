// What a finished search leaves as evidence that no goal is reachable.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "checker/graph/zone_graph.hpp"
#include "lazyta/trace.hpp"

namespace lazyta::checker {

/// An uncovered node. It stands for the valuations that its zone simulates under its bounds.
struct ProofNode {
  std::vector<semantics::Word> state;
  std::vector<Trace::Constraint> zone;         ///< Not closed, and not cut by the invariant. No clock is negative.
  std::vector<semantics::ClockBounds> bounds;  ///< Ascending by clock; the others have none.
  std::vector<const semantics::SlotSource*> renamings;  ///< Under symmetry, of each step that it follows.
  const semantics::StubbornSet* stubborn_set = nullptr;
};

/// How a node's steps were taken.
enum class Follows { all_steps, stubborn_set, all_steps_with_open_ties };

/// Without data in `own`, the node has the static bounds. The result lasts until the zone graph moves on.
[[nodiscard]] ProofNode proof_node(ZoneGraph& zone_graph, SymbolicId at, const zones::LuBounds& own, Follows follows);

struct Proof {
  std::vector<semantics::SlotSource> first_renaming;
  /// Shows each node to a visitor.
  std::function<void(const std::function<void(const ProofNode&)>&)> for_each_node;
};

}  // namespace lazyta::checker
