#include "checker/liveness/finished_nodes.hpp"

#include "checker/storage/sifting.hpp"

namespace lazyta::checker {

FinishedNodes::FinishedNodes(semantics::StateSpace space, const Strategy& strategy, Budget& budget, bool keeps_all)
    : store(std::move(space), Store::Zones::profiles, budget, strategy.threads), keeps_all_(keeps_all) {
  store.concurrent = strategy.threads > 1;
  store.doubts.is_patient = strategy.is_patient;
}

/// The view is only read.
zones::LuBounds FinishedNodes::bounds_of(ListId id, const zones::Matrix& shape) const {
  return {id == ListId::none ? nullptr : const_cast<std::byte*>(store.list<std::byte>(id).data()), shape};
}

FinishedNodes::Found FinishedNodes::find(const Successor& node) const {
  const auto lock = store.lock(node.state);
  std::span<const Finished> members = store.members<Finished>(node.state);
  const Only& only = store.first<Only>(node.state);
  const Finished unlisted{only.bounds, only.zone, 0};
  if (members.empty() && only.zone != ZoneId::none) members = {&unlisted, 1};
  const std::size_t bytes = node.zone.bytes();
  std::size_t index = 0;
  bool has_smaller = false;
  const auto subsumes = [&](std::size_t candidate) {
    index = candidate;
    const auto [inside, around] = store.kernels.compare(node.zone.data, store.entries(members[index].zone), bytes);
    has_smaller |= around;
    return inside;
  };
  if (find_comparable(store, members, node.zone, subsumes)) return {bounds_of(members[index].bounds, node.zone)};

  for (std::size_t age = 0; age < std::min(members.size(), tuning::lazy_covers_to_try); ++age) {
    const Finished& member = members[members.size() - 1 - age];
    if (member.bounds == ListId::none) continue;
    const zones::LuBounds bounds = bounds_of(member.bounds, node.zone);
    if (store.kernels.is_alu_included(node.zone, store.zone(member.zone, node.clocks), bounds.data())) return {bounds};
  }
  return {.has_smaller = has_smaller};
}

void FinishedNodes::add(SymbolicId node, const zones::LuBounds& bounds, bool may_subsume, ZoneGraph& zone_graph) {
  const zones::Matrix zone = store.zone(node.zone, store.clocks(node.state));
  const ListId kept_bounds =
      bounds.data() == nullptr
          ? ListId::none
          : store.intern_list<std::byte>({bounds.data(), zones::LuBounds::bytes(zone)}, zone_graph.allocators);
  if (keeps_all_) {
    const std::lock_guard lock(mutex_);
    all_.emplace_back(node, kept_bounds);
  }

  const auto lock = store.lock(node.state);
  if (store.members<Finished>(node.state).empty()) {
    Only& only = store.first<Only>(node.state);
    if (only.zone == ZoneId::none || store.kernels.compare(zone.data, store.entries(only.zone), zone.bytes()).around) {
      zone_graph.progress.stored -= only.zone == ZoneId::none ? 0 : 1;
      only = {kept_bounds, node.zone};
      return;
    }
    const zones::Matrix older{store.entries(only.zone), zone.rows, zone.columns, zone.width};
    store.add_member(node.state, 0, Finished{only.bounds, only.zone, sketch_of(store, older)}, zone_graph.allocators);
  }
  const std::span<Finished> members = store.members<Finished>(node.state);
  std::size_t kept = members.size();
  const auto drop_if_inside = [&](std::size_t index) {
    if (store.kernels.compare(zone.data, store.entries(members[index].zone), zone.bytes()).around)
      members[index] = members[--kept];
    return false;
  };
  if (may_subsume) find_comparable(store, members, zone, drop_if_inside);
  zone_graph.progress.stored -= static_cast<std::int64_t>(members.size() - kept);
  store.add_member(node.state, kept, Finished{kept_bounds, node.zone, sketch_of(store, zone)}, zone_graph.allocators);
}

Proof FinishedNodes::proof(ZoneGraph& zone_graph, Follows follows) const {
  assert(keeps_all_);
  const auto for_each_node = [this, &zone_graph, follows](const std::function<void(const ProofNode&)>& visit) {
    for (const auto& [node, bounds] : all_)
      visit(proof_node(zone_graph, node, bounds_of(bounds, store.shape(store.clocks(node.state))), follows));
  };
  return {zone_graph.first_renaming(), for_each_node};
}

}  // namespace lazyta::checker
