// Bounds start late. Until some waiting node has an expanded *sibling*, a node of the same discrete state, nothing
// could be covered, and many models never get that far. So a search starts without bounds and links. If it does need
// them, the nodes expanded so far are expanded once more. That finds every successor stored already, and so only links
// the nodes and gives them their bounds.
#pragma once

#include <algorithm>
#include <deque>

#include "checker/reach/simulation_graph.hpp"

namespace lazyta::checker {

/// One thread's part in that.
class LateStart {
 public:
  explicit LateStart(SimulationGraph& graph) : graph_(graph) {}

  [[nodiscard]] bool has_begun() const { return graph_.bounds_started.load(std::memory_order_relaxed); }

  /// Looks at a waiting node, under its state's lock, and starts the bounds if they could save its expansion.
  void consider(StateId state, std::uint64_t visits) {
    if (graph_.strategy.engine == Engine::static_bounds || has_begun()) return;
    const std::span<const Member> members = graph_.store.members<Member>(state);
    const auto expanded = [&](const Member& other) { return graph_.node(other.node).status == Node::Status::expanded; };
    if (members.size() <= 1 || std::ranges::none_of(members, expanded)) return;
    if (++siblings_ > (graph_.store.concurrent ? tuning::siblings_from_threads(visits) : 0))
      graph_.bounds_started = true;
  }

  void add_unlinked(NodeId id) {
    if (graph_.strategy.engine != Engine::static_bounds) unlinked_.push_back(id);
  }
  /// Whether a node that this thread has expanded is due for its second expansion.
  [[nodiscard]] bool must_relink() const { return !unlinked_.empty() && has_begun(); }
  NodeId take_unlinked() {
    assert(must_relink());
    const NodeId id = unlinked_.front();
    unlinked_.pop_front();
    return id;
  }

 private:
  SimulationGraph& graph_;
  std::uint64_t siblings_ = 0;
  std::deque<NodeId> unlinked_;
};

}  // namespace lazyta::checker
