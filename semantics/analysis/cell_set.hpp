// A set of memory cells, as a few intervals. It may hold more cells than were added, never fewer.
#pragma once

#include <algorithm>
#include <vector>

#include "frontend/network/expression.hpp"

namespace lazyta::semantics {

class CellSet {
 public:
  using Address = frontend::Address;
  struct Interval {
    Address first;
    Address last;

    auto operator<=>(const Interval&) const = default;
  };

  /// These two return whether the set has grown.
  bool add(Interval more) {
    const auto begin = std::ranges::lower_bound(intervals_, more.first, {}, [](Interval at) { return at.last + 1; });
    if (begin != intervals_.end() && begin->first <= more.first && more.last <= begin->last) return false;
    auto end = begin;
    for (; end != intervals_.end() && end->first <= more.last + 1; ++end)
      more = {std::min(more.first, end->first), std::max(more.last, end->last)};
    intervals_.insert(intervals_.erase(begin, end), more);
    if (intervals_.size() > most_intervals) intervals_ = {{intervals_.front().first, intervals_.back().last}};
    return true;
  }
  bool add(const CellSet& other) {
    bool grown = false;
    for (const Interval& interval : other.intervals_) grown |= add(interval);
    return grown;
  }

  [[nodiscard]] const std::vector<Interval>& intervals() const { return intervals_; }
  [[nodiscard]] bool empty() const { return intervals_.empty(); }
  [[nodiscard]] bool contains(Address cell) const {
    const auto found = std::ranges::lower_bound(intervals_, cell, {}, &Interval::last);
    return found != intervals_.end() && found->first <= cell;
  }

 private:
  /// Beyond this many the gaps are given up, which bounds the cost of every operation.
  static constexpr std::size_t most_intervals = 256;

  std::vector<Interval> intervals_;  ///< Ascending; they do not touch.
};

}  // namespace lazyta::semantics
