#include "semantics/reduce/symmetry/blocks.hpp"

#include <algorithm>

#include "internal/tuning.hpp"

namespace lazyta::semantics {
namespace {

class Splitter {
 public:
  Splitter(const IdLayout& layout, const std::function<bool(const Permutation&)>& passes)
      : layout_(layout), passes_(passes) {}

  /// A swap and a rotation generate all permutations, so a block that needs no split takes two tests. Otherwise its
  /// halves are split, and two of their parts are one if a slot of the first can swap with a slot of the second.
  [[nodiscard]] Blocks split(std::span<const Slot> slots) const {
    if (slots.size() == 1 || (can_rotate(slots.first(2)) && (slots.size() == 2 || can_rotate(slots))))
      return {{slots.begin(), slots.end()}};
    if (slots.size() == 2) return {{slots[0]}, {slots[1]}};

    Blocks parts = split(slots.first(slots.size() / 2));
    const auto candidates = static_cast<std::ptrdiff_t>(std::min(parts.size(), tuning::blocks_to_match));
    for (Slots& part : split(slots.subspan(slots.size() / 2))) {
      const auto is_like = [&](const Slots& other) { return can_rotate(std::array{other[0], part[0]}); };
      const auto match = std::find_if(parts.begin(), parts.begin() + candidates, is_like);
      if (match == parts.begin() + candidates) {
        parts.push_back(std::move(part));
      } else {
        match->insert(match->end(), part.begin(), part.end());
      }
    }
    std::ranges::stable_sort(parts, std::greater(), &Slots::size);
    return parts;
  }

 private:
  [[nodiscard]] bool can_rotate(std::span<const Slot> slots) const {
    Slots images = layout_.identity();
    for (std::size_t index = 0; index < slots.size(); ++index) images[slots[index]] = slots[(index + 1) % slots.size()];
    return passes_(layout_.permutation(images));
  }

  const IdLayout& layout_;
  const std::function<bool(const Permutation&)>& passes_;
};

}  // namespace

Blocks refine(const Blocks& blocks, const IdLayout& layout, const std::function<bool(const Permutation&)>& passes) {
  Blocks refined;
  for (const Slots& block : blocks) {
    for (Slots& part : Splitter(layout, passes).split(block)) {
      if (part.size() > 1) std::ranges::sort(refined.emplace_back(std::move(part)));
    }
  }
  std::ranges::sort(refined, {}, [](const Slots& block) { return block.front(); });
  return refined;
}

bool is_finer(const Blocks& first, const Blocks& second) {
  return std::ranges::all_of(first, [&](const Slots& small) {
    return std::ranges::any_of(second, [&](const Slots& large) { return std::ranges::includes(large, small); });
  });
}

}  // namespace lazyta::semantics
