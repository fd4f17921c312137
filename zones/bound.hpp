// A bound on a difference of clocks is one integer: (<, c) is 2c and (<=, c) is 2c + 1. A tighter bound is smaller.
#pragma once

#include <cstdint>

namespace lazyta::zones {

using ClockId = std::uint32_t;  ///< Clock 0 is always zero.
using Bound = std::int64_t;

/// Far enough from the ends of the type that sums of a few bounds cannot overflow.
inline constexpr Bound infinity = Bound{1} << 60;

constexpr Bound below(std::int64_t constant) { return 2 * constant; }
constexpr Bound at_most(std::int64_t constant) { return 2 * constant + 1; }
constexpr std::int64_t constant_of(Bound bound) { return bound >> 1; }
constexpr bool is_strict(Bound bound) { return (bound & 1) == 0; }
/// Also false for a sum of `infinity` and a few finite bounds.
constexpr bool is_finite(Bound bound) { return bound < infinity / 2; }
/// The sum is strict if either bound is.
constexpr Bound plus(Bound a, Bound b) { return a + b - ((a | b) & 1); }

/// `left - right` is within `bound`.
struct Constraint {
  ClockId left = 0;
  ClockId right = 0;
  Bound bound = infinity;

  [[nodiscard]] constexpr Constraint negated() const { return {right, left, 1 - bound}; }
};

}  // namespace lazyta::zones
