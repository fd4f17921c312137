#include "semantics/reduce/symmetry/symmetry.hpp"

#include <algorithm>

namespace lazyta::semantics {

Symmetry::Symmetry(std::shared_ptr<const IdLayout> layout, Blocks blocks)
    : layout_(std::move(layout)),
      blocks_(std::move(blocks)),
      clock_members_(layout_->network.clocks.size() + 2),
      clocks_of_(layout_->identity().size()) {
  for (const IdLayout::Member& member : layout_->members) {
    if (layout_->network.cells[member.cell].role != frontend::Cell::Role::clock) continue;
    const ClockId clock = layout_->item_of[member.cell];
    clock_members_[clock] = &member;
    if (!member.has_two_slots()) clocks_of_[member.slots[0]].push_back(clock);
  }
}

std::vector<Permutation> Symmetry::generators() const {
  std::vector<Permutation> swaps;
  for (const Slots& block : blocks_) {
    for (const Slot slot : std::span(block).subspan(1)) {
      Slots images = layout_->identity();
      std::swap(images[block[0]], images[slot]);
      swaps.push_back(layout_->permutation(images));
    }
  }
  return swaps;
}

/// Each slot is filled in turn, by way of its block's first.
std::vector<std::uint32_t> Symmetry::word_for(const SlotSource* renaming) const {
  std::vector<std::uint32_t> word;
  std::uint32_t first_generator = 0;
  for (const Slots& block : blocks_) {
    Slots contents = block;
    const auto swap_first_with = [&](std::size_t position) {
      if (position == 0) return;
      std::swap(contents[0], contents[position]);
      word.push_back(first_generator + position - 1);
    };
    for (std::size_t position = 1; position < block.size(); ++position) {
      const Slot wanted = renaming[block[position]].slot;
      if (contents[position] == wanted) continue;
      swap_first_with(std::ranges::find(contents, wanted) - contents.begin());
      swap_first_with(position);
    }
    first_generator += block.size() - 1;
  }
  return word;
}

}  // namespace lazyta::semantics
