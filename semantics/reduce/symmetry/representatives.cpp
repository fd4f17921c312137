#include "semantics/reduce/symmetry/representatives.hpp"

#include <algorithm>
#include <numeric>

#include "semantics/steps/footprints.hpp"

namespace lazyta::semantics {
namespace {

std::uint64_t mixed(std::uint64_t first, std::uint64_t second) {
  const std::uint64_t product = (first * 0x9e3779b97f4a7c15 ^ second) * 0xd6e8feb86659fd93;
  return product ^ product >> 32;
}

}  // namespace

class Representatives::Wrapper final : public Reduction {
 public:
  Wrapper(std::unique_ptr<NextState> inner, const Representatives& shared)
      : Reduction(std::move(inner)),
        shared_(shared),
        slots_(static_cast<Slot>(shared.symmetry_.slots())),
        values_(shared.fields_.size()),
        keys_(slots_),
        neighbours_(slots_),
        images_(slots_) {}

  InitialState initial() override {
    InitialState first = Reduction::initial();
    first.renaming.resize(slots_);
    const std::vector<Word> written = first.packed;
    if (choose(written.data(), first.renaming.data())) permute(first.renaming.data(), first.packed.data());
    return first;
  }

  std::span<const Step> steps(Filter& filter, std::size_t enough) override {
    const std::span<const Step> all = Reduction::steps(filter, enough);
    const std::size_t size = shared_.codec_.words();
    steps_.assign(all.begin(), all.end());
    count_work(all.size() * (values_.size() + 2 * std::size_t{slots_}) * tuning::work_for_permuted_cell);
    if (renamings_.size() < all.size() * slots_) {
      renamings_.resize(all.size() * slots_);
      targets_.resize(all.size() * size);
    }
    for (std::size_t index = 0; index < steps_.size(); ++index) {
      Step& step = steps_[index];
      if (step.fault != nullptr) continue;
      SlotSource* const renaming = &renamings_[index * slots_];
      step.renaming = renaming;
      if (!choose(step.target.data(), renaming)) continue;
      const std::span<Word> target(&targets_[index * size], size);
      std::ranges::copy(step.target, target.begin());
      permute(renaming, target.data());
      step.target = target;
    }
    return steps_;
  }

 private:
  static constexpr std::int64_t hidden = INT64_MIN;

  /// Slots that are further on come first, so one that moves on lands behind those that were there before it.
  struct Key {
    bool operator<(const Key& other) const {
      return ranks != other.ranks     ? ranks > other.ranks
             : colour != other.colour ? colour < other.colour
                                      : slot < other.slot;
    }
    std::uint64_t colour = 0;
    std::uint32_t ranks = 0;
    Slot slot = 0;
    bool is_named = false;  ///< By a field that is not its own.
  };

  /// Fills in the renaming, and returns whether it moves a slot.
  bool choose(const Word* state, SlotSource* renaming) {
    read(state);
    if (shared_.has_links_) add_neighbours();
    for (Slot slot = 0; slot < slots_; ++slot) renaming[slot] = {slot, 0};
    bool moves = false;
    for (const Slots& block : shared_.symmetry_.blocks()) {
      sorted_.clear();
      for (const Slot slot : block) sorted_.push_back(keys_[slot]);
      // The source was sorted, so few slots are out of place.
      for (auto next = sorted_.begin() + 1; next != sorted_.end(); ++next) {
        if (*next < next[-1]) std::rotate(std::upper_bound(sorted_.begin(), next, *next), next, next + 1);
      }
      for (std::size_t position = 0; position < block.size(); ++position) {
        const Key& key = sorted_[position];
        renaming[block[position]] = {key.slot, position > 0 && can_swap(sorted_[position - 1], key)};
        moves |= key.slot != block[position];
      }
    }
    return moves;
  }

