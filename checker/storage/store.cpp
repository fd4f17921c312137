#include "checker/storage/store.hpp"

#include <algorithm>

namespace lazyta::checker {
namespace {

/// A closed DBM's entry is a path through all clocks at most, and a step adds three more bounds.
std::int64_t largest_dbm_entry(const semantics::StaticBounds& bounds) {
  return static_cast<std::int64_t>(bounds.dimension() + 3) * (bounds.largest_constant() + 1);
}

}  // namespace

Store::Hands::Hands(Store& store)
    : states(store.states_), blocks(store.blocks_), zones(store.zones_.hand()), lists(store.lists_.hand()) {}

Store::Store(const semantics::Product& searched, semantics::StaticBounds static_bounds, Zones zone_kind, Budget& limits,
             unsigned threads)
    : product(searched),
      bounds(std::move(static_bounds)),
      kind(zone_kind),
      width(zones::width_for(kind == Zones::profiles ? bounds.largest_constant() : largest_dbm_entry(bounds))),
      kernels(zones::supported_kernels(width).front()),
      budget(limits),
      state_words_(searched.codec.words()),
      states_(limits),
      blocks_(limits),
      state_table_(limits, threads),
      zones_(limits, threads),
      lists_(limits, threads) {}

bool Store::fits_dbms(const semantics::StaticBounds& bounds) {
  return largest_dbm_entry(bounds) <= semantics::max_clock_constant / 2;
}

std::pair<StateId, bool> Store::add_state(std::span<const Word> state, std::uint64_t hash, const StateRecord& frame,
                                          Hands& hands) {
  bool added = false;
  const auto create = [&] {
    const StateId id = hands.states.allocate(record_bytes());
    auto* const stored = new (states_.at(id)) StateRecord{
        .rows = frame.rows, .columns = frame.columns, .stopped = frame.stopped, .may_delay = frame.may_delay};
    std::ranges::copy(state, reinterpret_cast<Word*>(stored + 1));
    added = true;
    return id;
  };
  const StateId id = state_table_.insert(
      hash, concurrent, [&](StateId other) { return is_state(other, state); }, create);
  return {id, added};
}

void Store::add_member(StateId state, std::size_t kept, Member member, Hands& hands) {
  StateRecord& stored = record(state);
  if (kept == std::size_t{1} << stored.capacity_log) {
    const std::uint32_t block = hands.blocks.allocate(2 * kept * sizeof(Member));
    std::ranges::copy(members(state), blocks_.at<Member>(block));
    stored.first.node = block;
    ++stored.capacity_log;
  }
  stored.size = kept + 1;
  members(state).back() = member;
}

}  // namespace lazyta::checker
