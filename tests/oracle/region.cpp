// How time and assignments act on regions.
#include "oracle/region.hpp"

#include <algorithm>

#include "oracle/evaluation.hpp"

namespace lazyta::oracle {

bool Regions::holds(const Valuation& now, int clock, int minus, Relation relation, int bound) const {
  return related(minus == none ? now.halves[clock] : now.difference[clock][minus], relation, 2 * bound);
}

bool Regions::matters(const Valuation& now, int clock) const {
  return clock == watched_clock || now.halves[clock] <= 2 * ceiling(clock);
}

void Regions::renumber(Valuation& now) const {
  std::array<bool, max_clocks + 2> used{};
  for (int x = 0; x < clock_count; ++x) {
    if (!matters(now, x) || now.halves[x] % 2 == 0) now.rank[x] = 0;
    used[now.rank[x]] = true;
  }
  for (std::int8_t& rank : now.rank) {
    rank = static_cast<std::int8_t>(std::count(used.begin() + 1, used.begin() + 1 + rank, true));
  }
}

std::optional<Valuation> Regions::later(Valuation now, ClockSet /*stopped*/) const {
  // Whole numbers become fractions first. If there are none, the largest fractions become whole.
  bool any_whole = false;
  for (int x = 0; x < clock_count; ++x) any_whole = any_whole || (matters(now, x) && now.rank[x] == 0);
  const int moving = any_whole ? 0 : *std::max_element(now.rank.begin(), now.rank.end());
  for (int x = 0; x < clock_count; ++x) {
    if (!matters(now, x)) continue;
    if (now.rank[x] == moving) ++now.halves[x];
    if (now.halves[x] == 2 * ceiling(x) + 3) now.halves[x] -= 2;
    ++now.rank[x];
  }
  renumber(now);
  return now;
}

void Regions::assign(Valuation& now, int clock, int value) const {
  now.halves[clock] = static_cast<std::uint8_t>(std::min(2 * value, 2 * ceiling(clock) + 1));
  renumber(now);
  const int limit = 2 * difference_ceiling + 1;
  for (int other = 0; other < clock_count; ++other) {
    if (!in_difference[clock] || !in_difference[other]) continue;
    const int halves = std::clamp(2 * value - now.halves[other], -limit, limit);
    now.difference[clock][other] = static_cast<std::int8_t>(halves);
    now.difference[other][clock] = static_cast<std::int8_t>(-halves);
  }
}

}  // namespace lazyta::oracle
