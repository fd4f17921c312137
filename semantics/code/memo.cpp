#include "semantics/code/memo.hpp"

#include <limits>

#include "internal/tuning.hpp"

namespace lazyta::semantics {

inline void Memo::look_up(Table& table, std::span<const Word> state) {
  constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
  std::uint64_t hash = 0;
  for (const auto& [word, mask] : table.mask) hash = (hash + (state[word] & mask)) * golden_ratio;
  table.slot = hash >> (64 - tuning::memo_slot_bits);
  table.state_number = state_number_;

  Word* key = table.keys.data() + table.slot * table.mask.size();
  Word difference = table.numbers[table.slot] == 0 ? 1 : 0;
  for (const auto& [word, mask] : table.mask)
    difference |= std::exchange(*key++, state[word] & mask) ^ (state[word] & mask);
  if (difference != 0) table.numbers[table.slot] = last_key_number_ += 2;
}

bool Memo::holds(const Conjunct& conjunct, std::span<const Word> state, Machine& machine) {
  Guard& guard = guards_[conjunct.index];
  if (guard.credit < 0) {
    if (++guard.credit == 0) prepare(guard, product_.program.costly_tests[conjunct.index]);
    return machine.run(conjunct.test) != 0;
  }

  Table& table = *guard.table;
  --guard.credit;
  if (table.state_number != state_number_) {
    look_up(table, state);
    guard.credit -= tuning::rounds_for_memo_key(table.mask.size());
  }
  std::uint64_t& outcome = guard.outcomes[table.slot];
  if (const std::uint64_t key = table.numbers[table.slot]; outcome >> 1 == key >> 1) {
    guard.credit = std::min(guard.credit + guard.rounds, tuning::full_memo_credit);
  } else {
    const std::uint64_t rounds_before = machine.rounds_run();
    outcome = key + (machine.run(conjunct.test) != 0 ? 1 : 0);
    guard.rounds += (static_cast<std::int32_t>(machine.rounds_run() - rounds_before) - guard.rounds) / 2;
  }
  if (guard.credit < 0) guard.credit = -tuning::memo_rest;
  return outcome % 2 == 1;
}

void Memo::prepare(Guard& guard, frontend::ExprId test) {
  constexpr std::size_t slots = std::size_t{1} << tuning::memo_slot_bits;
  guard.credit = std::numeric_limits<std::int32_t>::min();
  if (guard.table == nullptr) {
    StateMask read(product_.codec, tuning::most_memo_key_words);
    read.add(product_.program.accesses.of(test).may_read);
    if (read.is_too_large() || words_in_use_ > tuning::most_memo_words) return;
    const auto [entry, is_new] = tables_.try_emplace({read.words().begin(), read.words().end()});
    if (is_new) {
      entry->second = {entry->first, std::vector<Word>(slots * entry->first.size()), std::vector<std::uint64_t>(slots)};
      words_in_use_ += slots * (entry->first.size() + 2);
    }
    guard.outcomes.resize(slots);
    guard.table = &entry->second;
    words_in_use_ += 2 * slots;
  }
  guard.credit = tuning::full_memo_credit;
}

}  // namespace lazyta::semantics
