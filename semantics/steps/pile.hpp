// Short lists of plain values for the inner loop. Unlike a vector, it appends several with one check and no call, and
// what it holds never moves.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

namespace lazyta::semantics {

template <class Item>
class Pile {
 public:
  Pile() = default;
  Pile(const Pile&) = delete;
  Pile& operator=(const Pile&) = delete;

  /// Makes room for `count` more, with any content.
  [[gnu::always_inline]] std::span<Item> grow(std::size_t count) {
    if (count > static_cast<std::size_t>(end_ - next_)) [[unlikely]]
      add_chunk(count);
    return {std::exchange(next_, next_ + count), count};
  }

  [[gnu::always_inline]] std::span<Item> append(std::span<const Item> more) {
    if (more.empty()) return {};
    const std::span<Item> added = grow(more.size());
    // Most lists have a few items, for which a call of memmove costs more than copying both ends.
    const auto copy_ends = [&]<std::size_t Count>() __attribute__((always_inline)) {
      std::copy_n(more.begin(), Count, added.begin());
      std::copy_n(more.end() - Count, Count, added.end() - Count);
    };
    if (more.size() <= 2) {
      copy_ends.template operator()<1>();
    } else if (more.size() <= 4) {
      copy_ends.template operator()<2>();
    } else if (sizeof(Item) <= 4 && more.size() <= 8) {
      copy_ends.template operator()<4>();
    } else {
      std::copy(more.begin(), more.end(), added.begin());
    }
    return added;
  }

  void clear() {
    if (!outgrown_.empty()) [[unlikely]]
      outgrown_.clear();
    next_ = chunk_.data();
  }

 private:
  [[gnu::noinline]] void add_chunk(std::size_t count) {
    const std::size_t size = 2 * (chunk_.size() + count);
    outgrown_.push_back(std::exchange(chunk_, std::vector<Item>(size)));
    next_ = chunk_.data();
    end_ = next_ + size;
  }

  std::vector<Item> chunk_;
  Item* next_ = nullptr;
  Item* end_ = nullptr;
  std::vector<std::vector<Item>> outgrown_;
};

}  // namespace lazyta::semantics
