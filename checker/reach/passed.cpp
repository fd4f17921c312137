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
      by_depth_(graph.by_depth()),
      nodes_(graph.store.records, sizeof(LaterNode)),
      records_(graph.bounds_records),
      links_(graph.links, sizeof(Link)) {}

NodeId Passed::find_subsumer(const Successor& successor, std::uint32_t depth) {
  const std::span<const Member> members = store_.members<Member>(successor.state);
  const NodeId first = first_node_of(successor.state);
  if (!successor.has_zone()) {
    assert(members.size() <= 1 && store_.is_marked(successor.state, Mark::has_universal_node));
    return members.empty() ? first : members[0].node;
  }
  const std::size_t bytes = successor.zone.bytes();
  NodeId subsumer = NodeId::none;
  subsumed_.clear();
  const auto subsumes = [&](NodeId node, ZoneId zone, std::size_t index) {
    ++comparisons;
    const auto [inside, around] = store_.kernels.compare(successor.zone.data, store_.entries(zone), bytes);
    if (inside && (!by_depth_ || graph_.depths[node] <= depth)) {
      subsumer = node;
      return true;
    }
    if (around && (!by_depth_ || graph_.depths[node] >= depth)) subsumed_.push_back(index);
    return false;
  };
  if (!members.empty()) {
    find_comparable(store_, members, successor.zone,
                    [&](std::size_t index) { return subsumes(members[index].node, members[index].zone, index); });
  } else if (const ZoneId only = graph_.node(first).zone; only != ZoneId::none) {
    subsumes(first, only, 0);
  }
  return subsumer;
}

NodeId Passed::add(const Successor& successor, NodeId parent, std::uint32_t depth) {
  const Node node{.zone = zone_graph_.keep(successor).zone, .parent = parent};
  NodeId id = first_node_of(successor.state);
  if (Node& first = store_.first<Node>(successor.state); first.zone == ZoneId::none) {
    first = node;
  } else {
    id = add_later(successor, node);
  }
  if (by_depth_) graph_.depths.reach(id) = depth;
  if (graph_.strategy.priority == Strategy::Priority::automatic && store_.kind == Store::Zones::profiles &&
      zones::is_universal(successor.zone, successor.clocks.rows, successor.clocks.columns)) {
    store_.mark(successor.state, Mark::has_universal_node);
  }
  ++additions;
  ++zone_graph_.progress.stored;
  ++zone_graph_.progress.waiting;
  return id;
}

NodeId Passed::add_later(const Successor& successor, const Node& node) {
  const zones::Matrix& zone = successor.zone;
  const StateId record = nodes_.allocate();
  const auto id = static_cast<NodeId>(record);
  new (store_.records.at(record)) LaterNode{node, successor.state};

  if (store_.members<Member>(successor.state).empty()) {
    const Node& first = store_.first<Node>(successor.state);
    const zones::Sketch sketch = sketch_of(store_, store_.zone(first.zone, successor.clocks));
    store_.add_member(
        successor.state, 0,
        Member{first_node_of(successor.state), first.zone, sketch | (first.may_cover ? may_cover_bit : 0)},
        zone_graph_.allocators);
  }
  const std::span<Member> members = store_.members<Member>(successor.state);
  std::size_t kept = subsumed_.empty() ? members.size() : subsumed_.back();
  for (std::size_t index = kept; index < members.size(); ++index) {
    if (!subsumed_.empty() && subsumed_.back() == index) {
      subsumed_.pop_back();
      replace(members[index].node, id, zone);
    } else {
      members[kept++] = members[index];
    }
  }
  store_.add_member(successor.state, kept, Member{id, node.zone, sketch_of(store_, zone)}, zone_graph_.allocators);
  return id;
}

NodeId Passed::add_to_hull(const Successor& successor, NodeId parent) {
  const std::span<const Member> members = store_.members<Member>(successor.state);
  assert(members.size() <= 1 && store_.kind == Store::Zones::extrapolated_dbms);
  const ZoneId only = members.empty() ? store_.first<Node>(successor.state).zone : members[0].zone;
  if (only == ZoneId::none) return add(successor, parent, 0);
  hull_.resize(successor.zone.capacity());
  zones::write_hull(successor.zone, store_.zone(only, successor.clocks), hull_.data());
  Successor grown = successor;
  grown.zone.data = hull_.data();
  subsumed_.assign(1, 0);
  return add(grown, parent, 0);
}

/// What led to the node leads to its replacement from now on, and what it covered waits again.
void Passed::replace(NodeId id, NodeId replacement, const zones::Matrix& shape) {
  Node& node = graph_.node(id);
  assert(node.status != Node::Status::subsumed);
  if (node.status != Node::Status::covered) --zone_graph_.progress.stored;
  if (node.status == Node::Status::waiting) --zone_graph_.progress.waiting;
  if (node.status == Node::Status::expanded) ++(node.expanded_breadth_first ? breadth_first : by_ranks).wasted;
  node.status = Node::Status::subsumed;
  if (!node.has_record) return;

  const BoundsRecord& record = graph_.record(id);
  if (record.first_link != LinkId::none) {
    BoundsRecord& heir = record_of(replacement, shape);
    if (heir.first_link != LinkId::none) {
      Link* last = &graph_.link(record.first_link);
      while (last->next != LinkId::none) last = &graph_.link(last->next);
      last->next = heir.first_link;
    }
    heir.first_link = record.first_link;
  }
  for (NodeId covered = record.first_covered; covered != NodeId::none; covered = graph_.record(covered).next_covered) {
    if (graph_.node(covered).status == Node::Status::covered) uncover(covered);
  }
}

