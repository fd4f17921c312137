// A heap in which an entry's four children share one cache line. The standard one is binary, and takes twice the
// steps, each with a miss of its own.
#pragma once

#include <array>
#include <cassert>
#include <cstddef>
#include <vector>

namespace lazyta::checker {

/// `later` must be the same strict order in every call.
template <class Entry>
class Heap {
 public:
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const Entry& front() const { return families_[0].children.back(); }

  template <class Later>
  void push(const Entry& entry, const Later& later) {
    if ((root + size_) / arity == families_.size()) families_.emplace_back();
    rise(root + size_++, entry, later);
  }

  /// The hole goes all the way down first, since the last entry, which fills it, seldom belongs far up.
  template <class Later>
  void pop(const Later& later) {
    assert(size_ > 0);
    const std::size_t end = root + --size_;
    std::size_t hole = root;
    for (std::size_t first = first_child(hole); first < end; first = first_child(hole)) {
      const std::size_t grandchildren = first_child(first) / arity;
      for (std::size_t child = 0; child < arity && grandchildren + arity <= families_.size(); ++child)
        __builtin_prefetch(&families_[grandchildren + child]);
      const auto earlier_of = [&](std::size_t a, std::size_t b) { return later(at(a), at(b)) ? b : a; };
      std::size_t earliest = first;
      if (first + arity <= end) {
        earliest = earlier_of(first + later(at(first), at(first + 1)), first + 2 + later(at(first + 2), at(first + 3)));
      } else {
        for (std::size_t child = first + 1; child < end; ++child) earliest = earlier_of(earliest, child);
      }
      at(hole) = at(earliest);
      hole = earliest;
    }
    if (size_ > 0) rise(hole, Entry(at(end)), later);
  }

 private:
  static constexpr std::size_t arity = 4;
  static constexpr std::size_t root = arity - 1;
  struct alignas(arity * sizeof(Entry)) Family {
    std::array<Entry, arity> children;
  };

  static std::size_t first_child(std::size_t place) { return (place - root + 1) * arity; }
  static std::size_t parent(std::size_t place) { return place / arity + root - 1; }
  Entry& at(std::size_t place) { return families_[place / arity].children[place % arity]; }

  template <class Later>
  void rise(std::size_t hole, const Entry& entry, const Later& later) {
    for (; hole != root && later(at(parent(hole)), entry); hole = parent(hole)) at(hole) = at(parent(hole));
    at(hole) = entry;
  }

  std::vector<Family> families_;
  std::size_t size_ = 0;
};

}  // namespace lazyta::checker
