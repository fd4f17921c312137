#include "checker/reach/waiting.hpp"

#include <algorithm>

#include "zones/profile.hpp"

namespace lazyta::checker {

Waiting::Waiting(const Store& store, const Strategy& strategy)
    : store_(store),
      strategy_(strategy),
      has_long_ranks_(strategy.priority == Strategy::Priority::ranks &&
                      store.space.product.codec.location_bits() > most_leading_bits),
      lanes_(strategy.threads) {}

inline std::uint64_t Waiting::key_of(NodeId id, const StateClocks& clocks, std::uint32_t depth) const {
  const StateId state = state_of(store_, id);
  const zones::Matrix zone = store_.zone(node_at(store_, id).zone, clocks);
  switch (strategy_.priority) {
    case Strategy::Priority::ranks: {
      const bool universal = store_.kind == Store::Zones::profiles
                                 ? store_.is_marked(state, Mark::has_universal_node)
                                 : zones::is_universal(zone, clocks.rows, clocks.columns);
      const std::size_t bits = store_.space.product.codec.location_bits();
      const Word* const key = store_.key(state);
      const std::uint64_t ranks = leading_ranks(key[0], bits > 32 ? store_.tree.word_at(key, 1) : 0, bits);
      return std::uint64_t{!universal} << most_leading_bits | ranks;
    }
    case Strategy::Priority::fewest_steps: return depth;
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
  const std::optional<StateTree::Difference> difference =
      store_.tree.first_difference(store_.key(state_of(store_, a.node)), store_.key(state_of(store_, b.node)));
  if (difference && 32 * difference->index < bits) {
    const auto [word, first, second] = *difference;
    const std::size_t spare = 32 * (word + 1) - std::min(32 * (word + 1), bits);
    if (first >> spare != second >> spare) return first > second;
  }
  return a.age > b.age;
}

void Waiting::push(unsigned lane, NodeId id, const StateClocks& clocks, std::uint32_t depth) {
  const std::uint64_t key = key_of(id, clocks, depth);
  Lane& own = lanes_[lane];
  const SpinLock::Guard guard(own.lock, store_.concurrent);
  const Entry entry{key, strategy_.priority == Strategy::Priority::newest ? --own.pushes : ++own.pushes, id};
  with_order([&](auto later) { own.heap.push(entry, later); });
  own.size.store(own.heap.size(), std::memory_order_relaxed);
}

NodeId Waiting::take(Lane& lane) {
  if (lane.size.load(std::memory_order_relaxed) == 0) return NodeId::none;
  const SpinLock::Guard guard(lane.lock, store_.concurrent);
  if (lane.heap.size() == 0) return NodeId::none;
  const NodeId id = lane.heap.front().node;
  with_order([&](auto later) { lane.heap.pop(later); });
  if (lane.heap.size() > 0) __builtin_prefetch(&node_at(store_, lane.heap.front().node));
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
