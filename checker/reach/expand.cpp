// The forward half of the search: successors, and subsumption under the static bounds. That subsumption is permanent,
// and alone makes the graph finite.
#include <algorithm>
#include <array>

#include "checker/graph/pieces.hpp"
#include "checker/reach/worker.hpp"
#include "zones/profile.hpp"

namespace lazyta::checker {

Worker::Worker(Graph& graph, unsigned lane)
    : cursor(graph.store),
      graph_(graph),
      store_(graph.store),
      lane_(lane),
      by_depth_(graph.strategy.priority == Strategy::Priority::fewest_steps),
      nodes_(graph.nodes),
      notes_(graph.notes),
      links_(graph.links),
      credit_(store_.bounds.dimension()),
      predecessor_(store_.bounds.dimension()),
      predecessor_bounds_(predecessor_, store_.bounds.dimension()) {
  cursor.state.relied_on = cursor.bounds.taken_origins = predecessor_bounds_.taken_origins =
      graph.strategy.used_constraints;
}

void Worker::start(const Goal& goal) {
  try {
    insert(cursor.initial(), none, 0, nullptr, goal);
  } catch (const Fault& fault) {
    model_fault = {.fault = fault};
  }
}

bool Worker::has_own_work() const {
  return unfinished_ != none || (!dirty_.empty() && graph_.needs_bounds) || (!unlinked_.empty() && graph_.keeps_bounds);
}

bool Worker::advance(const Goal& goal) {
  store_.budget.check();
  bool relinks = false;
  if (unfinished_ == none && !unlinked_.empty() && graph_.keeps_bounds.load(std::memory_order_relaxed)) {
    // A second expansion finds every successor subsumed, and so only links the node and takes its bounds.
    unfinished_ = unlinked_.front();
    unlinked_.pop_front();
    relinks = true;
  }
  if (unfinished_ == none) {
    Waiting::Entry next;
    if (!graph_.waiting.pop(lane_, next)) {
      if (dirty_.empty() || !graph_.needs_bounds) return false;
      flush();
      return true;
    }
    if (!claim(next.node)) return true;
    unfinished_ = next.node;
    ++cursor.progress.visited;
    constexpr std::uint64_t visits_between_reports = 256;
    if (++visits_ % visits_between_reports == 0) store_.budget.report(cursor.progress);
  }
  expand(unfinished_, relinks, goal);
  unfinished_ = none;
  return true;
}

void Worker::expand(NodeId id, bool relinks, const Goal& goal) {
  Node& node = graph_.node(id);
  const bool links = graph_.keeps_bounds.load(std::memory_order_relaxed);
  cursor.keeps_refusals = goal.in_node != nullptr;
  cursor.uses_menus = graph_.strategy.uses_menus && !relinks;
  cursor.enter(node.at);
  const Source& source = cursor.source;

  zones::LuBounds own;
  std::uint32_t depth = 0;
  if (links || by_depth_) {
    const Blobs::Id invariant = links ? store_.intern_list(source.invariant, cursor.hands) : none;
    const auto guard = store_.lock(node.at.state);
    if (node.status == Node::Status::removed) return;
    depth = node.depth;
    if (links) {
      ensure_note(node, source.zone).invariant = invariant;
      own = copy(graph_.bounds(node, source.zone), source.zone, own_bounds_);
      cursor.bounds.start(graph_.strategy.rule, own);
    }
  }

  if (inspect(id, depth, goal)) {
    const std::span<const Step> steps = cursor.steps();
    credit_.steps += std::ssize(steps);
    // No target can ask more of a node that has its static bounds.
    const bool needs_links =
        links && (graph_.strategy.used_constraints != nullptr || !own.equal(source.frame.rows, source.frame.columns));
    for (const Step& step : steps) {
      try {
        if (step.fault != nullptr && graph_.strategy.skips_faults) continue;
        Successor next = cursor.target(step);
        const bool subsumed = has_universal_node(next.state);
        if (!subsumed) cursor.post(step.guard, step.assignments, next);
        if (!subsumed || needs_links || next.fresh)
          insert(next, id, by_depth_ ? depth + 1 : 0, needs_links ? &step : nullptr, goal);
      } catch (const Fault& fault) {
        if (!model_fault && !graph_.strategy.skips_faults) model_fault = {id, conjunction_of(step.guard), fault};
      }
      store_.budget.check();
    }
  }

  if (links) {
    const auto guard = store_.lock(node.at.state);
    zones::LuBounds stored = graph_.bounds(node, source.zone);
    if (stored.raise_to(own)) raised(id, source.frame, stored);
    if (node.status != Node::Status::removed && !node.saturated)
      std::ranges::find(store_.members(node.at.state), id, &Member::node)->may_cover = true;
  } else if (graph_.strategy.rule != Rule::fixed) {
    unlinked_.push_back(id);
  }
}

/// Shows the node to the goal, and tells whether its successors are wanted.
bool Worker::inspect(NodeId id, std::uint32_t depth, const Goal& goal) {
  if (!goal.in_node) return true;
  Finding here{id};
  Goal::Then then = Goal::Then::stop;
  try {
    then = goal.in_node(cursor, depth, here);
  } catch (const Fault& fault) {
    here.fault = fault;
    if (graph_.strategy.skips_faults) then = Goal::Then::expand;
  }
  if (then == Goal::Then::stop) finding = std::move(here);
  return then == Goal::Then::expand;
}

/// Such a node is its state's only one for good, and takes every successor unseen.
bool Worker::has_universal_node(StateId state) const {
  return store_.record(state).flag.load(std::memory_order_relaxed);
}

/// `step` is set if the parent is to be linked to the node that stands for the successor. That may lack its zone if the
/// state has a universal node.
void Worker::insert(const Successor& successor, NodeId parent, std::uint32_t depth, const Step* step,
                    const Goal& goal) {
  NodeId target = none;
  bool added = false;
  zones::LuBounds target_bounds;
  {
    const auto guard = store_.lock(successor.state);
    target = successor.zone.data == nullptr ? store_.members(successor.state)[0].node : find_subsumer(successor, depth);
    added = target == none;
    if (added) target = add_node(successor, parent, depth);
    if (step != nullptr) {
      Node& node = graph_.node(target);
      // Bounds that cannot rise need no link, and those of a dirty node will come back along the link anyway.
      if (node.bounded && (node.saturated || !node.dirty))
        target_bounds = copy(graph_.bounds(node, successor.zone), successor.zone, target_bounds_);
      if (!node.saturated) {
        Note& note = ensure_note(node, successor.zone);
        const std::uint32_t link = links_.allocate(sizeof(Link));
        *graph_.links.at<Link>(link) = {parent, cursor.effect(*step), note.first_link};
        note.first_link = link;
      }
    }
  }
  if (target_bounds.data() != nullptr)
    cursor.bounds.back(step->guard, step->assignments, successor.frame, target_bounds);
  if (added) enqueue(target, successor.frame);
  if (successor.fresh && goal.in_state && !finding) test_state(target, goal);
}

/// A member whose zone is around the successor's. Failing that, `subsumed_` has those that are inside it.
NodeId Worker::find_subsumer(const Successor& successor, std::uint32_t depth) {
  constexpr std::size_t few = 2;
  const std::size_t bytes = successor.zone.bytes();
  const std::span<const Member> members = store_.members(successor.state);
  const bool sketches = members.size() > few;
  const zones::Sketch sketch = sketches ? sketch_of(successor.zone) : 0;
  subsumed_.clear();
  for (std::size_t index = members.size(); index-- > 0;) {
    const Member& member = members[index];
    const zones::Sketch common = sketch & member.sketch;
    if (common != sketch && common != member.sketch) continue;
    const zones::Inclusion inclusion = store_.kernels.compare(successor.zone.data, store_.zone(member.zone), bytes);
    if (inclusion.inside && (!by_depth_ || graph_.node(member.node).depth <= depth)) return member.node;
    if (inclusion.around && (!by_depth_ || graph_.node(member.node).depth >= depth)) subsumed_.push_back(index);
  }
  return none;
}

zones::Sketch Worker::sketch_of(const zones::Matrix& zone) const {
  return store_.kernels.sketch(zone.data, zone.bytes()) >> 1;
}

/// The new node replaces the members in `subsumed_`, which descends.
NodeId Worker::add_node(const Successor& successor, NodeId parent, std::uint32_t depth) {
  if (depth > Node::max_depth) throw LimitReached("The shortest trace is longer than the limit of 2^26 steps");
  const NodeId id = nodes_.allocate(sizeof(Node));
  Node& node = *new (graph_.nodes.at(id)) Node{.at = cursor.keep(successor), .parent = parent};
  node.depth = depth & Node::max_depth;

  const std::span<Member> members = store_.members(successor.state);
  std::size_t size = members.size();
  if (!subsumed_.empty()) {
    size = subsumed_.back();
    for (std::size_t index = size; index < members.size(); ++index) {
      if (!subsumed_.empty() && subsumed_.back() == index) {
        subsumed_.pop_back();
        remove(members[index].node, node, successor.zone);
      } else {
        members[size++] = members[index];
      }
    }
  }
  store_.add_member(successor.state, size, {id, node.at.zone, sketch_of(successor.zone)}, cursor.hands);
  ++cursor.progress.stored;
  ++cursor.progress.waiting;
  return id;
}

/// What led to the node now leads to its replacement, and what it covered waits again.
void Worker::remove(NodeId id, Node& replacement, const zones::Matrix& zone) {
  Node& node = graph_.node(id);
  if (node.status != Node::Status::covered) --cursor.progress.stored;
  if (node.status == Node::Status::waiting) --cursor.progress.waiting;
  node.status = Node::Status::removed;
  if (node.note == none) return;

  Note& note = graph_.note(node);
  if (note.first_link != none) {
    Link* last = graph_.links.at<Link>(note.first_link);
    Note& heir = ensure_note(replacement, zone);
    if (heir.first_link != none) {
      while (last->next != none) last = graph_.links.at<Link>(last->next);
      last->next = heir.first_link;
    }
    heir.first_link = note.first_link;
  }
  for (NodeId covered = note.first_covered; covered != none; covered = graph_.note(graph_.node(covered)).next_covered) {
    if (graph_.node(covered).status == Node::Status::covered) requeue(covered);
  }
}

void Worker::enqueue(NodeId id, const Frame& frame) {
  const Symbolic at = graph_.node(id).at;
  const zones::Matrix zone = store_.matrix(store_.zone(at.zone), frame);
  std::uint64_t key = 0;
  switch (graph_.strategy.priority) {
    case Strategy::Priority::ranks: {
      const bool universal = zones::is_universal(zone, frame.rows, frame.columns);
      if (universal && store_.kind == Store::Zones::profiles)
        store_.record(at.state).flag.store(true, std::memory_order_relaxed);
      key = leading_ranks(store_.words(at.state), store_.product.codec.location_bits()) | std::uint64_t{!universal}
                                                                                              << most_leading_bits;
      break;
    }
    case Strategy::Priority::newest_shuffled: {
      const std::array<std::uint64_t, 2> salted{graph_.strategy.seed, id};
      key = ~visits_ << 16 | hash_of(std::as_bytes(std::span(salted))) >> 48;
      break;
    }
    case Strategy::Priority::fewest_steps: key = graph_.node(id).depth; break;
    case Strategy::Priority::least_time: key = zones::at_most(0) - zone.at(0, zone.columns - 1); break;
    default: break;
  }
  graph_.waiting.push(lane_, key, id);
}

void Worker::test_state(NodeId id, const Goal& goal) {
  try {
    if (semantics::holds(*goal.in_state, cursor.probe)) finding = {id};
  } catch (const Fault& fault) {
    finding = {id, {}, fault};
  }
}

}  // namespace lazyta::checker