  void read(const Word* state) {
    for (Slot slot = 0; slot < slots_; ++slot) keys_[slot] = {.slot = slot};
    for (std::size_t index = 0; index < values_.size(); ++index) {
      const Field& field = shared_.fields_[index];
      const bool is_hidden = field.may_mislead && shared_.resets_.hides(field.cell, state);
      const std::int64_t value = is_hidden         ? hidden
                                 : field.is_packed ? shared_.codec_.get(field.cell, state)
                                                   : field.initial;
      values_[index] = value;
      if (field.is_location && field.is_packed)
        keys_[field.slots[0]].ranks += shared_.codec_.code_of(field.cell, state);
      if (field.ids == none && !field.has_two_slots()) {
        keys_[field.slots[0]].colour += mixed(field.family, value);
      } else {
        add_to_colours(field, value);
      }
    }
  }

  /// The colours may depend on which kinds of slot are involved and which of them are the same, but not on the slots.
  void add_to_colours(const Field& field, std::int64_t value) {
    const std::int32_t named = shared_.slot_named(field, value);
    const auto [first, second] = field.slots;
    std::uint64_t colour = mixed(field.family, named < 0 ? value : hidden + 1 + shared_.kinds_[named]);
    if (field.moves()) {
      colour = mixed(colour, std::uint64_t{shared_.kinds_[first]} << 32 | shared_.kinds_[second]);
      colour = mixed(colour, (first == second ? 1 : 0) + (named == first ? 2 : 0) + (named == second ? 4 : 0));
      keys_[first].colour += colour;
      keys_[second].colour += mixed(colour, 1);
    }
    if (named < 0) return;
    keys_[named].colour += mixed(colour, 2);
    keys_[named].is_named |= !field.moves() || (named != first && named != second);
  }

  /// Slots that look alike may still be linked to slots that do not.
  void add_neighbours() {
    std::ranges::fill(neighbours_, 0);
    for (std::size_t index = 0; index < values_.size(); ++index) {
      const Field& field = shared_.fields_[index];
      const std::int32_t named = shared_.slot_named(field, values_[index]);
      if (!field.moves() || (named < 0 && !field.has_two_slots())) continue;
      const auto [first, second] = field.slots;
      std::uint64_t link = mixed(field.family, named < 0 ? values_[index] : keys_[named].colour);
      link = mixed(mixed(link, keys_[first].colour), keys_[second].colour);
      neighbours_[first] += link;
      neighbours_[second] += mixed(link, 1);
      if (named >= 0) neighbours_[named] += mixed(link, 2);
    }
    for (Slot slot = 0; slot < slots_; ++slot) keys_[slot].colour += neighbours_[slot];
  }

  template <class Image>
  [[nodiscard]] std::int64_t renamed_value(std::size_t index, const Image& image) const {
    const Field& field = shared_.fields_[index];
    const std::int32_t named = shared_.slot_named(field, values_[index]);
    return named < 0 ? values_[index]
                     : shared_.symmetry_.layout().ids[field.ids].value_of[image(static_cast<Slot>(named))];
  }

  /// Whether swapping two slots leaves the state as it is. Equal colours only suggest that.
  [[nodiscard]] bool can_swap(const Key& first, const Key& second) const {
    if (first.colour != second.colour || first.is_named || second.is_named) return false;
    const auto swapped = [&](Slot slot) {
      return slot == first.slot ? second.slot : slot == second.slot ? first.slot : slot;
    };
    return std::ranges::all_of(shared_.fields_of_[first.slot], [&](std::uint32_t index) {
      return values_[index + shared_.fields_[index].distance_to(swapped)] == renamed_value(index, swapped);
    });
  }

  /// `state` is the one that was read last.
  void permute(const SlotSource* renaming, Word* state) {
    for (Slot slot = 0; slot < slots_; ++slot) images_[renaming[slot].slot] = slot;
    for (std::size_t index = 0; index < values_.size(); ++index) {
      const Field& field = shared_.fields_[index];
      const std::size_t source = index + field.distance_to([&](Slot slot) { return renaming[slot].slot; });
      const std::int64_t value = renamed_value(source, [&](Slot slot) { return images_[slot]; });
      if (value != values_[index])
        shared_.codec_.put(field.cell, value == hidden ? field.initial : static_cast<std::int32_t>(value), state);
    }
    shared_.has_permuted.raise();
  }

