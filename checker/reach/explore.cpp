// The algorithm of Herbreteau, Srivathsan and Walukiewicz, in the form of their appendix.
//
//   in the paper              here
//   main, explore             explore, which either covers or expands a node
//   insertPW                  insert
//   propagate                 propagate, and raise for each edge
//   resolve                   recheck_covers
//   disabled, newbounds       BoundsRules::disabled and BoundsRules::new_bounds, in graph/bounds_rules.cpp
//
// The paper propagates bounds as soon as they rise. Here the node is only marked as dirty, and bounds are propagated
// when a cover depends on them, and at the end. simulation_graph.hpp has the paper's invariants, and docs/algorithm.md
// an example.
#include "checker/graph/pieces.hpp"
#include "checker/reach/worker.hpp"

namespace lazyta::checker {

/// One round of the main loop; false if there is nothing to do.
bool Worker::explore(const Goal& goal) {
  const NodeId id = graph_.waiting.pop(lane_);
  if (id == NodeId::none) {
    if (!must_propagate()) return false;
    propagate_all();  // This may undo covers, and so fill the waiting list again.
    return true;
  }

  Fate fate = cover(id, passed_.dirty.empty());
  if (fate == Fate::undecided) {
    propagate_all();
    fate = cover(id, true);
  }
  if (fate != Fate::skip) {
    count_visit();
    expand(id, goal, fate == Fate::to_expand ? Expansion::first : Expansion::first_of_many);
  }
  return true;
}

/// Covers the node if its zone is inside aLU of an expanded node's, under that node's bounds. If these may be out of
/// date, the cover might not last, and the question is left undecided.
Worker::Fate Worker::cover(NodeId id, bool bounds_are_current) {
  Node& node = graph_.node(id);
  const StateId state = graph_.state(id);
  const auto lock = store_.lock(state);
  if (node.status != Node::Status::waiting) return Fate::skip;

  const bool has_sibling = graph_.course.looks_for_siblings && passed_.has_sibling(state);
  if (has_sibling && graph_.course.awaits_sibling) {
    ++siblings_;
    passed_.enqueue(id, store_.clocks(state));  // It has its turn again once the others can cover it.
    return Fate::skip;
  }

  const NodeId coverer = has_sibling && graph_.course.keeps_bounds ? passed_.find_coverer(id, state) : NodeId::none;
  if (coverer == NodeId::none) {
    siblings_ += has_sibling ? 1 : 0;
    node.status = Node::Status::expanded;
    node.expanded_breadth_first = graph_.waiting.is_breadth_first();
    --zone_graph.progress.waiting;
    const std::size_t crowd = store_.members<Member>(state).size();
    crowding_ += static_cast<std::int64_t>(crowd);
    return crowd < tuning::zones_worth_step_cache ? Fate::to_expand : Fate::to_expand_among_many;
  }
  if (!bounds_are_current) return Fate::undecided;
  ++siblings_;
  passed_.add_cover(id, coverer);
  return Fate::skip;
}

/// Lists the node's steps and inserts their successors. Meanwhile the bounds rules raise a copy of the node's bounds,
/// so that no lock is held: `disabled` for each step that the zone refuses, and `new_bounds` for the others.
void Worker::expand(NodeId id, const Goal& goal, Expansion expansion) {
  expanding_ = id;
  const SymbolicId at = graph_.at(id);
  const bool keeps_bounds = graph_.course.keeps_bounds;
  zone_graph.enter(at, {.cached = expansion == Expansion::first_of_many && !strategy_.records_constraints(),
                        .keeps_refusals = goal.in_node != nullptr});
  const SymbolicState& source = zone_graph.source;

  zones::LuBounds bounds;
  if (keeps_bounds || graph_.by_depth()) {
    const auto lock = store_.lock(at.state);
    if (graph_.node(id).status == Node::Status::subsumed) return;
    if (keeps_bounds) bounds = start_bounds(id);
  }

  if (show_node(id, goal)) {
    // Listing the enabled steps calls `disabled` for each of the others, through the `ZoneFilter`.
    const std::span<const Transition> enabled = zone_graph.transitions();
    passed_.credit.steps += std::ssize(enabled);
    zone_bytes_ += enabled.size() * source.zone.bytes();
    const bool may_reduce = store_.space.has_stubborn_sets && !strategy_.follows_all_steps;
    const semantics::StubbornSet* const stubborn = may_reduce ? choose_steps(id, expansion) : nullptr;
    // No successor can ask more of a node that has its static bounds.
    const bool linked =
        keeps_bounds && (strategy_.records_constraints() || !bounds.equal(source.clocks.rows, source.clocks.columns));
    if (linked) prepare_for_raises(id);
    insert_successors(id, zone_graph.transitions_to_follow(), linked, stubborn, goal);
  }

  if (!keeps_bounds) return;
  const auto lock = store_.lock(at.state);
  passed_.raise_to(id, source.clocks, bounds);
  passed_.allow_covers(id);
}

void Worker::insert_successors(NodeId id, std::span<const Transition> steps, bool linked,
                               const semantics::StubbornSet* stubborn, const Goal& goal) {
  const std::uint32_t depth = graph_.depth(id) + 1;
  for (const Transition& step : steps) {
    if (step.fault != nullptr && strategy_.skips_faults) continue;
    if (stubborn != nullptr && !stubborn->follows[&step - steps.data()]) continue;
    if (!linked && zone_graph.leads_to_universal_node(step)) continue;
    try {
      Successor next = zone_graph.target(step);
      // A universal node subsumes every zone, so there is no need to compute this one, unless it settles a renaming.
      if (!store_.is_marked(next.state, Mark::has_universal_node) || step.renaming != nullptr)
        next.zone = zone_graph.zone_after(step, next.clocks);
      if (next.has_zone() || next.fresh || linked) {
        const ClockEffect effect = step.effect();
        if (const TargetBounds* target = insert({next, id, depth, linked ? &effect : nullptr}, goal))
          zone_graph.bounds.new_bounds(step.guard, step.assignments, before_renaming(*target, effect));
      }
    } catch (const Fault& fault) {
      if (!model_fault && !strategy_.skips_faults) model_fault = {id, conjunction_of(step.guard), fault};
    }
    store_.budget.check();
  }
}

/// Finds a node that subsumes the successor, or else adds one, and links the parent to it. Returns the bounds that the
/// parent must take from it now, if any; later rises come back along the link.
const TargetBounds* Worker::insert(const Insertion& insertion, const Goal& goal) {
  const Successor& successor = insertion.successor;
  NodeId id = NodeId::none;
  bool is_new = false;
  bool has_bounds = false;
  const std::int64_t wasted_before = passed_.wasted();
  {
    const auto lock = store_.lock(successor.state);
    id = passed_.find_subsumer(successor, insertion.depth);
    is_new = id == NodeId::none;
    if (is_new) {
      id = strategy_.keeps_hull && strategy_.keeps_hull(zone_graph.words_of(successor.state))
               ? passed_.add_to_hull(successor, insertion.parent)
               : passed_.add(successor, insertion.parent, insertion.depth);
    }
    if (insertion.link != nullptr) {
      Node& node = graph_.node(id);
      // Bounds that cannot rise need no link, and those of a dirty node will come back along the link anyway.
      has_bounds = node.bounded && (node.saturated || !node.dirty);
      if (node.saturated) {
        target_bounds_.read_static(successor.clocks);
      } else {
        if (has_bounds) target_bounds_.read(successor.clocks, graph_.bounds(id, successor.zone));
        passed_.add_link(insertion.parent, store_.intern(*insertion.link, zone_graph.allocators), id, successor.zone);
      }
    }
  }
  if (is_new) passed_.enqueue(id, successor.clocks, passed_.wasted() > wasted_before);
  if (successor.fresh) show_fresh_state(id, goal);
  return has_bounds ? &target_bounds_ : nullptr;
}

void Worker::propagate_all() {
  while (!passed_.dirty.empty() && !store_.budget.has_stopped()) {
    const NodeId id = passed_.dirty.front();
    passed_.dirty.pop_front();
    propagate(id);
  }
}

/// Passes a node's bounds on to the nodes that it covers, and back to those that are linked to it.
void Worker::propagate(NodeId id) {
  Node& node = graph_.node(id);
  const StateId state = graph_.state(id);
  const StateClocks clocks = store_.clocks(state);
  incoming_.clear();
  {
    const auto lock = store_.lock(state);
    node.dirty = false;
    if (node.status == Node::Status::subsumed) return;
    BoundsRecord& record = graph_.record(id);
    zones::LuBounds bounds = record.bounds(store_.shape(clocks));
    if (is_out_of_credit()) {
      bounds.set(clocks.rows, clocks.columns);
      node.saturated = node.bounded = true;
    }
    target_bounds_.read(clocks, bounds);
    recheck_covers(id, clocks, bounds);

    for (LinkId link = record.first_link; link != LinkId::none; link = incoming_.back().next)
      incoming_.push_back(graph_.link(link));
    if (node.saturated) record.first_link = LinkId::none;  // These bounds are the last that the links will carry.
  }
  passed_.credit.entries_scanned += std::ssize(incoming_);
  for (const Link& link : incoming_) {
    __builtin_prefetch(&graph_.node(link.source));
    __builtin_prefetch(&graph_.record_ids[link.source]);
  }
  for (const Link& link : incoming_) raise({link.source, link.effect, target_bounds_});
}

/// Each node that this one covers gets its bounds, or waits again if the cover does not hold under them.
inline void Worker::recheck_covers(NodeId coverer, const StateClocks& clocks, const zones::LuBounds& bounds) {
  const zones::Matrix zone = store_.zone(graph_.node(coverer).zone, clocks);
  for (NodeId* id = &graph_.record(coverer).first_covered; *id != NodeId::none; ++passed_.credit.entries_scanned) {
    const Node& other = graph_.node(*id);
    NodeId& next = graph_.record(*id).next_covered;
    const bool is_covered = other.status == Node::Status::covered;
    if (is_covered && store_.kernels.is_alu_included(store_.zone(other.zone, clocks), zone, bounds.data())) {
      passed_.raise_to(*id, clocks, bounds);
      id = &next;
    } else {
      if (is_covered) passed_.uncover(*id);
      *id = next;
    }
  }
}

/// Gives an expanded node the bounds that one of its steps needs, now that those of the step's target have risen.
void Worker::raise(const Raise& raise) {
  const Node& node = graph_.node(raise.node);
  const StateId state = graph_.state(raise.node);
  const auto lock = store_.lock(state);
  if (node.status == Node::Status::subsumed || node.saturated) return;
  assert(node.status == Node::Status::expanded);

  const StateClocks clocks = store_.clocks(state);
  const zones::Matrix zone = store_.zone(node.zone, clocks);
  BoundsRecord& record = graph_.record(raise.node);
  zones::LuBounds bounds = record.bounds(zone);
  if (is_out_of_credit()) {
    bounds.set(clocks.rows, clocks.columns);
    return passed_.bounds_have_risen(raise.node, clocks, bounds);
  }
  ++passed_.credit.links;
  const ClockEffect step = store_.effect(raise.effect);
  predecessor_.load(clocks, zone, store_.list<Atom>(record.invariant));
  predecessor_bounds_.start(strategy_.engine, bounds);
  predecessor_bounds_.new_bounds(step.guard, step.assignments, before_renaming(raise.target, step));
  if (predecessor_bounds_.raised()) passed_.bounds_have_risen(raise.node, clocks, bounds);
}

}  // namespace lazyta::checker
