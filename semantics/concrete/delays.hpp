// In one concrete state, each clock comparison holds for an interval of delays.
#pragma once

#include <algorithm>
#include <cassert>

#include "internal/decimal.hpp"
#include "semantics/steps/step.hpp"

namespace lazyta::semantics {

/// A clock, or the difference of two. After a delay d its value is `ticks + rate * d`.
struct ClockValue {
  WideTicks ticks = 0;
  int rate = 0;

  ClockValue operator-(const ClockValue& other) const { return {ticks - other.ticks, rate - other.rate}; }
};

/// An interval of delays. Position 2k is exactly k ticks and 2k + 1 is all between k and k + 1, so that strict and weak
/// ends compare as plain integers.
struct Delays {
  static constexpr WideTicks endless = WideTicks{1} << 126;

  WideTicks first = 0;
  WideTicks last = endless;

  /// Those after which `value relation bound` holds. The bound is in ticks.
  [[nodiscard]] static Delays where(ClockValue value, Atom::Relation relation, WideTicks bound) {
    assert(value.rate >= -1 && value.rate <= 1);
    // The comparison is  rate * delay <= room,  or <.
    const Atom form{.relation = relation};
    const int rate = form.upper() ? value.rate : -value.rate;
    const WideTicks room = form.upper() ? bound - value.ticks : value.ticks - bound;
    const WideTicks limit = 2 * room - (form.strict() ? 1 : 0);
    if (rate < 0) return {.first = std::max<WideTicks>(-limit, 0)};
    return {.last = rate == 0 && limit >= 0 ? endless : limit};
  }

  [[nodiscard]] bool empty() const { return first > last; }
  [[nodiscard]] bool contains(WideTicks ticks) const { return first <= 2 * ticks && 2 * ticks <= last; }
  /// The least and the greatest whole number of ticks in it. If there is none, the first is above the second.
  [[nodiscard]] WideTicks earliest() const { return (first + 1) >> 1; }
  [[nodiscard]] WideTicks latest() const { return last >> 1; }
  [[nodiscard]] bool has_whole_tick() const { return earliest() <= latest(); }
  void intersect(const Delays& other) {
    first = std::max(first, other.first);
    last = std::min(last, other.last);
  }
  bool operator==(const Delays&) const = default;
};

}  // namespace lazyta::semantics
