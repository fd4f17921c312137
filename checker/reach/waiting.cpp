#include "checker/reach/waiting.hpp"

#include <algorithm>

#include "zones/profile.hpp"

namespace lazyta::checker {

Waiting::Waiting(const Store& store, const Arena<NodeId>& nodes, const Strategy& strategy)
    : store_(store),
      nodes_(nodes),
      strategy_(strategy),
      has_long_ranks_(strategy.priority == Strategy::Priority::ranks &&
                      store.space.product.codec.location_bits() > most_leading_bits),
      lanes_(strategy.threads) {}

inline std::uint64_t Waiting::key_of(NodeId id, const StateClocks& clocks) const {
  const Node& node = *nodes_.at<Node>(id);
  const zones::Matrix zone = store_.zone(node.at.zone, clocks);
  switch (strategy_.priority) {
    case Strategy::Priority::ranks: {
      const bool universal = store_.kind == Store::Zones::profiles
                                 ? store_.is_marked(node.at.state, Mark::has_universal_node)
                                 : zones::is_universal(zone, clocks.rows, clocks.columns);
      const std::uint64_t ranks =
          leading_ranks(store_.words(node.at.state), store_.space.product.codec.location_bits());
      return std::uint64_t{!universal} << most_leading_bits | ranks;
    }
    case Strategy::Priority::fewest_steps: return node.depth;
    case Strategy::Priority::least_time: return zones::at_most(0) - zone.at(0, zone.columns - 1);
    default: return 0;
  }
}

/// Calls `use` with the heap's order. The usual one is a single comparison of two wide numbers, with no branch.
template <class Use>
void Waiting::with_order(const Use& use) const {
  if (has_long_ranks_) [[unlikely]]
    return use(
        [this](const Entry& a, const Entry& b) { return a.key == b.key ? later_by_ranks(a, b) : a.key > b.key; });
  __extension__ using Wide = unsigned __int128;
  use([](const Entry& a, const Entry& b) { return (Wide{a.key} << 64 | a.age) > (Wide{b.key} << 64 | b.age); });
}

bool Waiting::later_by_ranks(const Entry& a, const Entry& b) const {
  const std::size_t bits = store_.space.product.codec.location_bits();
  const std::span<const Word> first = store_.words(nodes_.at<Node>(a.node)->at.state);
  const std::span<const Word> second = store_.words(nodes_.at<Node>(b.node)->at.state);
  for (std::size_t word = 1; 32 * word < bits; ++word) {
    const std::size_t spare = 32 * (word + 1) - std::min(32 * (word + 1), bits);
    if (first[word] >> spare != second[word] >> spare) return first[word] >> spare > second[word] >> spare;
  }
  return a.age > b.age;
}

void Waiting::push(unsigned lane, NodeId id, const StateClocks& clocks) {
  const std::uint64_t key = key_of(id, clocks);
  Lane& own = lanes_[lane];
  const SpinLock::Guard guard(own.lock, store_.concurrent);
  own.heap.push_back({key, strategy_.priority == Strategy::Priority::newest ? --own.pushes : ++own.pushes, id});
  with_order([&](auto later) { std::push_heap(own.heap.begin(), own.heap.end(), later); });
  own.size.store(own.heap.size(), std::memory_order_relaxed);
}

NodeId Waiting::take(Lane& lane) {
  if (lane.size.load(std::memory_order_relaxed) == 0) return NodeId::none;
  const SpinLock::Guard guard(lane.lock, store_.concurrent);
  if (lane.heap.empty()) return NodeId::none;
  with_order([&](auto later) { std::pop_heap(lane.heap.begin(), lane.heap.end(), later); });
  const NodeId id = lane.heap.back().node;
  lane.heap.pop_back();
  if (!lane.heap.empty()) __builtin_prefetch(nodes_.at(lane.heap.front().node));
  lane.size.store(lane.heap.size(), std::memory_order_relaxed);
  return id;
}

NodeId Waiting::pop(unsigned lane) {
  for (std::size_t offset = 0; offset < lanes_.size(); ++offset) {
    if (const NodeId id = take(lanes_[lane]); id != NodeId::none) return id;
    if (++lane == lanes_.size()) lane = 0;
  }
  return NodeId::none;
}

bool Waiting::empty() const {
  return std::ranges::all_of(lanes_, [](const Lane& lane) { return lane.size.load(std::memory_order_relaxed) == 0; });
}

}  // namespace lazyta::checker
