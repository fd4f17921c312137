// Remembers the outcomes of costly guards. A guard reads only part of the state, so it meets the same values again and
// again while other processes move.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "internal/tuning.hpp"
#include "semantics/code/machine.hpp"
#include "semantics/code/product.hpp"
#include "semantics/code/state_mask.hpp"

namespace lazyta::semantics {

class Memo {
 public:
  explicit Memo(const Product& product) : product_(product), guards_(product.program.costly_tests.size()) {}

  /// Must be called whenever the state becomes another.
  void leave_state() { ++state_number_; }
  /// Whether a costly conjunct holds in `state`, which the machine's memory must match.
  bool holds(const Conjunct& conjunct, std::span<const Word> state, Machine& machine);

 private:
  /// Numbers the values that some bits of the state have lately had. The guards that read just these bits share it, as
  /// those of one `select` often do, and so look a state up only once.
  struct Table {
    std::span<const StateMask::Bits> mask;
    std::vector<Word> keys;              ///< Direct-mapped.
    std::vector<std::uint64_t> numbers;  ///< Of the keys: even, and never given twice. 0 stands for none.
    std::uint64_t state_number = 0;      ///< Of the state whose key is in `slot`.
    std::size_t slot = 0;
  };
  struct Guard {
    /// In rounds of the machine, which a hit saves and a look-up costs. While it is negative, the guard rests.
    std::int32_t credit = -tuning::evaluations_before_memo;
    std::int32_t rounds = 0;  ///< About what an evaluation has lately taken.
    Table* table = nullptr;
    std::vector<std::uint64_t> outcomes;  ///< By slot: the number of a key, plus 1 if the guard holds for it.
  };

  void prepare(Guard& guard, frontend::ExprId test);
  void look_up(Table& table, std::span<const Word> state);

  const Product& product_;
  std::vector<Guard> guards_;
  std::map<std::vector<StateMask::Bits>, Table> tables_;  ///< By their masks.
  std::uint64_t state_number_ = 1;
  std::uint64_t last_key_number_ = 0;
  std::size_t words_in_use_ = 0;
};

}  // namespace lazyta::semantics
