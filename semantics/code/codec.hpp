// Packs a discrete state into words, with as many bits for each cell as its values need.
//
// The locations come first, most significant first, each coded as its rank in a reverse postorder of its process. The
// order of packed states is then the order in which the search prefers them.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <vector>

#include "semantics/code/program.hpp"
#include "semantics/steps/differences.hpp"

namespace lazyta::semantics {

class Codec {
 public:
  /// The sides of the differences are the cells after the program's memory.
  Codec(const Program& program, const Differences& differences);

  [[nodiscard]] std::size_t words() const { return words_; }
  /// The length of the prefix that holds the locations.
  [[nodiscard]] std::size_t location_bits() const { return location_bits_; }

  /// Writes one cell into a packed state, unless the cell is no part of it.
  void put(frontend::Address cell, std::int32_t value, Word* state) const {
    if (field_of_[cell] == absent) return;
    const Field& field = fields_[field_of_[cell]];
    const Word code = field.ranks == absent ? static_cast<Word>(value) - field.low : ranks_[field.ranks + value];
    if (code > field.mask) [[unlikely]]
      throw std::logic_error("a variable has left the range computed for it");
    state[field.word] = (state[field.word] & ~field.bits) | code << field.shift;
  }

  [[nodiscard]] bool holds(frontend::Address cell) const { return field_of_[cell] != absent; }
  /// These two need a cell that it holds. The code of a location is its rank.
  [[nodiscard]] Word code_of(frontend::Address cell, const Word* state) const {
    const Field& field = fields_[field_of_[cell]];
    return state[field.word] >> field.shift & field.mask;
  }
  [[nodiscard]] std::int32_t get(frontend::Address cell, const Word* state) const {
    const Field& field = fields_[field_of_[cell]];
    const Word code = code_of(cell, state);
    return static_cast<std::int32_t>(field.ranks == absent ? code + field.low : locations_[field.ranks + code]);
  }

  /// The word that holds a cell, and its bits in that word; none if it is no part of the state.
  [[nodiscard]] std::pair<std::uint32_t, Word> bits_of(frontend::Address cell) const {
    if (field_of_[cell] == absent) return {};
    const Field& field = fields_[field_of_[cell]];
    return {field.word, field.bits};
  }

  /// Writes into memory those cells of one word that have some of the `changed` bits. It calls `has_moved` with each
  /// process whose location is among them, and that location.
  template <class HasMoved>
  void unpack(std::size_t word, Word bits, Word changed, std::int32_t* memory, const HasMoved& has_moved) const {
    const std::uint32_t* const field_at_bit = &field_at_bit_[32 * word];
    const Field* const fields = fields_.data();
    Word moved = changed & location_masks_[word];
    for (changed ^= moved; changed != 0;) {
      const Field field = fields[field_at_bit[std::countr_zero(changed)]];
      changed &= ~field.bits;
      memory[field.cell] = static_cast<std::int32_t>(((bits & field.bits) >> field.shift) + field.low);
    }
    while (moved != 0) {
      const Field field = fields[field_at_bit[std::countr_zero(moved)]];
      moved &= ~field.bits;
      const Word location = locations_[field.ranks + ((bits & field.bits) >> field.shift)];
      memory[field.cell] = static_cast<std::int32_t>(location);
      has_moved(field.process, location);
    }
  }

  /// Calls `visit` with the cell and the new code of each field that differs between two packed states.
  template <class Visit>
  void for_each_change(std::span<const Word> before, std::span<const Word> after, const Visit& visit) const {
    for (std::size_t word = 0; word < before.size(); ++word) {
      for (Word changed = before[word] ^ after[word]; changed != 0;) {
        const Field& field = fields_[field_at_bit_[32 * word + std::countr_zero(changed)]];
        visit(field.cell, after[word] >> field.shift & field.mask);
        changed &= ~field.bits;
      }
    }
  }

  [[nodiscard]] std::vector<Word> pack(std::span<const std::int32_t> memory) const;

 private:
  static constexpr std::uint32_t absent = ~std::uint32_t{0};
  struct Field {
    frontend::Address cell;
    std::uint32_t word;
    std::uint32_t shift;
    Word mask;
    Word bits;  ///< The mask in its place.
    Word low;
    std::uint32_t ranks;  ///< For a location: where its process starts in `ranks_` and `locations_`.
    std::uint32_t process;
  };

  void add(frontend::Address cell, std::int64_t min, std::int64_t max, std::uint32_t ranks = absent,
           std::uint32_t process = absent);

  std::vector<Field> fields_;
  std::vector<std::uint32_t> field_at_bit_;
  std::vector<Word> location_masks_;  ///< By word.
  std::vector<std::uint32_t> field_of_;
  std::vector<Word> ranks_;
  std::vector<Word> locations_;  ///< The inverse of `ranks_`.
  std::size_t words_ = 1;
  std::uint32_t free_bits_ = 32;
  std::size_t location_bits_ = 0;
};

}  // namespace lazyta::semantics
