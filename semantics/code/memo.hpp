// Remembers the outcomes of costly guards. A guard reads only part of the state, so it meets the same values again and
// again while other processes move.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "internal/tuning.hpp"
#include "semantics/code/machine.hpp"
#include "semantics/code/product.hpp"

namespace lazyta::semantics {

class Memo {
 public:
  explicit Memo(const Product& product) : product_(product), tables_(product.program.costly_tests.size()) {}

  /// Whether a costly conjunct holds in `state`, which the machine's memory must match.
  bool holds(const Conjunct& conjunct, std::span<const Word> state, Machine& machine);

 private:
  using Footprint = std::map<std::uint32_t, Word>;  ///< The bits that may be read, by word.

  /// Direct-mapped. An entry is the outcome plus 1, then the bits that were read.
  struct Table {
    /// In rounds of the machine, which a hit saves and a look-up costs. While it is negative, the table rests.
    std::int32_t credit = -tuning::evaluations_before_memo;
    std::int32_t rounds = 0;  ///< About what an evaluation has lately taken.
    std::vector<std::pair<std::uint32_t, Word>> footprint;
    std::vector<Word> entries;
  };

  void prepare(Table& table, frontend::ExprId test);
  /// It stops growing once it is too large for a table.
  [[nodiscard]] Footprint footprint_of(frontend::ExprId test) const;

  const Product& product_;
  std::vector<Table> tables_;
  std::size_t words_in_use_ = 0;
};

}  // namespace lazyta::semantics
