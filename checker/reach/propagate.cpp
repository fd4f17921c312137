// The lazy half of the search: a node is covered under its coverer's own bounds, which start at minus infinity. When
// bounds rise they flow to the covered nodes and back along the links, and a cover that no longer holds is undone.
#include <algorithm>
#include <cstring>

#include "checker/reach/worker.hpp"

namespace lazyta::checker {

/// Takes a node off the waiting list for good, and tells whether it is this worker's to expand.
bool Worker::claim(NodeId id) {
  Node& node = graph_.node(id);
  for (bool flushed = false;; flushed = true) {
    {
      const auto guard = store_.lock(node.at.state);
      if (node.status != Node::Status::waiting) return false;
      const NodeId coverer = graph_.strategy.rule == Rule::fixed ? none : find_coverer(id);
      if (!unlinked_.empty() && graph_.keeps_bounds.load(std::memory_order_relaxed)) {
        // Bounds have just started. The node has its turn again once the others can cover it.
        enqueue(id, store_.frame(node.at.state));
        return false;
      }
      if (coverer == none || flushed || dirty_.empty()) {
        --cursor.progress.waiting;
        if (coverer != none) cover(id, coverer);
        if (coverer == none) node.status = Node::Status::expanded;
        return coverer == none;
      }
    }
    flush();  // Bounds are brought up to date only when a cover depends on them.
  }
}

NodeId Worker::find_coverer(NodeId id) {
  const Node& node = graph_.node(id);
  const std::span<Member> members = store_.members(node.at.state);
  if (members.size() == 1) return none;
  if (!graph_.keeps_bounds.load(std::memory_order_relaxed)) {
    const auto expanded = [&](const Member& member) {
      return graph_.node(member.node).status == Node::Status::expanded;
    };
    // Threads disturb the order a little, which leaves a few siblings even where one thread would have none.
    const std::uint64_t tolerated = store_.concurrent ? 8 + visits_ / 32 : 0;
    if (std::ranges::any_of(members, expanded) && ++surplus_ > tolerated) graph_.keeps_bounds = true;
    return none;
  }
  const Frame frame = store_.frame(node.at.state);
  const zones::Matrix zone = store_.matrix(store_.zone(node.at.zone), frame);
  for (Member& member : members) {
    if (!member.may_cover) continue;
    const Node& other = graph_.node(member.node);
    if (by_depth_ && other.depth > node.depth) continue;
    // Under the static bounds, the test has failed already.
    member.may_cover = !other.saturated;
    if (other.saturated) continue;
    if (store_.kernels.is_alu_included(zone, store_.matrix(store_.zone(member.zone), frame),
                                       graph_.bounds(other, zone).data()))
      return member.node;
  }
  return none;
}

void Worker::cover(NodeId id, NodeId coverer) {
  Node& node = graph_.node(id);
  const Frame frame = store_.frame(node.at.state);
  const zones::Matrix shape = store_.matrix(nullptr, frame);
  if (!graph_.needs_bounds.load(std::memory_order_relaxed)) graph_.needs_bounds = true;
  ++credit_.covers;
  node.status = Node::Status::covered;
  --cursor.progress.stored;
  ensure_note(node, shape).next_covered = std::exchange(graph_.note(graph_.node(coverer)).first_covered, id);
  zones::LuBounds bounds = graph_.bounds(node, shape);
  if (bounds.raise_to(graph_.bounds(graph_.node(coverer), shape))) raised(id, frame, bounds);
}

/// The caller drops the node from its coverer's list.
void Worker::requeue(NodeId id) {
  Node& node = graph_.node(id);
  const Frame frame = store_.frame(node.at.state);
  --credit_.covers;
  node.status = Node::Status::waiting;
  node.saturated = node.bounded = false;
  graph_.bounds(node, store_.matrix(nullptr, frame)).clear();
  ++cursor.progress.stored;
  ++cursor.progress.waiting;
  enqueue(id, frame);
}

void Worker::flush() {
  while (!dirty_.empty() && !store_.budget.stop().load(std::memory_order_relaxed)) {
    const NodeId id = dirty_.front();
    dirty_.pop_front();
    propagate(id);
  }
}

void Worker::propagate(NodeId id) {
  Node& node = graph_.node(id);
  const Frame frame = store_.frame(node.at.state);
  const zones::Matrix zone = store_.matrix(store_.zone(node.at.zone), frame);
  zones::LuBounds bounds;
  incoming_.clear();
  {
    const auto guard = store_.lock(node.at.state);
    node.dirty = false;
    if (node.status == Node::Status::removed) return;
    if (saturates()) {
      graph_.bounds(node, zone).set(frame.rows, frame.columns);
      node.saturated = node.bounded = true;
    }
    bounds = copy(graph_.bounds(node, zone), zone, target_bounds_);
    Note& note = graph_.note(node);
    for (NodeId* covered_id = &note.first_covered; *covered_id != none; ++credit_.glances) {
      Node& covered = graph_.node(*covered_id);
      NodeId& next = graph_.note(covered).next_covered;
      const bool is_covered = covered.status == Node::Status::covered;
      if (is_covered &&
          store_.kernels.is_alu_included(store_.matrix(store_.zone(covered.at.zone), frame), zone, bounds.data())) {
        zones::LuBounds inherited = graph_.bounds(covered, zone);
        if (inherited.raise_to(bounds)) raised(*covered_id, frame, inherited);
        covered_id = &next;
      } else {
        if (is_covered) requeue(*covered_id);
        *covered_id = next;
      }
    }
    for (std::uint32_t link = note.first_link; link != none; link = incoming_.back().next)
      incoming_.push_back(*graph_.links.at<Link>(link));
    if (node.saturated) note.first_link = none;  // The parents are about to get all that the state can ask of them.
  }
  credit_.glances += std::ssize(incoming_);
  for (const Link& link : incoming_) __builtin_prefetch(&graph_.node(link.source));
  for (const Link& link : incoming_) back(link, frame, bounds);
}

void Worker::back(const Link& link, const Frame& frame, const zones::LuBounds& target) {
  Node& node = graph_.node(link.source);
  const auto guard = store_.lock(node.at.state);
  if (node.status == Node::Status::removed || node.saturated) return;

  const ClockEffect step = ClockEffect::of(link.effect, store_);
  const Frame own_frame = store_.frame(node.at.state);
  const zones::Matrix zone = store_.matrix(store_.zone(node.at.zone), own_frame);
  zones::LuBounds bounds = graph_.bounds(node, zone);
  if (saturates()) {
    bounds.set(own_frame.rows, own_frame.columns);
    return raised(link.source, own_frame, bounds);
  }
  ++credit_.links;
  predecessor_.load(own_frame, zone, store_.list<Atom>(graph_.note(node).invariant));
  predecessor_bounds_.start(graph_.strategy.rule, bounds);
  predecessor_bounds_.back(step.guard, step.assignments, frame, target);
  if (predecessor_bounds_.raised()) raised(link.source, own_frame, bounds);
}

Note& Worker::ensure_note(Node& node, const zones::Matrix& zone) {
  if (node.note == none) {
    node.note = notes_.allocate(sizeof(Note) + zones::LuBounds::bytes(zone));
    graph_.bounds(node, zone).clear();
  }
  return graph_.note(node);
}

/// Called under the state's lock whenever a node's bounds have risen.
void Worker::raised(NodeId id, const Frame& frame, const zones::LuBounds& bounds) {
  Node& node = graph_.node(id);
  node.bounded = true;
  node.saturated = graph_.strategy.used_constraints == nullptr && bounds.equal(frame.rows, frame.columns);
  const Note& note = graph_.note(node);
  if (node.dirty || (note.first_link == none && note.first_covered == none)) return;
  dirty_.push_back(id);
  node.dirty = true;
}

zones::LuBounds Worker::copy(const zones::LuBounds& bounds, const zones::Matrix& zone, std::vector<std::byte>& buffer) {
  const std::size_t bytes = zones::LuBounds::bytes(zone);
  if (buffer.size() < bytes) buffer.resize(bytes);
  std::memcpy(buffer.data(), bounds.data(), bytes);
  return {buffer.data(), zone};
}

}  // namespace lazyta::checker
