#include "checker/evidence/schedule.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <queue>
#include <stdexcept>
#include <tuple>

#include "checker/platform/budget.hpp"

namespace lazyta::checker {

Schedule::Instant Schedule::add_instant() {
  const auto instant = static_cast<Instant>(pushes_.size());
  pushes_.emplace_back();
  require(instant - 1, instant, zones::at_most(0));
  return instant;
}

void Schedule::require(Instant left, Instant right, zones::Bound bound) { pushes_[left].push_back({right, bound}); }

/// Longest paths from instant 0, where a strict bound adds an infinitesimal. Earlier instants settle first, so the work
/// stays local in a long run.
Schedule::Solution Schedule::solve() const {
  struct Time {
    std::int64_t units = 0;
    std::int64_t infinitesimals = 0;
  };
  std::vector<Time> times(pushes_.size());
  std::vector<bool> queued(pushes_.size(), true);
  std::priority_queue<Instant, std::vector<Instant>, std::greater<>> queue;
  for (Instant instant = 0; instant < pushes_.size(); ++instant) queue.push(instant);
  std::int64_t most_infinitesimals = 0;
  while (!queue.empty()) {
    const Instant from = queue.top();
    queue.pop();
    queued[from] = false;
    for (const auto& [instant, bound] : pushes_[from]) {
      const Time least{times[from].units - zones::constant_of(bound),
                       times[from].infinitesimals + (zones::is_strict(bound) ? 1 : 0)};
      if (std::tie(least.units, least.infinitesimals) <= std::tie(times[instant].units, times[instant].infinitesimals))
        continue;
      if (instant == 0 || least.infinitesimals > std::ssize(times)) throw std::logic_error("a path has no run");
      times[instant] = least;
      most_infinitesimals = std::max(most_infinitesimals, least.infinitesimals);
      if (!queued[instant]) queue.push(instant);
      queued[instant] = true;
    }
  }

  // An infinitesimal is 0.5, 0.1, 0.01, ...: the first of which all together are less than one unit.
  Solution solution;
  while (solution.ticks_per_unit <= most_infinitesimals) solution.ticks_per_unit *= 10;
  const std::int64_t infinitesimal = most_infinitesimals == 1 ? 5 : 1;
  if (times.back().units + semantics::max_clock_constant >=
      std::numeric_limits<std::int64_t>::max() / solution.ticks_per_unit) {
    throw LimitReached("The times in the trace do not fit in 64 bits");
  }
  for (const Time& time : times)
    solution.ticks.push_back(time.units * solution.ticks_per_unit + time.infinitesimals * infinitesimal);
  return solution;
}

}  // namespace lazyta::checker
