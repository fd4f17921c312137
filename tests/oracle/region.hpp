// Alur and Dill's regions: classes of clock valuations that no guard, invariant or query can tell apart.
#pragma once

#include "oracle/time.hpp"

namespace lazyta::oracle {

class Regions final : public Time {
 public:
  /// The `watched` clock keeps its fractional part above its ceiling, where it alternates between one and two halves
  /// more than the ceiling. A path then shows its exact value. The number after the last clock is the total time.
  explicit Regions(int clocks, int watched = none) : Time(std::max(clocks, watched + 1)) { watch(watched, 0); }

  [[nodiscard]] bool has_stopwatches() const override { return false; }
  [[nodiscard]] bool holds(const Valuation& now, int clock, int minus, Relation relation, int bound) const override;
  void assign(Valuation& now, int clock, int value) const override;
  [[nodiscard]] std::optional<Valuation> later(Valuation now, ClockSet stopped) const override;

 private:
  [[nodiscard]] bool matters(const Valuation& now, int clock) const;
  void renumber(Valuation& now) const;
};

}  // namespace lazyta::oracle
