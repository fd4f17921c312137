#include "checker/storage/store.hpp"

#include <algorithm>

namespace lazyta::checker {
namespace {

/// A closed DBM's entry is a path through all clocks at most, and a step adds three more bounds.
std::int64_t largest_dbm_entry(const semantics::StaticBounds& bounds) {
  return static_cast<std::int64_t>(bounds.dimension() + 3) * (bounds.largest_constant() + 1);
}

}  // namespace

Store::Allocators::Allocators(Store& store)
    : states(store.states_),
      blocks(store.blocks_),
      zones(store.zones_.allocator()),
      effects(store.effects_.allocator()),
      lists(store.lists_.allocator()) {}

Store::Store(semantics::StateSpace searched, Zones zone_kind, Budget& limits, unsigned threads)
    : space(std::move(searched)),
      kind(zone_kind),
      width(zones::width_for(kind == Zones::profiles ? space.bounds.largest_constant()
                                                     : largest_dbm_entry(space.bounds))),
      kernels(zones::supported_kernels(width).front()),
      budget(limits),
      state_words_(space.product.codec.words()),
      renaming_words_(space.symmetry
                          ? (space.symmetry->slots() * sizeof(semantics::SlotSource) + sizeof(Word) - 1) / sizeof(Word)
                          : 0),
      states_(limits),
      blocks_(limits),
      state_table_(limits, threads),
      zones_(limits, threads),
      effects_(limits, threads),
      lists_(limits, threads) {
  assert(kind == Zones::profiles || fits_dbms(space.bounds));
}

bool Store::fits_dbms(const semantics::StaticBounds& bounds) {
  return largest_dbm_entry(bounds) <= semantics::max_clock_constant / 2;
}

std::pair<StateId, bool> Store::add_state(std::span<const Word> state, std::uint64_t hash, const StoredClocks& clocks,
                                          Allocators& allocators) {
  assert(state.size() == state_words_);
  bool added = false;
  const auto create = [&] {
    const StateId id = allocators.states.allocate(record_bytes());
    auto* const stored = new (states_.at(id)) StateRecord{
        .rows = clocks.rows, .columns = clocks.columns, .stopped = clocks.stopped, .may_delay = clocks.may_delay};
    std::ranges::copy(state, reinterpret_cast<Word*>(stored + 1));
    added = true;
    return id;
  };
  const auto matches = [&](StateId other) { return is_state(other, state); };
  const auto id = state_table_.insert<StateId>(hash, concurrent, matches, create);
  return {id, added};
}

EffectId Store::intern(const ClockEffect& effect, Allocators& allocators) {
  if (effect.id != EffectId::none) return effect.id;
  std::vector<Word>& buffer = allocators.effect_words;
  const std::size_t size =
      1 + (effect.guard.size_bytes() + effect.assignments.size_bytes()) / sizeof(Word) + renaming_words_;
  if (buffer.size() < size) buffer.resize(size);
  buffer[0] = effect.guard.size();
  auto* const next = reinterpret_cast<std::byte*>(buffer.data() + 1);
  std::ranges::copy(std::as_bytes(effect.assignments), std::ranges::copy(std::as_bytes(effect.guard), next).out);
  if (renaming_words_ > 0) {
    Word* const renaming = &buffer[size - renaming_words_];
    std::fill_n(renaming, renaming_words_, 0);
    if (effect.renaming != nullptr)
      std::memcpy(renaming, effect.renaming, space.symmetry->slots() * sizeof(semantics::SlotSource));
  }
  return effects_.intern(std::as_bytes(std::span(buffer.data(), size)), allocators.effects, concurrent);
}

}  // namespace lazyta::checker
