#include "semantics/code/cuts.hpp"

#include <algorithm>
#include <map>
#include <string>

#include "frontend/network/traversal.hpp"

namespace lazyta::semantics {

Differences find_cuts(const Program& program, const ClockConstants& constants, const frontend::Query* query) {
  std::vector<Difference> all;
  std::map<std::pair<ClockId, ClockId>, std::size_t> indices;
  std::size_t cut_count = 0;
  bool drift = false;
  const auto add = [&](ClockId left, ClockId right, Atom::Relation relation, const Range& values,
                       frontend::Place place) {
    program.stop.check();
    if (left == right) return;
    drift = drift || program.clocks[left].may_stop || program.clocks[right].may_stop;
    const auto [entry, fresh] = indices.try_emplace(std::minmax(left, right), all.size());
    if (fresh) all.push_back({std::min(left, right), std::max(left, right)});
    std::vector<Difference::Cut>& cuts = all[entry->second].cuts;
    values.for_each([&](std::int64_t constant) {
      if (++cut_count > max_difference_cuts) {
        throw Fault(
            Fault::Kind::limit, place,
            "Clock differences are compared with more values than the limit of " + std::to_string(max_difference_cuts));
      }
      cuts.push_back(Threshold(left, right, relation, constant).cut);
    });
  };

  std::int64_t largest = 0;
  for_each_comparison(program.network, query, [&](const frontend::ClockComparison& comparison, frontend::Place place) {
    program.stop.check();
    const Range values = constants.of(comparison.bound);
    if (values.empty()) return;
    largest = std::max({largest, values.max, comparison.right == frontend::no_expr ? 0 : -values.min});
    if (comparison.right == frontend::no_expr) return;
    program.ranges.clocks(comparison.left).for_each([&](ClockId left) {
      program.ranges.clocks(comparison.right).for_each([&](ClockId right) {
        add(left, right, relation_of(comparison), values, place);
      });
    });
  });
  for (Difference& difference : all) {
    std::ranges::sort(difference.cuts);
    difference.cuts.erase(std::unique(difference.cuts.begin(), difference.cuts.end()), difference.cuts.end());
  }
  // The sum of the precision and a cut must be a clock constant too.
  const auto precision = static_cast<std::int32_t>(std::min(largest, max_clock_constant - largest));
  return Differences(std::move(all), drift ? std::optional(precision) : std::nullopt);
}

}  // namespace lazyta::semantics
