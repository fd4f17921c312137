#include "oracle/grid.hpp"

#include "oracle/evaluation.hpp"

namespace lazyta::oracle {

bool Grid::holds(const Valuation& now, int clock, int minus, Relation relation, int bound) const {
  return related(now.halves[clock] - (minus == none ? 0 : now.halves[minus]), relation, bound * unit_);
}

void Grid::assign(Valuation& now, int clock, int value) const {
  now.halves[clock] = static_cast<std::uint8_t>(std::min(value * unit_, above_ceiling(clock)));
}

std::optional<Valuation> Grid::later(Valuation now, ClockSet stopped) const {
  // A difference with a stopwatch can come back from any value, so its clocks stay exact and the run is cut instead.
  constexpr int leeway = 6;
  for (int x = 0; x < clock_count; ++x) {
    if (stopped[x]) continue;
    if (in_difference[x] && now.halves[x] == (ceiling(x) + leeway) * unit_) return std::nullopt;
    if (in_difference[x] || now.halves[x] < above_ceiling(x)) ++now.halves[x];
  }
  now.off_grid = !now.off_grid;
  return now;
}

}  // namespace lazyta::oracle
