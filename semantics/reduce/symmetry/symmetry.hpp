// Symmetry reduction, after Hendriks et al. (FORMATS 2003):
// of the states that differ only in which id is which, a search keeps one. This is the group that it uses.
#pragma once

#include <memory>

#include "semantics/reduce/symmetry/blocks.hpp"
#include "semantics/steps/step.hpp"

namespace lazyta::semantics {

class Symmetry {
 public:
  Symmetry(std::shared_ptr<const IdLayout> layout, Blocks blocks);

  [[nodiscard]] const IdLayout& layout() const { return *layout_; }
  [[nodiscard]] const Blocks& blocks() const { return blocks_; }
  /// The length of a renaming.
  [[nodiscard]] std::size_t slots() const { return clocks_of_.size(); }

  /// The clock whose value a renaming brings to this one.
  [[nodiscard]] ClockId source_of(ClockId clock, const SlotSource* renaming) const {
    const IdLayout::Member* const member = clock_members_[clock];
    if (member == nullptr) return clock;
    return layout_->item_of[member[member->distance_to([&](Slot slot) { return renaming[slot].slot; })].cell];
  }
  /// The clocks that belong to a slot alone, in the same order for all slots of a class.
  [[nodiscard]] std::span<const ClockId> clocks_of(Slot slot) const { return clocks_of_[slot]; }

  /// The swaps of each block's first slot with each other one, as a certificate lists them.
  [[nodiscard]] std::vector<Permutation> generators() const;
  /// The generators that, applied in turn, do what the renaming does.
  [[nodiscard]] std::vector<std::uint32_t> word_for(const SlotSource* renaming) const;

 private:
  std::shared_ptr<const IdLayout> layout_;
  Blocks blocks_;
  std::vector<const IdLayout::Member*> clock_members_;  ///< By clock, with the checker's own.
  std::vector<std::vector<ClockId>> clocks_of_;
};

}  // namespace lazyta::semantics
