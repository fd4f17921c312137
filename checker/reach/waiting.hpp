// The waiting list, the paper's W: the nodes that are neither expanded nor covered, in the strategy's order.
//
// Each thread has its own lane, and takes from the others when that is empty. A node that has stopped waiting is not
// taken out; whoever pops it finds out from its status.
#pragma once

#include <atomic>
#include <vector>

#include "checker/reach/heap.hpp"
#include "checker/reach/node.hpp"
#include "checker/reach/strategy.hpp"

namespace lazyta::checker {

class Waiting {
 public:
  Waiting(const Store& store, const Strategy& strategy);

  void push(unsigned lane, NodeId id, const StateClocks& clocks, std::uint32_t depth);
  /// There is none if all lanes are empty.
  NodeId pop(unsigned lane);
  [[nodiscard]] bool empty() const;

 private:
  /// The least key goes first, and then the least age.
  struct Entry {
    std::uint64_t key;
    std::uint32_t age;
    NodeId node;
  };
  struct alignas(64) Lane {
    SpinLock lock;
    std::atomic<std::size_t> size = 0;
    std::uint32_t pushes = 0;
    Heap<Entry> heap;
  };

  [[nodiscard]] std::uint64_t key_of(NodeId id, const StateClocks& clocks, std::uint32_t depth) const;
  template <class Use>
  void with_order(const Use& use) const;
  [[nodiscard]] bool later_by_ranks(const Entry& a, const Entry& b) const;
  NodeId take(Lane& lane);

  const Store& store_;
  const Strategy& strategy_;
  bool has_long_ranks_;  ///< A key holds only the first of the location ranks, so the rest breaks ties.
  std::vector<Lane> lanes_;
};

}  // namespace lazyta::checker