  const Representatives& shared_;
  Slot slots_;
  std::vector<std::int64_t> values_;  ///< By field.
  std::vector<Key> keys_;             ///< By slot, like the next two.
  std::vector<std::uint64_t> neighbours_;
  Slots images_;
  std::vector<Key> sorted_;

  std::vector<Step> steps_;
  std::vector<Word> targets_;
  std::vector<SlotSource> renamings_;
};

Representatives::Representatives(const Product& product, const Symmetry& symmetry, const Resets& resets,
                                 const Hiding& hiding)
    : codec_(product.codec),
      symmetry_(symmetry),
      resets_(resets),
      kinds_(symmetry.slots()),
      fields_of_(symmetry.slots()) {
  const IdLayout& layout = symmetry.layout();
  const auto blocks = static_cast<std::uint32_t>(symmetry.blocks().size());
  std::iota(kinds_.begin(), kinds_.end(), blocks);
  for (std::uint32_t block = 0; block < blocks; ++block) {
    for (const Slot slot : symmetry.blocks()[block]) kinds_[slot] = block;
  }
  for (const IdLayout::Ids& ids : layout.ids) {
    SlotTable& table = tables_.emplace_back();
    for (const auto& [value, slot] : ids.slot_of) {
      if (kinds_[slot] >= blocks) continue;
      if (table.slots.empty()) table.least = value;
      if (std::int64_t{value} - table.least > tuning::widest_id_range) throw TooMuchWork();
      table.slots.resize(value - table.least + 1, -1);
      table.slots.back() = slot;
    }
  }

  std::vector<bool> is_member(layout.network.cells.size());
  for (auto first = layout.members.begin(); first != layout.members.end();) {
    const auto end =
        std::find_if(first, layout.members.end(), [&](const auto& member) { return member.family != first->family; });
    if (std::any_of(first, end, [&](const auto& member) {
          return std::min(kinds_[member.slots[0]], kinds_[member.slots[1]]) < blocks;
        })) {
      add_family({first, end}, product.program, hiding);
      std::for_each(first, end, [&](const auto& member) { is_member[member.cell] = true; });
    }
    first = end;
  }
  for (const frontend::Address cell : product.program.state_variables) {
    const std::uint32_t ids = layout.ids_of[layout.item_of[cell]];
    if (is_member[cell] || ids == none || tables_[ids].slots.empty()) continue;
    add_family(std::array{IdLayout::Member{cell, static_cast<std::uint32_t>(layout.members.size() + cell)}},
               product.program, hiding);
  }
}

void Representatives::add_family(std::span<const IdLayout::Member> family, const Program& program,
                                 const Hiding& hiding) {
  const IdLayout& layout = symmetry_.layout();
  if (std::ranges::none_of(family, [&](const IdLayout::Member& member) { return codec_.holds(member.cell); })) return;
  const auto initial_of = [&](const IdLayout::Member& member) { return program.bytecode.memory[member.cell]; };
  const bool starts_alike =
      std::ranges::all_of(family, [&](const auto& member) { return initial_of(member) == initial_of(family[0]); });
  for (const IdLayout::Member& member : family) {
    Field field{member};
    field.is_location = layout.network.cells[member.cell].role == frontend::Cell::Role::location;
    field.is_packed = codec_.holds(member.cell);
    field.initial = initial_of(member);
    if (!field.is_location) field.ids = layout.ids_of[layout.item_of[member.cell]];
    field.may_mislead =
        (field.ids != none || !starts_alike) && std::ranges::binary_search(hiding.optional, member.cell);
    has_links_ |= field.has_two_slots() || (field.moves() && field.ids != none);
    if (field.moves()) fields_of_[field.slots[0]].push_back(fields_.size());
    if (field.slots[1] != field.slots[0]) fields_of_[field.slots[1]].push_back(fields_.size());
    fields_.push_back(field);
  }
}

std::unique_ptr<NextState> Representatives::wrap(std::unique_ptr<NextState> inner) const {
  return std::make_unique<Wrapper>(std::move(inner), *this);
}

}  // namespace lazyta::semantics
