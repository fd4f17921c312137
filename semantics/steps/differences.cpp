#include "semantics/steps/differences.hpp"

#include <algorithm>
#include <string>

#include "semantics/analysis/traversal.hpp"

namespace lazyta::semantics {
namespace {

/// A comparison as a cut of the difference that has the lower-numbered clock first.
struct Threshold {
  Difference::Cut cut;
  bool under;

  Threshold(ClockId left, ClockId right, bool upper, bool strict, std::int64_t constant)
      : under(upper == (left < right)) {
    cut = 2 * (left < right ? constant : -constant) + (strict == under ? 0 : 1);
  }
};

}  // namespace

std::uint32_t Difference::side_of(std::int64_t value) const {
  return std::ranges::lower_bound(cuts, 2 * value + 1) - cuts.begin();
}

Atom Difference::under(std::uint32_t cut, const Assignment& assigned) const {
  using Relation = Atom::Relation;
  const std::int64_t threshold = cuts[cut] >> 1;
  const bool weak = (cuts[cut] & 1) != 0;
  if (assigned.clock == left) {
    return {right, weak ? Relation::greater_equal : Relation::greater,
            static_cast<std::int32_t>(assigned.value - threshold)};
  }
  return {left, weak ? Relation::less_equal : Relation::less, static_cast<std::int32_t>(assigned.value + threshold)};
}

Differences::Differences(const Program& program, const ClockConstants& constants, const frontend::Query* query) {
  std::int64_t largest = 0;
  for_each_comparison(program.network, query, [&](const frontend::ClockComparison& comparison, frontend::Place place) {
    program.stop.check();
    const Range values = constants.of(comparison.bound);
    if (values.empty()) return;
    largest = std::max({largest, values.max, comparison.right == frontend::no_expr ? 0 : -values.min});
    if (comparison.right != frontend::no_expr) add(program, comparison, values, place);
  });
  // Its sum with a cut must be a clock constant too.
  drift_precision_ = static_cast<std::int32_t>(std::min(largest, max_clock_constant - largest));
  for (Difference& difference : all_) {
    std::ranges::sort(difference.cuts);
    difference.cuts.erase(std::unique(difference.cuts.begin(), difference.cuts.end()), difference.cuts.end());
  }
}

Differences::Differences(std::vector<Difference> given) : all_(std::move(given)) {
  for (std::uint32_t index = 0; index < all_.size(); ++index)
    indices_.try_emplace({all_[index].left, all_[index].right}, index);
}

void Differences::add(const Program& program, const frontend::ClockComparison& comparison, const Range& constants,
                      frontend::Place place) {
  using frontend::Op;
  const bool upper = comparison.relation == Op::less || comparison.relation == Op::less_equal;
  const bool strict = comparison.relation == Op::less || comparison.relation == Op::greater;
  program.ranges.clocks(comparison.left).for_each([&](ClockId left) {
    program.ranges.clocks(comparison.right).for_each([&](ClockId right) {
      program.stop.check();
      if (left == right) return;
      drift_ = drift_ || program.clocks[left].may_stop || program.clocks[right].may_stop;
      const auto [entry, fresh] = indices_.try_emplace(std::minmax(left, right), all_.size());
      if (fresh) all_.push_back({std::min(left, right), std::max(left, right)});
      std::vector<Difference::Cut>& cuts = all_[entry->second].cuts;
      constants.for_each([&](std::int64_t constant) {
        if (++cut_count_ > max_difference_cuts) {
          throw Fault(Fault::Kind::limit, place,
                      "Clock differences are compared with more values than the limit of " +
                          std::to_string(max_difference_cuts));
        }
        cuts.push_back(Threshold(left, right, upper, strict, constant).cut);
      });
    });
  });
}

std::optional<bool> Differences::holds(ClockId left, ClockId right, Atom::Relation relation, std::int32_t constant,
                                       std::span<const std::int32_t> sides) const {
  const Atom atom{left, relation, constant};
  if (left == right) return atom.holds_at(0);
  const Threshold threshold(left, right, atom.upper(), atom.strict(), constant);
  const auto index = indices_.find(std::minmax(left, right));
  if (index == indices_.end()) return std::nullopt;
  const std::vector<Difference::Cut>& cuts = all_[index->second].cuts;
  const auto side = static_cast<std::size_t>(sides[index->second]);
  if (side < cuts.size() && cuts[side] <= threshold.cut) return threshold.under;
  if (side > 0 && cuts[side - 1] >= threshold.cut) return !threshold.under;
  return std::nullopt;
}

}  // namespace lazyta::semantics
