// Where a search's discrete states, zones and clock effects live, each once.
//
// Only nodes of the same discrete state are ever compared. So a state's record lists its nodes, its *members*, and its
// lock guards all that can change about them. No thread ever holds two such locks.
#pragma once

#include <span>
#include <type_traits>

#include "checker/storage/blobs.hpp"
#include "checker/storage/deadlock_doubts.hpp"
#include "checker/storage/state_record.hpp"
#include "semantics/reduce/state_space.hpp"
#include "semantics/reduce/symmetry/symmetry.hpp"
#include "zones/kernels.hpp"

namespace lazyta::checker {

/// What a step does to the clocks. Many steps share one.
struct ClockEffect {
  Atoms guard;
  std::span<const semantics::Assignment> assignments;
  EffectId id = EffectId::none;  ///< If it is known to be stored.
  const semantics::SlotSource* renaming = nullptr;
};

class Store {
 public:
  enum class Zones { profiles, extrapolated_dbms };

  /// One thread's share of the arenas.
  struct Allocators {
    explicit Allocators(Store& store);
    [[nodiscard]] std::size_t bytes() const { return states.bytes() + blocks.bytes() + zones.bytes() + lists.bytes(); }

    Arena<StateId>::Allocator states;
    Arena<BlockId>::Allocator blocks;
    Blobs<ZoneId>::Allocator zones;
    Blobs<EffectId>::Allocator effects;
    Blobs<ListId>::Allocator lists;
    std::vector<Word> effect_words;  ///< Scratch space.
  };

  Store(semantics::StateSpace searched, Zones zone_kind, Budget& limits, unsigned threads = 1);

  /// Whether no entry of an extrapolated DBM can overflow.
  static bool fits_dbms(const semantics::StaticBounds& bounds);

  // Discrete states.

  /// May miss a state that another thread is adding.
  [[nodiscard]] StateId find_state(std::span<const Word> state, std::uint64_t hash) const {
    return state_table_.find<StateId>(hash, [&](StateId id) { return is_state(id, state); });
  }
  /// The state's id, and whether this call has added it.
  std::pair<StateId, bool> add_state(std::span<const Word> state, std::uint64_t hash, const StoredClocks& clocks,
                                     Allocators& allocators);
  /// Visits the states that one thread has added, oldest first, until a visit returns true.
  template <class Visit>
  bool any_state(const Allocators& allocators, Visit visit) const {
    return allocators.states.find(record_bytes(), visit);
  }
  void prefetch_slot(std::uint64_t hash) const { state_table_.prefetch(hash); }
  void prefetch_record(std::uint64_t hash) const {
    const auto id = state_table_.find<StateId>(hash, [](StateId) { return true; });
    if (id == StateId::none) return;
    __builtin_prefetch(&record(id));
    __builtin_prefetch(words(id).data());
  }

  [[nodiscard]] StateRecord& record(StateId state) const { return *states_.at<StateRecord>(state); }
  [[nodiscard]] std::span<const Word> words(StateId state) const {
    return {reinterpret_cast<const Word*>(&record(state) + 1), state_words_};
  }
  [[nodiscard, gnu::always_inline]] StateClocks clocks(StateId state) const {
    const StateRecord& stored = record(state);
    return {axis(stored.rows), axis(stored.columns), stored.may_delay,
            stored.stopped == ListId::none ? std::span<const ClockId>{} : list<ClockId>(stored.stopped)};
  }
  [[nodiscard]] bool is_marked(StateId state, Mark fact) const {
    return (record(state).marks.load(std::memory_order_relaxed) & static_cast<std::uint8_t>(fact)) != 0;
  }
  void mark(StateId state, Mark fact) const {
    std::atomic<std::uint8_t>& marks = record(state).marks;
    if (concurrent) {
      marks.fetch_or(static_cast<std::uint8_t>(fact), std::memory_order_relaxed);
    } else {
      marks.store(marks.load(std::memory_order_relaxed) | static_cast<std::uint8_t>(fact), std::memory_order_relaxed);
    }
  }

  // A state's members, under its lock. Each kind of search has its own type of member, and a store holds only one.

