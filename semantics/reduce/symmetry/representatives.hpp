// The wrapper that replaces each target by the representative of its orbit.
//
// Each slot gets a *colour* from what it holds and what points to it, in a way that does not depend on the ids. The
// slots of each block are then sorted by location and colour. Any choice would be sound; one that gives two
// representatives for an orbit only costs nodes. Slots that the discrete state cannot tell apart are marked as tied,
// and the checker orders those by their clocks.
#pragma once

#include "semantics/reduce/resets.hpp"
#include "semantics/reduce/symmetry/symmetry.hpp"

namespace lazyta::semantics {

/// All threads share it.
class Representatives {
 public:
  /// Both must outlive it, and it its wrappers. The targets must have been through `resets`.
  Representatives(const Product& product, const Symmetry& symmetry, const Resets& resets, const Hiding& hiding);

  [[nodiscard]] std::unique_ptr<NextState> wrap(std::unique_ptr<NextState> inner) const;

  EffectFlag has_permuted;

 private:
  class Wrapper;
  static constexpr std::uint32_t none = IdLayout::none;

  /// A location or a variable that moves or holds ids. One that stays has a family of its own, and no strides.
  struct Field : IdLayout::Member {
    [[nodiscard]] bool moves() const { return strides[0] != 0; }

    bool is_location = false;
    bool is_packed = false;  ///< Otherwise it never changes.
    /// It may be hidden, and its initial value would then tell the slots apart.
    bool may_mislead = false;
    std::int32_t initial = 0;
    std::uint32_t ids = none;
  };
  /// The slots that values name, if they can move.
  struct SlotTable {
    std::int32_t least = 0;
    std::vector<std::int32_t> slots;  ///< -1 for none.
  };

  void add_family(std::span<const IdLayout::Member> family, const Program& program, const Hiding& hiding);
  [[nodiscard]] std::int32_t slot_named(const Field& field, std::int64_t value) const {
    if (field.ids == none) return -1;
    const SlotTable& table = tables_[field.ids];
    return value < table.least || value - table.least >= std::ssize(table.slots) ? -1
                                                                                 : table.slots[value - table.least];
  }

  Codec codec_;
  const Symmetry& symmetry_;
  const Resets& resets_;
  std::vector<Field> fields_;
  std::vector<SlotTable> tables_;
  std::vector<std::uint32_t> kinds_;                   ///< By slot: its block, or a number of its own if it stays.
  std::vector<std::vector<std::uint32_t>> fields_of_;  ///< By slot.
  bool has_links_ = false;                             ///< Some field ties two slots together.
};

}  // namespace lazyta::semantics
