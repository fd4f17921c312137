#include "checker/reach/waiting.hpp"

#include <algorithm>

namespace lazyta::checker {

Waiting::Waiting(const Store& store, const Arena<4>& nodes, unsigned lanes, bool by_locations, bool newest_first)
    : store_(store),
      nodes_(nodes),
      long_location_bits_(by_locations && store.product.codec.location_bits() > most_leading_bits
                              ? store.product.codec.location_bits()
                              : 0),
      newest_first_(newest_first),
      lanes_(lanes) {}

[[gnu::always_inline]] inline bool Waiting::later(const Entry& a, const Entry& b) const {
  if (long_location_bits_ != 0 && a.key == b.key) [[unlikely]]
    return later_by_ranks(a, b);
  return (a.key > b.key) | ((a.key == b.key) & (a.age > b.age));
}

bool Waiting::later_by_ranks(const Entry& a, const Entry& b) const {
  for (std::size_t bit = 32; bit < long_location_bits_; bit += 32) {
    const std::size_t spare = bit + 32 - std::min(bit + 32, long_location_bits_);
    const Word first = store_.words(*nodes_.at<StateId>(a.node))[bit / 32] >> spare;
    const Word second = store_.words(*nodes_.at<StateId>(b.node))[bit / 32] >> spare;
    if (first != second) return first > second;
  }
  return a.age > b.age;
}

void Waiting::push(unsigned lane, std::uint64_t key, NodeId node) {
  Lane& own = lanes_[lane];
  const SpinLock::Guard guard(own.lock, store_.concurrent);
  own.heap.push_back({key, newest_first_ ? --own.pushes : ++own.pushes, node});
  std::push_heap(own.heap.begin(), own.heap.end(), [this](const Entry& a, const Entry& b) { return later(a, b); });
  own.size.store(own.heap.size(), std::memory_order_relaxed);
}

bool Waiting::take(Lane& lane, Entry& entry) {
  if (lane.size.load(std::memory_order_relaxed) == 0) return false;
  const SpinLock::Guard guard(lane.lock, store_.concurrent);
  if (lane.heap.empty()) return false;
  std::pop_heap(lane.heap.begin(), lane.heap.end(), [this](const Entry& a, const Entry& b) { return later(a, b); });
  entry = lane.heap.back();
  lane.heap.pop_back();
  if (!lane.heap.empty()) __builtin_prefetch(nodes_.at(lane.heap.front().node));
  lane.size.store(lane.heap.size(), std::memory_order_relaxed);
  return true;
}

bool Waiting::pop(unsigned lane, Entry& entry) {
  for (std::size_t offset = 0; offset < lanes_.size(); ++offset) {
    if (take(lanes_[lane], entry)) return true;
    if (++lane == lanes_.size()) lane = 0;
  }
  return false;
}

bool Waiting::empty() const {
  return std::ranges::all_of(lanes_, [](const Lane& lane) { return lane.size.load(std::memory_order_relaxed) == 0; });
}

}  // namespace lazyta::checker
