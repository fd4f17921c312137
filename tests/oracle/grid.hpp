// Discrete time: actions are taken only at multiples of a step. Each such run is a real one, also with stopwatches.
#pragma once

#include "oracle/time.hpp"

namespace lazyta::oracle {

/// No comparison changes its truth between two points of the grid, so the midpoint stands for all that lies between.
class Grid final : public Time {
 public:
  /// There are at most 4 `steps` in a unit of time. The value of the `watched` clock is exact up to `horizon`.
  Grid(int clocks, int steps, int watched = none, int horizon = 0) : Time(clocks), unit_(2 * steps) {
    watch(watched, horizon);
  }

  [[nodiscard]] bool has_stopwatches() const override { return true; }
  [[nodiscard]] bool holds(const Valuation& now, int clock, int minus, Relation relation, int bound) const override;
  void assign(Valuation& now, int clock, int value) const override;
  [[nodiscard]] std::optional<Valuation> later(Valuation now, ClockSet stopped) const override;

 private:
  [[nodiscard]] int above_ceiling(int clock) const { return ceiling(clock) * unit_ + 1; }

  int unit_;  ///< In half steps.
};

}  // namespace lazyta::oracle