  [[nodiscard]] SpinLock::Guard lock(StateId state) const { return {record(state).lock, concurrent}; }
  template <class Member>
  [[nodiscard, gnu::always_inline]] std::span<Member> members(StateId state) const {
    static_assert(sizeof(Member) <= StateRecord::member_bytes && std::is_trivially_copyable_v<Member>);
    StateRecord& stored = record(state);
    return {stored.capacity_log == 0 ? reinterpret_cast<Member*>(&stored.only_member) : block<Member>(stored.members),
            stored.member_count};
  }
  /// Keeps the first `kept` members, and adds one.
  template <class Member>
  void add_member(StateId state, std::size_t kept, const Member& member, Allocators& allocators) {
    StateRecord& stored = record(state);
    assert(kept <= stored.member_count);
    if (kept == std::size_t{1} << stored.capacity_log) {
      const BlockId larger = allocators.blocks.allocate(2 * kept * sizeof(Member));
      std::memcpy(block<std::byte>(larger), members<Member>(state).data(), kept * sizeof(Member));
      stored.members = larger;
      ++stored.capacity_log;
    }
    stored.member_count = kept + 1;
    new (&members<Member>(state).back()) Member(member);
  }
  /// What was allocated with `Allocators::blocks`.
  template <class Item>
  [[nodiscard]] Item* block(BlockId id) const {
    return blocks_.at<Item>(id);
  }

  // Zones.

  /// The size of a state's matrices, with no entries.
  [[nodiscard]] zones::Matrix shape(const StateClocks& clocks) const {
    return {nullptr, clocks.rows.size, clocks.columns.size, width};
  }
  [[nodiscard]] const std::byte* entries(ZoneId id) const { return zones_.data<std::byte>(id); }
  [[nodiscard]] zones::Matrix zone(ZoneId id, const StateClocks& clocks) const {
    return {entries(id), clocks.rows.size, clocks.columns.size, width};
  }
  ZoneId intern(const zones::Matrix& zone, Allocators& allocators) {
    assert(zone.data != nullptr);
    return zones_.intern({zone.data, zone.bytes()}, allocators.zones, concurrent);
  }

  // Clock effects and short lists.

  EffectId intern(const ClockEffect& effect, Allocators& allocators);
  [[nodiscard]] ClockEffect effect(EffectId id) const {
    const std::span<const Word> stored = effects_.items<Word>(id);
    const Atoms guard(reinterpret_cast<const Atom*>(stored.data() + 1), stored[0]);
    const auto* const first = reinterpret_cast<const semantics::Assignment*>(guard.data() + guard.size());
    const Word* const end = stored.data() + stored.size() - renaming_words_;
    return {guard,
            {first, reinterpret_cast<const semantics::Assignment*>(end)},
            id,
            renaming_words_ == 0 ? nullptr : reinterpret_cast<const semantics::SlotSource*>(end)};
  }
  template <class Item>
  ListId intern_list(std::span<const Item> items, Allocators& allocators) {
    return lists_.intern(std::as_bytes(items), allocators.lists, concurrent);
  }
  template <class Item>
  [[nodiscard]] std::span<const Item> list(ListId id) const {
    return lists_.items<Item>(id);
  }

  const semantics::StateSpace space;
  const Zones kind;
  const zones::Width width;
  const zones::Kernels kernels;
  Budget& budget;
  ClockId own_clock_stops_with = 0;       ///< If set, the checker's own clock runs only while this one does.
  bool counts_states = true;              ///< Not if another store has the same ones.
  bool concurrent = false;                ///< Changed only while one thread runs.
  std::atomic<bool> approximate = false;  ///< Time passes with a stopped clock in some state.
  DeadlockDoubts doubts;

 private:
  [[nodiscard]] std::size_t record_bytes() const { return sizeof(StateRecord) + state_words_ * sizeof(Word); }
  [[nodiscard]] bool is_state(StateId id, std::span<const Word> state) const {
    const Word* const stored = words(id).data();
    Word difference = 0;
    for (std::size_t word = 0; word < state.size(); ++word) difference |= stored[word] ^ state[word];
    return difference == 0;
  }
  [[nodiscard]] zones::Axis axis(ListId id) const {
    const std::span<const ClockId> stored = list<ClockId>(id);
    const auto size = static_cast<std::uint32_t>(stored.size() / 2);
    return {size, stored.data(), reinterpret_cast<const std::int32_t*>(stored.data() + size)};
  }

  std::size_t state_words_;
  std::size_t renaming_words_;
  Arena<StateId> states_;
  Arena<BlockId> blocks_;  ///< Lists of members, and cached steps.
  InternTable state_table_;
  Blobs<ZoneId> zones_;
  Blobs<EffectId> effects_;  ///< The number of atoms, the atoms, the assignments, then any renaming.
  Blobs<ListId> lists_;
};

}  // namespace lazyta::checker
