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
    : states(store.records, sizeof(StateRecord) + store.tree.key_words() * sizeof(Word)),
      blocks(store.blocks_),
      members(store.members_),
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
      tree(space.product.codec.words(), limits, threads),
      records(limits),
      cached_steps(limits),
      renaming_words_(space.symmetry
                          ? (space.symmetry->slots() * sizeof(semantics::SlotSource) + sizeof(Word) - 1) / sizeof(Word)
                          : 0),
      stopped_(limits),
      blocks_(limits),
      members_(limits),
      state_table_(limits, threads),
      zones_(limits, threads),
      effects_(limits, threads),
      lists_(limits, threads) {
  assert(kind == Zones::profiles || fits_dbms(space.bounds));
}

bool Store::fits_dbms(const semantics::StaticBounds& bounds) {
  return largest_dbm_entry(bounds) <= semantics::max_clock_constant / 2;
}

std::pair<StateId, bool> Store::add_state(const Word* state_key, std::uint64_t hash, const StoredClocks& clocks,
                                          Allocators& allocators) {
  bool added = false;
  const auto create = [&] {
    const StateId id = allocators.states.allocate();
    auto* const stored = new (records.at(id)) StateRecord{.rows = clocks.rows, .columns = clocks.columns};
    for (std::size_t word = 0; word < tree.key_words(); ++word)
      reinterpret_cast<Word*>(stored + 1)[word] = state_key[word];
    std::uint8_t marks = clocks.may_delay ? 0 : static_cast<std::uint8_t>(Mark::holds_time);
    if (clocks.stopped != ListId::none) {
      stopped_.reach(id) = clocks.stopped;
      marks |= static_cast<std::uint8_t>(Mark::stops_clocks);
    }
    stored->marks.store(marks, std::memory_order_relaxed);
    added = true;
    return id;
  };
  const auto matches = [&](StateId other) { return is_state(other, state_key); };
  const auto key_of = [&](StateId other) { return key(other); };
  const auto rehash = [&](const Word* other) { return hash_of(other); };
  const auto id = state_table_.insert<StateId>(hash, concurrent, matches, create, key_of, rehash);
  return {id, added};
}

/// A list grows by at most one member, and keeps those that it has.
MemberList& Store::resize_members(StateId state, std::size_t size, Allocators& allocators) const {
  MembersId& id = record(state).members;
  const MemberList* const old = id == MembersId::none ? nullptr : members_.at<MemberList>(id);
  assert(size <= (old == nullptr ? 0U : old->size) + 1U);
  if (old == nullptr || size > MemberList::capacity(old->size_class)) {
    const std::size_t size_class = old == nullptr ? 0 : old->size_class + 1;
    if (size_class == MemberList::size_classes) throw LimitReached("One discrete state has over 30 million zones");
    const MembersId larger = allocators.members.allocate(size_class);
    if (old != nullptr) {
      std::memcpy(members_.at<MemberList>(larger) + 1, old + 1, (size - 1) * MemberList::member_bytes);
      allocators.members.release(id);
    }
    id = larger;
  }
  MemberList& listed = *members_.at<MemberList>(id);
  listed.size = size;
  return listed;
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
