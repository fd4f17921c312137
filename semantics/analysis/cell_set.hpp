// Sets of memory cells, as intervals. The number of intervals is bounded, and with it the cost of every operation. So
// a set may have to err, and its type says to which side.
#pragma once

#include <algorithm>
#include <cassert>
#include <optional>
#include <vector>

#include "frontend/network/expression.hpp"
#include "internal/tuning.hpp"

namespace lazyta::semantics {

struct CellInterval {
  frontend::Address first;
  frontend::Address last;

  auto operator<=>(const CellInterval&) const = default;
};

enum class Approximation : std::uint8_t { over, under };

template <Approximation Side>
class BasicCellSet {
 public:
  using Address = frontend::Address;

  /// These two return false if the set had all the cells.
  bool add(CellInterval more) {
    assert(more.first <= more.last);
    const auto begin = std::ranges::lower_bound(intervals_, more.first, {}, [](auto at) { return at.last + 1; });
    if (begin != intervals_.end() && begin->first <= more.first && more.last <= begin->last) return false;
    auto end = begin;
    for (; end != intervals_.end() && end->first <= more.last + 1; ++end)
      more = {std::min(more.first, end->first), std::max(more.last, end->last)};
    if (Side == Approximation::under && begin == end && intervals_.size() == tuning::most_sure_intervals) return true;
    intervals_.insert(intervals_.erase(begin, end), more);
    if (Side == Approximation::over && intervals_.size() > tuning::most_possible_intervals)
      intervals_ = {{intervals_.front().first, intervals_.back().last}};
    return true;
  }
  bool add(const BasicCellSet& other) {
    bool grown = false;
    for (const CellInterval& interval : other.intervals_) grown |= add(interval);
    return grown;
  }

  [[nodiscard]] BasicCellSet intersection(const BasicCellSet& other) const {
    BasicCellSet common;
    for (const CellInterval& interval : intervals_)
      other.for_each_part(interval, [&](CellInterval part) { common.add(part); });
    return common;
  }
  /// What is taken away must err to the other side.
  template <Approximation Other>
  requires(Other != Side) [[nodiscard]] BasicCellSet without(const BasicCellSet<Other>& other) const {
    BasicCellSet rest;
    for (const CellInterval& interval : intervals_) {
      Address next = interval.first;
      other.for_each_part(interval, [&](CellInterval part) {
        if (next < part.first) rest.add({next, part.first - 1});
        next = part.last + 1;
      });
      if (next <= interval.last) rest.add({next, interval.last});
    }
    return rest;
  }

  [[nodiscard]] const std::vector<CellInterval>& intervals() const { return intervals_; }
  [[nodiscard]] bool empty() const { return intervals_.empty(); }
  [[nodiscard]] bool contains(Address cell) const {
    const auto found = std::ranges::lower_bound(intervals_, cell, {}, &CellInterval::last);
    return found != intervals_.end() && found->first <= cell;
  }
  bool operator==(const BasicCellSet&) const = default;

  /// Visits the cells in ascending order.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (const CellInterval& interval : intervals_) {
      for (Address cell = interval.first; cell <= interval.last; ++cell) visit(cell);
    }
  }
  /// Visits the intervals of the set, cut down to `window`.
  template <class Visit>
  void for_each_part(CellInterval window, const Visit& visit) const {
    auto next = std::ranges::lower_bound(intervals_, window.first, {}, &CellInterval::last);
    for (; next != intervals_.end() && next->first <= window.last; ++next)
      visit(CellInterval{std::max(next->first, window.first), std::min(next->last, window.last)});
  }

 private:
  std::vector<CellInterval> intervals_;  ///< Ascending; they do not touch.
};

/// May hold more cells than were added, never fewer.
using CellSet = BasicCellSet<Approximation::over>;
/// May hold fewer cells than were added, never more.
using SureCellSet = BasicCellSet<Approximation::under>;

/// Intersects many sets. `common` is absent until the first.
inline void keep_common(std::optional<SureCellSet>& common, const SureCellSet& cells) {
  common = common ? common->intersection(cells) : cells;
}

}  // namespace lazyta::semantics
