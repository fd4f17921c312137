#include "checker/reach/passed.hpp"

#include <algorithm>
#include <bit>

#include "checker/storage/sifting.hpp"
#include "zones/profile.hpp"

namespace lazyta::checker {

Passed::Passed(SimulationGraph& graph, ZoneGraph& zone_graph, unsigned lane)
    : credit(graph.store.space.bounds.dimension()),
      graph_(graph),
      store_(graph.store),
      zone_graph_(zone_graph),
      lane_(lane),
      by_depth_(graph.strategy.priority == Strategy::Priority::fewest_steps),
      nodes_(graph.nodes),
      records_(graph.bounds_records),
      links_(graph.links) {}

NodeId Passed::find_subsumer(const Successor& successor, std::uint32_t depth) {
  const std::span<const Member> members = store_.members<Member>(successor.state);
  if (!successor.has_zone()) {
    assert(members.size() == 1 && store_.is_marked(successor.state, Mark::has_universal_node));
    return members[0].node;
  }
  const std::size_t bytes = successor.zone.bytes();
  NodeId subsumer = NodeId::none;
  subsumed_.clear();
  find_comparable(store_, members, successor.zone, [&](std::size_t index) {
    const Member& member = members[index];
    ++comparisons;
    const auto [inside, around] = store_.kernels.compare(successor.zone.data, store_.entries(member.zone), bytes);
    if (inside && (!by_depth_ || graph_.node(member.node).depth <= depth)) {
      subsumer = member.node;
      return true;
    }
    if (around && (!by_depth_ || graph_.node(member.node).depth >= depth)) subsumed_.push_back(index);
    return false;
  });
  return subsumer;
}

NodeId Passed::add(const Successor& successor, NodeId parent, std::uint32_t depth) {
  if (depth > Node::max_depth) throw LimitReached("The shortest trace is longer than the limit of 2^26 steps");
  const NodeId id = nodes_.allocate(sizeof(Node));
  Node& node = *new (graph_.nodes.at(id)) Node{.at = zone_graph_.keep(successor), .parent = parent};
  node.depth = depth & Node::max_depth;

  const std::span<Member> members = store_.members<Member>(successor.state);
  std::size_t kept = subsumed_.empty() ? members.size() : subsumed_.back();
  for (std::size_t index = kept; index < members.size(); ++index) {
    if (!subsumed_.empty() && subsumed_.back() == index) {
      subsumed_.pop_back();
      replace(members[index].node, node, successor.zone);
    } else {
      members[kept++] = members[index];
    }
  }
  store_.add_member(successor.state, kept, Member{id, node.at.zone, sketch_of(store_, successor.zone)},
                    zone_graph_.allocators);
  if (graph_.strategy.priority == Strategy::Priority::ranks && store_.kind == Store::Zones::profiles &&
      zones::is_universal(successor.zone, successor.clocks.rows, successor.clocks.columns)) {
    store_.mark(successor.state, Mark::has_universal_node);
  }
  ++additions;
  ++zone_graph_.progress.stored;
  ++zone_graph_.progress.waiting;
  return id;
}

NodeId Passed::add_to_hull(const Successor& successor, NodeId parent) {
  const std::span<const Member> members = store_.members<Member>(successor.state);
  assert(members.size() <= 1 && store_.kind == Store::Zones::extrapolated_dbms);
  if (members.empty()) return add(successor, parent, 0);
  hull_.resize(successor.zone.capacity());
  zones::write_hull(successor.zone, store_.zone(members[0].zone, successor.clocks), hull_.data());
  Successor grown = successor;
  grown.zone.data = hull_.data();
  subsumed_.assign(1, 0);
  return add(grown, parent, 0);
}

/// What led to the node leads to its replacement from now on, and what it covered waits again.
void Passed::replace(NodeId id, Node& replacement, const zones::Matrix& shape) {
  Node& node = graph_.node(id);
  assert(node.status != Node::Status::subsumed);
  if (node.status != Node::Status::covered) --zone_graph_.progress.stored;
  if (node.status == Node::Status::waiting) --zone_graph_.progress.waiting;
  node.status = Node::Status::subsumed;
  if (node.bounds == BoundsId::none) return;

  const BoundsRecord& record = graph_.record(node);
  if (record.first_link != LinkId::none) {
    BoundsRecord& heir = record_of(replacement, shape);
    if (heir.first_link != LinkId::none) {
      Link* last = &graph_.link(record.first_link);
      while (last->next != LinkId::none) last = &graph_.link(last->next);
      last->next = heir.first_link;
    }
    heir.first_link = record.first_link;
  }
  for (NodeId covered = record.first_covered; covered != NodeId::none;
       covered = graph_.record(graph_.node(covered)).next_covered) {
    if (graph_.node(covered).status == Node::Status::covered) uncover(covered);
  }
}

NodeId Passed::find_coverer(const Node& node) {
  const std::span<Member> members = store_.members<Member>(node.at.state);
  if (members.size() == 1) return NodeId::none;
  const StateClocks clocks = store_.clocks(node.at.state);
  const zones::Matrix zone = store_.zone(node.at.zone, clocks);
  for (std::size_t first = 0; first < members.size(); first += zones::Sieve::most_records) {
    for (std::uint64_t left = sift(store_, members, first, may_cover_sieve); left != 0; left &= left - 1) {
      Member& member = members[first + std::countr_zero(left)];
      if ((member.sketch & may_cover_bit) == 0) continue;
      const Node& other = graph_.node(member.node);
      if (by_depth_ && other.depth > node.depth) continue;
      ++comparisons;
      if (other.saturated) {
        // Under the static bounds, the test has failed already, when the later of the two was added.
        member.sketch &= ~may_cover_bit;
      } else if (store_.kernels.is_alu_included(zone, store_.zone(member.zone, clocks),
                                                graph_.bounds(other, zone).data())) {
        return member.node;
      }
    }
  }
  return NodeId::none;
}

void Passed::add_cover(NodeId id, NodeId coverer) {
  Node& node = graph_.node(id);
  const Node& other = graph_.node(coverer);
  assert(node.status == Node::Status::waiting && other.status == Node::Status::expanded);
  assert(node.at.state == other.at.state);
  if (!graph_.has_covered.load(std::memory_order_relaxed)) graph_.has_covered = true;
  ++credit.covers;
  --zone_graph_.progress.waiting;
  --zone_graph_.progress.stored;
  node.status = Node::Status::covered;

  const StateClocks clocks = store_.clocks(node.at.state);
  const zones::Matrix shape = store_.shape(clocks);
  record_of(node, shape).next_covered = std::exchange(graph_.record(other).first_covered, id);
  zones::LuBounds bounds = graph_.bounds(node, shape);
  if (bounds.raise_to(graph_.bounds(other, shape))) bounds_have_risen(id, clocks, bounds);
}

void Passed::uncover(NodeId id) {
  Node& node = graph_.node(id);
  assert(node.status == Node::Status::covered);
  --credit.covers;
  ++zone_graph_.progress.stored;
  ++zone_graph_.progress.waiting;
  node.status = Node::Status::waiting;
  node.saturated = node.bounded = false;

  const StateClocks clocks = store_.clocks(node.at.state);
  graph_.bounds(node, store_.shape(clocks)).clear();
  enqueue(id, clocks);
}

void Passed::allow_covers(NodeId id) {
  const Node& node = graph_.node(id);
  if (node.status == Node::Status::subsumed || node.saturated) return;
  const std::span<Member> members = store_.members<Member>(node.at.state);
  const auto member = std::ranges::find(members.rbegin(), members.rend(), id, &Member::node);  // It is likely new.
  assert(node.status == Node::Status::expanded && member != members.rend());
  member->sketch |= may_cover_bit;
}

BoundsRecord& Passed::record_of(Node& node, const zones::Matrix& shape) {
  if (node.bounds == BoundsId::none) {
    node.bounds = records_.allocate(sizeof(BoundsRecord) + zones::LuBounds::bytes(shape));
    graph_.bounds(node, shape).clear();
  }
  return graph_.record(node);
}

void Passed::add_link(NodeId source, EffectId effect, Node& target, const zones::Matrix& shape) {
  BoundsRecord& record = record_of(target, shape);
  const LinkId id = links_.allocate(sizeof(Link));
  graph_.link(id) = {source, effect, std::exchange(record.first_link, id)};
}

void Passed::bounds_have_risen(NodeId id, const StateClocks& clocks, const zones::LuBounds& bounds) {
  Node& node = graph_.node(id);
  node.bounded = true;
  node.saturated = !graph_.strategy.records_constraints() && bounds.equal(clocks.rows, clocks.columns);
  const BoundsRecord& record = graph_.record(node);
  if (node.dirty || (record.first_link == LinkId::none && record.first_covered == NodeId::none)) return;
  if (record.first_link != LinkId::none) __builtin_prefetch(&graph_.link(record.first_link));
  dirty.push_back(id);
  node.dirty = true;
}

}  // namespace lazyta::checker
