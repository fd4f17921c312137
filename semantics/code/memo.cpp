#include "semantics/code/memo.hpp"

#include <limits>

#include "internal/tuning.hpp"

namespace lazyta::semantics {

bool Memo::holds(const Conjunct& conjunct, std::span<const Word> state, Machine& machine) {
  Table& table = tables_[conjunct.index];
  if (table.credit < 0) {
    if (++table.credit == 0) prepare(table, product_.program.costly_tests[conjunct.index]);
    return machine.run(conjunct.test) != 0;
  }

  constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
  std::uint64_t hash = 0;
  for (const auto& [word, mask] : table.footprint) hash = (hash + (state[word] & mask)) * golden_ratio;
  Word* const entry = &table.entries[(hash >> (64 - tuning::memo_slot_bits)) * (table.footprint.size() + 1)];
  Word difference = entry[0] == 0 ? 1 : 0;
  Word* key = entry;
  for (const auto& [word, mask] : table.footprint) difference |= *++key ^ (state[word] & mask);
  table.credit -= tuning::rounds_for_memo_key(table.footprint.size());
  if (difference == 0) table.credit = std::min(table.credit + table.rounds, tuning::full_memo_credit);
  if (table.credit < 0) table.credit = -tuning::memo_rest;
  if (difference == 0) return entry[0] != 1;

  const std::uint64_t rounds_before = machine.rounds_run();
  const bool outcome = machine.run(conjunct.test) != 0;
  table.rounds += (static_cast<std::int32_t>(machine.rounds_run() - rounds_before) - table.rounds) / 2;
  entry[0] = outcome ? 2 : 1;
  key = entry;
  for (const auto& [word, mask] : table.footprint) *++key = state[word] & mask;
  return outcome;
}

void Memo::prepare(Table& table, frontend::ExprId test) {
  table.credit = std::numeric_limits<std::int32_t>::min();
  if (table.entries.empty()) {
    const Footprint footprint = footprint_of(test);
    const std::size_t words = (footprint.size() + 1) << tuning::memo_slot_bits;
    if (footprint.size() > tuning::most_memo_key_words || words_in_use_ + words > tuning::most_memo_words) return;
    table.footprint.assign(footprint.begin(), footprint.end());
    table.entries.resize(words);
    words_in_use_ += words;
  }
  table.credit = tuning::full_memo_credit;
}

Memo::Footprint Memo::footprint_of(frontend::ExprId test) const {
  Footprint footprint;
  const Program& program = product_.program;
  program.accesses.of(test).may_read.for_each([&](frontend::Address cell) {
    if (footprint.size() > tuning::most_memo_key_words) return;
    if (const auto [word, mask] = product_.codec.bits_of(cell); mask != 0) footprint[word] |= mask;
  });
  return footprint;
}

}  // namespace lazyta::semantics
