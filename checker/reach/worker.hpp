// One thread's part in building the simulation graph. The paper's loop is in explore.cpp; worker.cpp has what
// surrounds it: starting, resuming after a limit, and showing nodes to the goal.
//
// A worker reaches from one discrete state into another by two operations only, `insert` and `raise`. Their arguments
// name nodes by their ids, and hold views of zones and bounds that are valid during the call.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "checker/reach/effort.hpp"
#include "checker/reach/goal.hpp"
#include "checker/reach/passed.hpp"

namespace lazyta::checker {

/// "Make some node stand for this successor."
struct Insertion {
  const Successor& successor;  ///< It needs no zone if its state has a universal node.
  NodeId parent = NodeId::none;
  std::uint32_t depth = 0;
  const ClockEffect* link = nullptr;  ///< The step from the parent, if the parent must follow that node's bounds.
};

/// "Your step with this effect leads to a node that has these bounds."
struct Raise {
  NodeId node = NodeId::none;
  EffectId effect = EffectId::none;
  const TargetBounds& target;
};

class Worker {
 public:
  Worker(SimulationGraph& graph, unsigned lane);

  /// Adds the initial node.
  void start(const Goal& goal);
  /// Does one piece of work; false if there is none for now. If the time limit interrupts it, nothing is lost.
  bool advance(const Goal& goal);
  /// Whether it has work that no other thread can take over.
  [[nodiscard]] bool has_own_work() const;
  [[nodiscard]] std::uint64_t visits() const { return passed_.by_ranks.visits + passed_.breadth_first.visits; }
  [[nodiscard]] Effort effort();
  [[nodiscard]] Tally tally() const {
    const auto states = static_cast<std::int64_t>(zone_graph.allocators.states.count());
    return {passed_.by_ranks, passed_.breadth_first, states, siblings_, passed_.credit.covers,
            crowding_,        passed_.undone_covers};
  }
  [[nodiscard]] bool calls_for_review() const {
    return (graph_.course.awaits_sibling && siblings_ > 0) || tally().load() >= review_load_;
  }

  // While no thread runs.

  void call_for_review_after(std::int64_t load) { review_load_ = tally().load() + load; }
  /// Its expanded nodes will be expanded once more. That finds every successor stored already, and so only links the
  /// nodes and gives them their bounds.
  void begin_bounds();
  void forget_bounds();

  ZoneGraph zone_graph;
  std::optional<Finding> finding;      ///< The goal, or a fault in evaluating it.
  std::optional<Finding> model_fault;  ///< The graph cannot grow past it.

 private:
  enum class Fate { skip, to_expand, to_expand_among_many, undecided };
  /// A state with many zones has its steps cached.
  enum class Expansion { first, first_of_many, again_for_links };

  // explore.cpp
  bool explore(const Goal& goal);
  Fate cover(NodeId id, bool bounds_are_current);
  void expand(NodeId id, const Goal& goal, Expansion expansion);
  void insert_successors(NodeId id, std::span<const Transition> steps, bool linked,
                         const semantics::StubbornSet* stubborn, const Goal& goal);
  const TargetBounds* insert(const Insertion& insertion, const Goal& goal);
  void propagate_all();
  void propagate(NodeId id);
  void recheck_covers(NodeId coverer, const StateClocks& clocks, const zones::LuBounds& bounds);
  void raise(const Raise& raise);

  // worker.cpp
  void count_visit();
  const semantics::StubbornSet* choose_steps(NodeId id, Expansion expansion);
  zones::LuBounds start_bounds(NodeId id);
  void prepare_for_raises(NodeId id);
  bool show_node(NodeId id, const Goal& goal);
  void show_fresh_state(NodeId id, const Goal& goal);

  /// The bounds under the names that the clocks have before the step.
  const TargetBounds& before_renaming(const TargetBounds& target, const ClockEffect& step) {
    if (step.renaming == nullptr) return target;
    renamed_bounds_.rename_back(target, *store_.space.symmetry, step.renaming);
    return renamed_bounds_;
  }
  [[nodiscard]] bool must_propagate() const { return !passed_.dirty.empty() && graph_.has_covered; }
  [[nodiscard]] bool is_out_of_credit() const { return passed_.credit.in_debt() && !strategy_.records_constraints(); }

  SimulationGraph& graph_;
  Store& store_;
  const Strategy& strategy_;
  unsigned lane_;
  Passed passed_;
  std::deque<NodeId> unlinked_;  ///< Those that are due for their second expansion.
  std::int64_t siblings_ = 0;
  std::int64_t crowding_ = 0;
  std::int64_t review_load_ = strategy_.probation;
  std::uint64_t zone_bytes_ = 0;     ///< About the size of all the zones that it has computed.
  NodeId expanding_ = NodeId::none;  ///< It stays set if a limit interrupts the expansion.

  SymbolicState predecessor_;  ///< The node that `raise` is at.
  BoundsRules predecessor_bounds_;
  std::vector<std::byte> own_bounds_;  ///< Of the node that is being expanded; they are used without a lock.
  TargetBounds target_bounds_;
  TargetBounds renamed_bounds_;
  std::vector<Link> incoming_;
};

}  // namespace lazyta::checker
