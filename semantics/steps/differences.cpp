#include "semantics/steps/differences.hpp"

#include <algorithm>
#include <cassert>

namespace lazyta::semantics {

Threshold::Threshold(ClockId left, ClockId right, Atom::Relation relation, std::int64_t constant)
    : under(Atom{left, relation}.upper() == (left < right)),
      cut(2 * (left < right ? constant : -constant) + (Atom{left, relation}.strict() == under ? 0 : 1)) {}

std::uint32_t Difference::side_of(std::int64_t value) const {
  return std::ranges::lower_bound(cuts, 2 * value + 1) - cuts.begin();
}

Atom Difference::under(std::uint32_t cut, const Assignment& assigned) const {
  using Relation = Atom::Relation;
  assert(cut < cuts.size() && (assigned.clock == left || assigned.clock == right));
  const std::int64_t threshold = cuts[cut] >> 1;
  const bool weak = (cuts[cut] & 1) != 0;
  if (assigned.clock == left) {
    return {right, weak ? Relation::greater_equal : Relation::greater,
            static_cast<std::int32_t>(assigned.value - threshold)};
  }
  return {left, weak ? Relation::less_equal : Relation::less, static_cast<std::int32_t>(assigned.value + threshold)};
}

Differences::Differences(std::vector<Difference> all, std::optional<std::int32_t> drift_precision)
    : all_(std::move(all)), drift_precision_(drift_precision) {
  for (std::uint32_t index = 0; index < all_.size(); ++index) {
    assert(all_[index].left < all_[index].right && std::ranges::is_sorted(all_[index].cuts));
    indices_.try_emplace({all_[index].left, all_[index].right}, index);
  }
}

Differences Differences::as_atoms() {
  Differences none(std::vector<Difference>{});
  none.are_atoms_ = true;
  return none;
}

std::vector<std::int32_t> Differences::first_sides(const frontend::Network& network) const {
  const auto start = [&](ClockId clock) -> std::int64_t { return network.clocks[clock - 1].start; };
  std::vector<std::int32_t> sides;
  sides.reserve(all_.size());
  for (const Difference& difference : all_)
    sides.push_back(static_cast<std::int32_t>(difference.side_of(start(difference.left) - start(difference.right))));
  return sides;
}

std::optional<bool> Differences::holds(ClockId left, ClockId right, Atom::Relation relation, std::int32_t constant,
                                       std::span<const std::int32_t> sides) const {
  assert(left != right && sides.size() == all_.size());
  const Threshold threshold(left, right, relation, constant);
  const auto index = indices_.find(std::minmax(left, right));
  if (index == indices_.end()) return std::nullopt;
  const std::vector<Difference::Cut>& cuts = all_[index->second].cuts;
  const auto side = static_cast<std::size_t>(sides[index->second]);
  if (side < cuts.size() && cuts[side] <= threshold.cut) return threshold.under;
  if (side > 0 && cuts[side - 1] >= threshold.cut) return !threshold.under;
  return std::nullopt;
}

}  // namespace lazyta::semantics
