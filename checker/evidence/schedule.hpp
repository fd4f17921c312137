// The earliest instants that satisfy a system of difference constraints, as exact decimals.
#pragma once

#include <cstdint>
#include <vector>

#include "zones/bound.hpp"

namespace lazyta::checker {

class Schedule {
 public:
  using Instant = std::uint32_t;  ///< Instant 0 is at time 0.

  struct Solution {
    std::int64_t ticks_per_unit = 1;  ///< A power of ten.
    std::vector<std::int64_t> ticks;
  };

  /// A new instant, no earlier than the last.
  Instant add_instant();
  /// `left - right` is within `bound`.
  void require(Instant left, Instant right, zones::Bound bound);

  /// Every instant is less than one unit after its infimum, and at it if that can be. The system must have a solution.
  [[nodiscard]] Solution solve() const;

 private:
  struct Push {
    Instant instant;
    zones::Bound bound;
  };
  std::vector<std::vector<Push>> pushes_{1};  ///< For each instant, those that may not be much earlier than it.
};

}  // namespace lazyta::checker
