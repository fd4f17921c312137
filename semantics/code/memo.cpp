#include "semantics/code/memo.hpp"

#include <limits>

namespace lazyta::semantics {
namespace {

constexpr int slot_bits = 8;
constexpr std::size_t most_key_words = 64;
constexpr std::size_t most_memo_words = std::size_t{4} << 20;
constexpr std::int32_t full_credit = 1024;
constexpr std::int32_t credit_for_hit = 4;
constexpr std::int32_t rest = 16 * full_credit;

}  // namespace

bool Memo::holds(const Conjunct& conjunct, std::span<const Word> state, Machine& machine) {
  Table& table = tables_[conjunct.index];
  if (table.credit < 0) {
    if (++table.credit == 0) prepare(table, product_.program.costly_tests[conjunct.index]);
    return machine.run(conjunct.test) != 0;
  }

  constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
  std::uint64_t hash = 0;
  for (const auto& [word, mask] : table.footprint) hash = (hash + (state[word] & mask)) * golden_ratio;
  Word* const entry = &table.entries[(hash >> (64 - slot_bits)) * (table.footprint.size() + 1)];
  Word difference = entry[0] == 0 ? 1 : 0;
  Word* key = entry;
  for (const auto& [word, mask] : table.footprint) difference |= *++key ^ (state[word] & mask);
  if (difference == 0) {
    table.credit = std::min(table.credit + credit_for_hit, full_credit);
    return entry[0] != 1;
  }

  const bool outcome = machine.run(conjunct.test) != 0;
  entry[0] = outcome ? 2 : 1;
  key = entry;
  for (const auto& [word, mask] : table.footprint) *++key = state[word] & mask;
  if (--table.credit < 0) table.credit = -rest;
  return outcome;
}

void Memo::prepare(Table& table, frontend::ExprId test) {
  table.credit = std::numeric_limits<std::int32_t>::min();
  if (table.entries.empty()) {
    const Footprint footprint = footprint_of(test);
    const std::size_t words = (footprint.size() + 1) << slot_bits;
    if (footprint.size() > most_key_words || words_in_use_ + words > most_memo_words) return;
    table.footprint.assign(footprint.begin(), footprint.end());
    table.entries.resize(words);
    words_in_use_ += words;
  }
  table.credit = full_credit;
}

Memo::Footprint Memo::footprint_of(frontend::ExprId test) const {
  Footprint footprint;
  const Program& program = product_.program;
  program.accesses.of(test).may_read.for_each([&](frontend::Address cell) {
    if (footprint.size() > most_key_words) return;
    if (const auto [word, mask] = product_.codec.bits_of(cell); mask != 0) footprint[word] |= mask;
  });
  return footprint;
}

}  // namespace lazyta::semantics
