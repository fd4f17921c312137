// By Herbreteau, Srivathsan and Walukiewicz (CAV 2010), only two things keep time from diverging on a loop that can be
// repeated: a clock that is bounded on it but never assigned, and tests that no time has passed since an assignment.
#include "checker/evidence/zeno.hpp"

#include <algorithm>
#include <map>

namespace lazyta::checker {

bool is_zeno(const Path& path) {
  struct Assigned {
    std::size_t visit;
    std::int32_t value;
  };
  const std::span<const Path::Visit> loop(&path.visits[path.loop_start], &path.visits.back());
  std::map<ClockId, Assigned> assigned;
  std::vector<std::size_t> instant_since(2 * loop.size());  // By visit: no time passes from that visit up to this one.

  // In the second round, each clock that the loop assigns has been assigned.
  for (std::size_t index = 0; index < 2 * loop.size(); ++index) {
    const Path::Visit& visit = loop[index % loop.size()];
    instant_since[index] = visit.may_delay ? index + 1 : index;
    for (const zones::Conjunction* const bounds : {&visit.invariant, &visit.waypoints.back()}) {
      if (visit.is_one_case && bounds != &visit.invariant) continue;
      for (const auto& [clock, subtracted, bound] : *bounds) {
        if (subtracted != 0 || index < loop.size()) continue;
        const auto last = assigned.find(clock);
        if (last == assigned.end()) return true;
        if (bound <= zones::at_most(last->second.value))
          instant_since[index] = std::min(instant_since[index], last->second.visit + 1);
      }
    }
    for (const auto& [clock, value] : visit.assignments) assigned[clock] = {index, value};
  }

  std::vector<bool> is_instant(loop.size());
  for (std::size_t index = instant_since.size(), since = index; index-- > 0;) {
    since = std::min(since, instant_since[index]);
    if (since <= index) is_instant[index % loop.size()] = true;
  }
  return std::ranges::count(is_instant, false) == 0;
}

}  // namespace lazyta::checker
