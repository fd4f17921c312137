// A stack of plain values for the inner loop. Unlike a vector, it appends several with one check and no call.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace lazyta::semantics {

/// Part of a pile that may still move.
struct Slice {
  std::uint32_t start = 0;
  std::uint32_t size = 0;
};

template <class Item>
class Pile {
 public:
  /// Makes room for `count` more, with any content.
  Slice grow(std::size_t count) {
    if (size_ + count > capacity_) [[unlikely]] {
      capacity_ = 2 * (size_ + count);
      items_.resize(capacity_);
    }
    const Slice added{static_cast<std::uint32_t>(size_), static_cast<std::uint32_t>(count)};
    size_ += count;
    return added;
  }

  Slice append(std::span<const Item> more) {
    const Slice added = grow(more.size());
    Item* const first = items_.data() + added.start;
    // Most lists have an item or two, for which a call of memmove costs more than the copy.
    if (more.size() == 1 || more.size() == 2) {
      first[0] = more.front();
      first[more.size() - 1] = more.back();
    } else if (!more.empty()) {
      std::copy(more.begin(), more.end(), first);
    }
    return added;
  }

  void clear() { size_ = 0; }
  [[nodiscard]] std::span<Item> operator[](Slice slice) { return {items_.data() + slice.start, slice.size}; }
  [[nodiscard]] std::span<const Item> operator[](Slice slice) const {
    return {items_.data() + slice.start, slice.size};
  }

 private:
  std::vector<Item> items_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace lazyta::semantics
