// The waiting list, the paper's W: the nodes that are neither expanded nor covered, in the strategy's order.
//
// Each thread has its own lane, and takes from the others when that is empty. In a breadth-first search the lanes hold
// only a batch at each end of one common queue, so that no thread gets far ahead. A node that has stopped waiting is
// not taken out; whoever pops it finds out from its status.
#pragma once

#include <atomic>
#include <deque>
#include <vector>

#include "checker/reach/heap.hpp"
#include "checker/reach/node.hpp"
#include "checker/reach/strategy.hpp"

namespace lazyta::checker {

class Waiting {
 public:
  Waiting(const Store& store, const Strategy& strategy);

  /// A node is urgent if it has replaced an expanded one, whose successors it should overtake.
  void push(unsigned lane, NodeId id, const StateClocks& clocks, std::uint32_t depth, bool is_urgent);
  /// There is none if no node is waiting.
  NodeId pop(unsigned lane);
  [[nodiscard]] bool empty() const;

  [[nodiscard]] bool is_breadth_first() const { return is_breadth_first_; }
  /// While no thread runs.
  void set_breadth_first(bool is_breadth_first);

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

    std::deque<NodeId> urgent;
    std::vector<NodeId> oldest;  ///< The last goes first.
    std::vector<NodeId> newest;
  };
  struct alignas(64) Queue {
    SpinLock lock;
    std::atomic<std::size_t> size = 0;
    std::deque<NodeId> nodes;
  };

  [[nodiscard]] bool is_universal(NodeId id, const StateClocks& clocks) const;
  [[nodiscard]] std::uint64_t key_of(NodeId id, const StateClocks& clocks, std::uint32_t depth) const;
  template <class Use>
  void with_order(const Use& use) const;
  [[nodiscard]] bool later_by_ranks(const Entry& a, const Entry& b) const;
  NodeId take(Lane& lane);
  NodeId take_least(Lane& lane);
  NodeId take_oldest(Lane& lane);
  void pass_on_newest(Lane& lane);
  void fetch_oldest(Lane& lane);

  const Store& store_;
  const Strategy& strategy_;
  bool has_long_ranks_;  ///< A key holds only the first of the location ranks, so the rest breaks ties.
  bool is_breadth_first_;
  std::vector<Lane> lanes_;
  Queue queue_;  ///< Its lock is taken after a lane's.
};

}  // namespace lazyta::checker
