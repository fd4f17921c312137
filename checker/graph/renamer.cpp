#include "checker/graph/renamer.hpp"

#include <algorithm>

namespace lazyta::checker {

std::vector<ClockId> clock_sources(const semantics::Symmetry& symmetry, const SlotSource* renaming) {
  std::vector<ClockId> sources(symmetry.layout().network.clocks.size() + 2);
  for (ClockId clock = 0; clock < sources.size(); ++clock) sources[clock] = symmetry.source_of(clock, renaming);
  return sources;
}

Renamer::Renamer(const semantics::Symmetry& symmetry, std::size_t dimension, Post& post)
    : symmetry_(symmetry), post_(post), rows_(dimension), columns_(dimension), sums_(2 * dimension), ages_(dimension) {}

zones::Matrix Renamer::after(Atoms guard, std::span<const semantics::Assignment> assignments, const StateClocks& target,
                             SlotSource* renaming) {
  const zones::Matrix zone = post_.after(guard, assignments, in_source_names(target, renaming));
  bool knows_ages = false;
  bool has_changed = false;
  for (const semantics::Slots& block : symmetry_.blocks()) {
    if (symmetry_.clocks_of(block[0]).empty()) continue;
    for (auto first = block.begin(), end = first; first != block.end(); first = end) {
      end = std::find_if(first + 1, block.end(), [&](semantics::Slot slot) { return !renaming[slot].is_tied; });
      if (end - first == 1) continue;
      if (!std::exchange(knows_ages, true)) find_ages(zone, target);
      has_changed |= sort_by_age({first, end}, renaming);
    }
  }
  return has_changed ? post_.after(guard, assignments, in_source_names(target, renaming)) : zone;
}

/// `Post` takes each row and column from the clock that its axis names, so it does the permuting.
StateClocks Renamer::in_source_names(StateClocks target, const SlotSource* renaming) {
  assert(target.stopped.empty());
  for (const auto& [axis, names] :
       {std::pair(&target.rows, rows_.data()), std::pair(&target.columns, columns_.data())}) {
    for (std::uint32_t index = 0; index < axis->size; ++index)
      names[index] = symmetry_.source_of(axis->clocks[index], renaming);
    axis->clocks = names;
  }
  return target;
}

/// If x is never below y, then its row is entrywise at least that of y, and its column at most.
void Renamer::find_ages(const zones::Matrix& zone, const StateClocks& clocks) {
  std::ranges::fill(sums_, 0);
  std::ranges::fill(ages_, 0);
  zone.add_up(sums_.data(), &sums_[zone.rows]);
  for (std::uint32_t row = 1; row < zone.rows; ++row) ages_[clocks.rows.clocks[row]] += sums_[row];
  for (std::uint32_t column = 1; column < zone.columns; ++column)
    ages_[clocks.columns.clocks[column]] += sums_[zone.rows + column];
}

bool Renamer::sort_by_age(std::span<const semantics::Slot> tied, SlotSource* renaming) {
  const auto is_older = [&](semantics::Slot first, semantics::Slot second) {
    const auto age = [&](ClockId clock) { return ages_[clock]; };
    return std::ranges::lexicographical_compare(symmetry_.clocks_of(second), symmetry_.clocks_of(first), {}, age, age);
  };
  if (std::is_sorted(tied.begin(), tied.end(), is_older)) return false;
  sorted_.assign(tied.begin(), tied.end());
  for (auto next = sorted_.begin() + 1; next != sorted_.end(); ++next)
    std::rotate(std::upper_bound(sorted_.begin(), next, *next, is_older), next, next + 1);
  sources_.clear();
  for (const semantics::Slot slot : sorted_) sources_.push_back(renaming[slot].slot);
  for (std::size_t index = 0; index < tied.size(); ++index) renaming[tied[index]].slot = sources_[index];
  return true;
}

}  // namespace lazyta::checker
