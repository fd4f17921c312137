// The nodes still to be expanded, least key first and then oldest first. Each thread has its own lane, and takes from
// the others when that is empty.
#pragma once

#include <atomic>
#include <vector>

#include "checker/storage/store.hpp"

namespace lazyta::checker {

class Waiting {
 public:
  struct Entry {
    std::uint64_t key;
    std::uint32_t age;
    NodeId node;
  };

  /// `by_locations`: keys hold only the first 63 bits of the location ranks, so ties go to the rest.
  Waiting(const Store& store, const Arena<4>& nodes, unsigned lanes, bool by_locations, bool newest_first);

  void push(unsigned lane, std::uint64_t key, NodeId node);
  /// False if all lanes are empty.
  bool pop(unsigned lane, Entry& entry);
  [[nodiscard]] bool empty() const;

 private:
  struct alignas(64) Lane {
    SpinLock lock;
    std::atomic<std::size_t> size = 0;
    std::uint32_t pushes = 0;
    std::vector<Entry> heap;
  };

  [[nodiscard]] bool later(const Entry& a, const Entry& b) const;
  [[nodiscard]] bool later_by_ranks(const Entry& a, const Entry& b) const;
  bool take(Lane& lane, Entry& entry);

  const Store& store_;
  const Arena<4>& nodes_;           ///< Each starts with its state.
  std::size_t long_location_bits_;  ///< 0 if the keys decide.
  bool newest_first_;
  std::vector<Lane> lanes_;
};

}  // namespace lazyta::checker
