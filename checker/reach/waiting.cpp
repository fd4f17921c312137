#include "checker/reach/waiting.hpp"

#include <algorithm>

#include "zones/profile.hpp"

namespace lazyta::checker {

Waiting::Waiting(const Store& store, const Strategy& strategy)
    : store_(store),
      strategy_(strategy),
      has_long_ranks_(strategy.priority == Strategy::Priority::automatic &&
                      store.space.product.codec.location_bits() > most_leading_bits),
      is_breadth_first_(strategy.priority == Strategy::Priority::oldest),
      lanes_(strategy.threads) {}

inline bool Waiting::is_universal(NodeId id, const StateClocks& clocks) const {
  return store_.kind == Store::Zones::profiles
             ? store_.is_marked(state_of(store_, id), Mark::has_universal_node)
             : zones::is_universal(store_.zone(node_at(store_, id).zone, clocks), clocks.rows, clocks.columns);
}

inline std::uint64_t Waiting::key_of(NodeId id, const StateClocks& clocks, std::uint32_t depth) const {
  switch (strategy_.priority) {
    case Strategy::Priority::automatic: {
      const std::size_t bits = store_.space.product.codec.location_bits();
      const Word* const key = store_.key(state_of(store_, id));
      const std::uint64_t ranks = leading_ranks(key[0], bits > 32 ? store_.tree.word_at(key, 1) : 0, bits);
      return std::uint64_t{!is_universal(id, clocks)} << most_leading_bits | ranks;
    }
    case Strategy::Priority::fewest_steps: return depth;
    case Strategy::Priority::least_time: {
      const zones::Matrix zone = store_.zone(node_at(store_, id).zone, clocks);
      return zones::at_most(0) - zone.at(0, zone.columns - 1);
    }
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

void Waiting::push(unsigned lane, NodeId id, const StateClocks& clocks, std::uint32_t depth, bool is_urgent) {
  Lane& own = lanes_[lane];
  const SpinLock::Guard guard(own.lock, store_.concurrent);
  own.size.store(own.size.load(std::memory_order_relaxed) + 1, std::memory_order_relaxed);
  if (!is_breadth_first_) {
    const std::uint32_t age = strategy_.priority == Strategy::Priority::newest ? --own.pushes : ++own.pushes;
    with_order([&](auto later) { own.heap.push({key_of(id, clocks, depth), age, id}, later); });
  } else if (strategy_.priority == Strategy::Priority::automatic && (is_urgent || is_universal(id, clocks))) {
    own.urgent.push_back(id);
  } else {
    own.newest.push_back(id);
    if (own.newest.size() == tuning::nodes_in_batch) pass_on_newest(own);
  }
}

void Waiting::pass_on_newest(Lane& lane) {
  const SpinLock::Guard guard(queue_.lock, store_.concurrent);
  queue_.nodes.insert(queue_.nodes.end(), lane.newest.begin(), lane.newest.end());
  queue_.size.store(queue_.nodes.size(), std::memory_order_relaxed);
  lane.size.store(lane.size.load(std::memory_order_relaxed) - lane.newest.size(), std::memory_order_relaxed);
  lane.newest.clear();
}

void Waiting::fetch_oldest(Lane& lane) {
  if (queue_.size.load(std::memory_order_relaxed) == 0) pass_on_newest(lane);
  const SpinLock::Guard guard(queue_.lock, store_.concurrent);
  const auto end =
      queue_.nodes.begin() + static_cast<std::ptrdiff_t>(std::min(queue_.nodes.size(), tuning::nodes_in_batch));
  lane.oldest.assign(std::reverse_iterator(end), queue_.nodes.rend());
  queue_.nodes.erase(queue_.nodes.begin(), end);
  lane.size.store(lane.size.load(std::memory_order_relaxed) + lane.oldest.size(), std::memory_order_relaxed);
  queue_.size.store(queue_.nodes.size(), std::memory_order_relaxed);
  for (const NodeId id : lane.oldest) __builtin_prefetch(&node_at(store_, id));
}

inline NodeId Waiting::take_oldest(Lane& lane) {
  NodeId id = NodeId::none;
  if (!lane.urgent.empty()) {
    id = lane.urgent.front();
    lane.urgent.pop_front();
    return id;
  }
  if (lane.oldest.empty()) fetch_oldest(lane);
  if (lane.oldest.empty()) return id;
  id = lane.oldest.back();
  lane.oldest.pop_back();
  if (!lane.oldest.empty()) {
    __builtin_prefetch(store_.key(state_of(store_, lane.oldest.back())) - 2);
    __builtin_prefetch(store_.entries(node_at(store_, lane.oldest.back()).zone));
  }
  return id;
}

inline NodeId Waiting::take_least(Lane& lane) {
  if (lane.heap.size() == 0) return NodeId::none;
  const NodeId id = lane.heap.front().node;
  with_order([&](auto later) { lane.heap.pop(later); });
  if (lane.heap.size() > 0) __builtin_prefetch(&node_at(store_, lane.heap.front().node));
  return id;
}

NodeId Waiting::take(Lane& lane) {
  if (lane.size.load(std::memory_order_relaxed) == 0 && queue_.size.load(std::memory_order_relaxed) == 0)
    return NodeId::none;
  const SpinLock::Guard guard(lane.lock, store_.concurrent);
  const NodeId id = is_breadth_first_ ? take_oldest(lane) : take_least(lane);
  if (id != NodeId::none) lane.size.store(lane.size.load(std::memory_order_relaxed) - 1, std::memory_order_relaxed);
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
  return queue_.size.load(std::memory_order_relaxed) == 0 &&
         std::ranges::all_of(lanes_, [](const Lane& lane) { return lane.size.load(std::memory_order_relaxed) == 0; });
}

void Waiting::set_breadth_first(bool is_breadth_first) {
  if (is_breadth_first == is_breadth_first_) return;
  assert(!store_.concurrent && strategy_.priority == Strategy::Priority::automatic);
  std::deque<NodeId> all;
  for (NodeId id = pop(0); id != NodeId::none; id = pop(0)) all.push_back(id);
  for (Lane& lane : lanes_) lane.heap = {};
  is_breadth_first_ = is_breadth_first;
  for (const NodeId id : all) push(0, id, store_.clocks(state_of(store_, id)), 0, false);
}

}  // namespace lazyta::checker