bool Passed::has_sibling(StateId state) const {
  const std::span<const Member> members = store_.members<Member>(state);
  return members.size() > 1 && std::ranges::any_of(members, [&](const Member& other) {
           return graph_.node(other.node).status == Node::Status::expanded;
         });
}

NodeId Passed::find_coverer(NodeId id, StateId state) {
  const std::span<Member> members = store_.members<Member>(state);
  const StateClocks clocks = store_.clocks(state);
  const zones::Matrix zone = store_.zone(graph_.node(id).zone, clocks);
  for (std::size_t first = 0; first < members.size(); first += zones::Sieve::most_records) {
    for (std::uint64_t left = sift(store_, members, first, may_cover_sieve); left != 0; left &= left - 1) {
      Member& member = members[first + std::countr_zero(left)];
      if ((member.sketch & may_cover_bit) == 0) continue;
      const Node& other = graph_.node(member.node);
      if (by_depth_ && graph_.depths[member.node] > graph_.depths[id]) continue;
      ++comparisons;
      if (other.saturated) {
        // Under the static bounds, the test has failed already, when the later of the two was added.
        member.sketch &= ~may_cover_bit;
      } else if (store_.kernels.is_alu_included(zone, store_.zone(member.zone, clocks),
                                                graph_.bounds(member.node, zone).data())) {
        return member.node;
      }
    }
  }
  return NodeId::none;
}

void Passed::add_cover(NodeId id, NodeId coverer) {
  Node& node = graph_.node(id);
  assert(node.status == Node::Status::waiting && graph_.node(coverer).status == Node::Status::expanded);
  assert(graph_.state(id) == graph_.state(coverer));
  if (!graph_.has_covered.load(std::memory_order_relaxed)) graph_.has_covered = true;
  ++credit.covers;
  --zone_graph_.progress.waiting;
  --zone_graph_.progress.stored;
  node.status = Node::Status::covered;

  const StateClocks clocks = store_.clocks(graph_.state(id));
  const zones::Matrix shape = store_.shape(clocks);
  record_of(id, shape).next_covered = std::exchange(graph_.record(coverer).first_covered, id);
  raise_to(id, clocks, graph_.bounds(coverer, shape));
}

void Passed::uncover(NodeId id) {
  Node& node = graph_.node(id);
  assert(node.status == Node::Status::covered);
  --credit.covers;
  ++undone_covers;
  ++zone_graph_.progress.stored;
  ++zone_graph_.progress.waiting;
  node.status = Node::Status::waiting;
  node.saturated = node.bounded = false;

  const StateClocks clocks = store_.clocks(graph_.state(id));
  graph_.bounds(id, store_.shape(clocks)).clear();
  enqueue(id, clocks);
}

void Passed::allow_covers(NodeId id) {
  Node& node = graph_.node(id);
  if (node.status == Node::Status::subsumed || node.saturated) return;
  assert(node.status == Node::Status::expanded);
  node.may_cover = true;
  const std::span<Member> members = store_.members<Member>(graph_.state(id));
  const auto member = std::ranges::find(members.rbegin(), members.rend(), id, &Member::node);  // It is likely new.
  if (member != members.rend()) member->sketch |= may_cover_bit;
}

void Passed::forget_bounds() {
  for_each_own_node([&](NodeId id) {
    Node& node = graph_.node(id);
    if (node.status == Node::Status::covered) uncover(id);
    node.dirty = node.saturated = node.bounded = node.has_record = node.may_cover = false;
  });
  zone_graph_.allocators.states.find([&](StateId state) {
    for (Member& member : store_.members<Member>(state)) member.sketch &= ~may_cover_bit;
    return false;
  });
  dirty.clear();
  forgotten_bytes += records_.bytes() + links_.bytes();
  records_.forget();
  links_.forget();
}

BoundsRecord& Passed::record_of(NodeId id, const zones::Matrix& shape) {
  if (Node& node = graph_.node(id); !node.has_record) {
    assert(!node.saturated);
    graph_.record_ids.reach(id) = records_.allocate(sizeof(BoundsRecord) + zones::LuBounds::bytes(shape));
    node.has_record = true;
    graph_.bounds(id, shape).clear();
  }
  return graph_.record(id);
}

void Passed::add_link(NodeId source, EffectId effect, NodeId target, const zones::Matrix& shape) {
  BoundsRecord& record = record_of(target, shape);
  const LinkId id = links_.allocate();
  graph_.link(id) = {source, effect, std::exchange(record.first_link, id)};
}

/// A node that goes straight to the static bounds, with nobody to tell of it, never needs a record.
void Passed::raise_to(NodeId id, const StateClocks& clocks, const zones::LuBounds& bounds) {
  Node& node = graph_.node(id);
  if (node.saturated) return;
  if (!node.has_record && !graph_.strategy.records_constraints() && bounds.equal(clocks.rows, clocks.columns)) {
    node.saturated = node.bounded = true;
    return;
  }
  zones::LuBounds stored = record_of(id, store_.shape(clocks)).bounds(store_.shape(clocks));
  if (stored.raise_to(bounds)) bounds_have_risen(id, clocks, stored);
}

void Passed::bounds_have_risen(NodeId id, const StateClocks& clocks, const zones::LuBounds& bounds) {
  Node& node = graph_.node(id);
  node.bounded = true;
  node.saturated = !graph_.strategy.records_constraints() && bounds.equal(clocks.rows, clocks.columns);
  const BoundsRecord& record = graph_.record(id);
  if (node.dirty || (record.first_link == LinkId::none && record.first_covered == NodeId::none)) return;
  if (record.first_link != LinkId::none) __builtin_prefetch(&graph_.link(record.first_link));
  dirty.push_back(id);
  node.dirty = true;
}

}  // namespace lazyta::checker
