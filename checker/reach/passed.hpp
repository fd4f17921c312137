// The passed list, the paper's P: the nodes of each discrete state, with the covers among them and the links into them.
//
// This is one thread's way to change it. Each function stays within one discrete state, whose lock the caller holds.
#pragma once

#include <deque>
#include <vector>

#include "checker/graph/zone_graph.hpp"
#include "checker/reach/credit.hpp"
#include "checker/reach/simulation_graph.hpp"

namespace lazyta::checker {

class Passed {
 public:
  /// The zone graph lends its allocators and its counts.
  Passed(SimulationGraph& graph, ZoneGraph& zone_graph, unsigned lane);

  // Subsumption compares zones under the static bounds. It is permanent, and alone makes the graph finite.

  /// A node whose zone is around the successor's, if there is one.
  NodeId find_subsumer(const Successor& successor, std::uint32_t depth);
  /// Directly after `find_subsumer` has found none: adds a waiting node, which replaces those inside it.
  NodeId add(const Successor& successor, NodeId parent, std::uint32_t depth);
  /// Like `add`, for a state that has one zone: the new node's is the hull of that and the successor's.
  NodeId add_to_hull(const Successor& successor, NodeId parent);
  /// Puts a waiting node on the waiting list. For a node that is new, the lock is not needed.
  void enqueue(NodeId id, const StateClocks& clocks, bool is_urgent = false) {
    graph_.waiting.push(lane_, id, clocks, graph_.depth(id), is_urgent);
  }

  // Covering compares zones under the coverer's own bounds. It is undone when those have risen too far.

  /// Whether the state has an expanded node, beside the waiting one that asks.
  [[nodiscard]] bool has_sibling(StateId state) const;
  /// An expanded node whose aLU holds the zone of a waiting one, if there is one.
  NodeId find_coverer(NodeId id, StateId state);
  void add_cover(NodeId id, NodeId coverer);
  /// The covered node waits again, with no bounds. The caller drops it from its coverer's list.
  void uncover(NodeId id);
  /// An expanded node whose bounds are complete may cover others.
  void allow_covers(NodeId id);

  // Bounds.

  /// The node gets one, with no bounds, if it has none yet.
  BoundsRecord& record_of(NodeId id, const zones::Matrix& shape);
  void add_link(NodeId source, EffectId effect, NodeId target, const zones::Matrix& shape);
  /// Raises a node's bounds to these.
  void raise_to(NodeId id, const StateClocks& clocks, const zones::LuBounds& bounds);
  /// Must follow each rise of a node's bounds.
  void bounds_have_risen(NodeId id, const StateClocks& clocks, const zones::LuBounds& bounds);

  // These two cross the states, and are for a search in which no thread runs.

  /// Visits the nodes that this thread has added.
  template <class Visit>
  void for_each_own_node(const Visit& visit) const {
    const auto visit_record = [&](StateId record) {
      visit(static_cast<NodeId>(record));
      return false;
    };
    zone_graph_.allocators.states.find(visit_record);
    nodes_.find(visit_record);
  }
  /// Undoes their covers, and leaves them without bounds and links.
  void forget_bounds();

  /// The expanded nodes that its additions have replaced.
  [[nodiscard]] std::int64_t wasted() const { return by_ranks.wasted + breadth_first.wasted; }
  [[nodiscard]] std::size_t bytes() const { return nodes_.bytes() + records_.bytes() + links_.bytes(); }

  std::deque<NodeId> dirty;       ///< The nodes whose bounds this thread has yet to propagate.
  std::uint64_t comparisons = 0;  ///< Of two zones, for subsumption or a cover.
  std::uint64_t additions = 0;
  std::int64_t undone_covers = 0;
  std::uint64_t forgotten_bytes = 0;
  Tally::Order by_ranks;
  Tally::Order breadth_first;
  Credit credit;

 private:
  NodeId add_later(const Successor& successor, const Node& node);
  void replace(NodeId id, NodeId replacement, const zones::Matrix& shape);

  SimulationGraph& graph_;
  Store& store_;
  ZoneGraph& zone_graph_;
  unsigned lane_;
  bool by_depth_;
  Arena<StateId>::Records nodes_;
  Arena<BoundsId>::Blocks records_;
  Arena<LinkId>::Records links_;
  std::vector<std::size_t> subsumed_;  ///< The positions of the members inside the last successor, descending.
  std::vector<std::byte> hull_;
};

}  // namespace lazyta::checker
