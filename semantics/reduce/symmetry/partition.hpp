// Disjoint sets of numbers (union-find).
#pragma once

#include <cstdint>
#include <vector>

namespace lazyta::semantics {

class Partition {
 public:
  /// A new number, in a set of its own.
  std::uint32_t add() { return parents_.emplace_back(parents_.size()); }
  /// The number that stands for its set.
  std::uint32_t find(std::uint32_t item) {
    while (parents_[item] != item) item = parents_[item] = parents_[parents_[item]];
    return item;
  }
  /// The first's set takes in the second's.
  void unite(std::uint32_t first, std::uint32_t second) { parents_[find(second)] = find(first); }

 private:
  std::vector<std::uint32_t> parents_;
};

}  // namespace lazyta::semantics
