// Under symmetry, a step ends by permuting the clocks. This computes the zone that it then leads to.
//
// Where the discrete target leaves the order of some slots open, the zone decides it: the slot with the oldest clocks
// goes first. Zones that differ only by such a swap then come out the same, and zones with the same order can cover one
// another.
#pragma once

#include <vector>

#include "checker/graph/post.hpp"

namespace lazyta::checker {

using semantics::SlotSource;

/// By clock, with the checker's own: the one whose value it gets.
[[nodiscard]] std::vector<ClockId> clock_sources(const semantics::Symmetry& symmetry, const SlotSource* renaming);

class Renamer {
 public:
  Renamer(const semantics::Symmetry& symmetry, std::size_t dimension, Post& post);

  /// Like `Post::after`. It settles the ties of `renaming`.
  zones::Matrix after(Atoms guard, std::span<const semantics::Assignment> assignments, const StateClocks& target,
                      SlotSource* renaming);

 private:
  StateClocks in_source_names(StateClocks target, const SlotSource* renaming);
  void find_ages(const zones::Matrix& zone, const StateClocks& clocks);
  /// Returns whether that has changed the renaming.
  bool sort_by_age(std::span<const semantics::Slot> tied, SlotSource* renaming);

  const semantics::Symmetry& symmetry_;
  Post& post_;
  std::vector<ClockId> rows_;
  std::vector<ClockId> columns_;
  std::vector<std::int64_t> sums_;
  std::vector<std::int64_t> ages_;  ///< By clock. The larger, the older; only the order means anything.
  semantics::Slots sorted_;
  semantics::Slots sources_;
};

}  // namespace lazyta::checker
