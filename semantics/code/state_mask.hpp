// Some cells, as the bits that they have in a packed state.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "semantics/code/codec.hpp"

namespace lazyta::semantics {

class StateMask {
 public:
  using Bits = std::pair<std::uint32_t, Word>;  ///< The number of a word, and a mask in it.

  /// It stops growing once it has more than `most_words`, and is then of no use.
  StateMask(const Codec& codec, std::size_t most_words) : codec_(codec), most_words_(most_words) {}

  void add(frontend::Address cell) {
    const auto [word, mask] = codec_.bits_of(cell);
    if (mask == 0 || is_too_large()) return;
    auto place = std::ranges::lower_bound(words_, word, {}, &Bits::first);
    if (place == words_.end() || place->first != word) place = words_.insert(place, {word, 0});
    place->second |= mask;
  }
  void add(const CellSet& cells) {
    for (const CellInterval& interval : cells.intervals()) {
      for (frontend::Address cell = interval.first; cell <= interval.last && !is_too_large(); ++cell) add(cell);
    }
  }

  [[nodiscard]] bool is_too_large() const { return words_.size() > most_words_; }
  /// Ascending.
  [[nodiscard]] std::span<const Bits> words() const { return words_; }

 private:
  const Codec& codec_;
  std::size_t most_words_;
  std::vector<Bits> words_;
};

}  // namespace lazyta::semantics
