// One thread's part in building the graph. expand.cpp has the forward half of the algorithm, and propagate.cpp the
// covering and the backward flow of bounds.
#pragma once

#include <deque>
#include <vector>

#include "checker/reach/credit.hpp"
#include "checker/reach/graph.hpp"

namespace lazyta::checker {

class Worker {
 public:
  Worker(Graph& graph, unsigned lane);

  /// Adds the initial node.
  void start(const Goal& goal);
  /// Does one piece of work; false if there is none for now. If the time limit interrupts it, nothing is lost.
  bool advance(const Goal& goal);
  /// Whether it has work that no other thread can take over.
  [[nodiscard]] bool has_own_work() const;
  [[nodiscard]] std::uint64_t visits() const { return visits_; }

  Cursor cursor;
  std::optional<Finding> finding;      ///< The goal, or a fault in evaluating it.
  std::optional<Finding> model_fault;  ///< The graph cannot grow past it.

 private:
  // expand.cpp
  void expand(NodeId id, bool relinks, const Goal& goal);
  bool inspect(NodeId id, std::uint32_t depth, const Goal& goal);
  void insert(const Successor& successor, NodeId parent, std::uint32_t depth, const Step* step, const Goal& goal);
  [[nodiscard]] bool has_universal_node(StateId state) const;
  NodeId find_subsumer(const Successor& successor, std::uint32_t depth);
  [[nodiscard]] zones::Sketch sketch_of(const zones::Matrix& zone) const;
  NodeId add_node(const Successor& successor, NodeId parent, std::uint32_t depth);
  void remove(NodeId id, Node& replacement, const zones::Matrix& zone);
  void enqueue(NodeId id, const Frame& frame);
  void test_state(NodeId id, const Goal& goal);

  // propagate.cpp
  bool claim(NodeId id);
  NodeId find_coverer(NodeId id);
  void cover(NodeId id, NodeId coverer);
  void requeue(NodeId id);
  /// A search that notes which constraints it uses must take each bound from an atom.
  [[nodiscard]] bool saturates() const { return credit_.in_debt() && graph_.strategy.used_constraints == nullptr; }
  void flush();
  void propagate(NodeId id);
  void back(const Link& link, const Frame& frame, const zones::LuBounds& target);
  Note& ensure_note(Node& node, const zones::Matrix& zone);
  void raised(NodeId id, const Frame& frame, const zones::LuBounds& bounds);
  static zones::LuBounds copy(const zones::LuBounds& bounds, const zones::Matrix& zone, std::vector<std::byte>& buffer);

  Graph& graph_;
  Store& store_;
  unsigned lane_;
  bool by_depth_;
  Arena<4>::Hand nodes_;
  Arena<4>::Hand notes_;
  Arena<4>::Hand links_;
  std::uint64_t visits_ = 0;
  std::uint64_t surplus_ = 0;  ///< Nodes that had an expanded sibling before bounds were kept.

  NodeId unfinished_ = none;     ///< Claimed, but its expansion has not ended.
  std::deque<NodeId> unlinked_;  ///< Expanded before bounds were kept.
  std::deque<NodeId> dirty_;
  Credit credit_;

  Source predecessor_;
  NewBounds predecessor_bounds_;
  std::vector<std::byte> own_bounds_;     ///< Of the node being expanded, until they are merged into its note.
  std::vector<std::byte> target_bounds_;  ///< A copy that can be read without the lock.
  std::vector<Link> incoming_;
  std::vector<std::size_t> subsumed_;
};

}  // namespace lazyta::checker
