// Where a search's discrete states, zones and clock effects live, each once.
//
// Only nodes of the same discrete state are ever compared. So a state's record holds its first node and lists its
// *members*, and its lock guards all that can change about them. No thread ever holds two such locks.
#pragma once

#include <span>
#include <type_traits>

#include "checker/storage/blobs.hpp"
#include "checker/storage/column.hpp"
#include "checker/storage/deadlock_doubts.hpp"
#include "checker/storage/member_lists.hpp"
#include "checker/storage/state_record.hpp"
#include "checker/storage/state_tree.hpp"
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
    [[nodiscard]] std::size_t bytes() const {
      return states.bytes() + blocks.bytes() + members.bytes() + zones.bytes() + lists.bytes();
    }

    Arena<StateId>::Records states;
    Arena<BlockId>::Blocks blocks;
    MemberLists members;
    Blobs<ZoneId>::Allocator zones;
    Blobs<EffectId>::Allocator effects;
    Blobs<ListId>::Allocator lists;
    std::vector<Word> effect_words;  ///< Scratch space.
  };

  Store(semantics::StateSpace searched, Zones zone_kind, Budget& limits, unsigned threads = 1);

  /// Whether no entry of an extrapolated DBM can overflow.
  static bool fits_dbms(const semantics::StaticBounds& bounds);

  // Discrete states, by the keys that `tree` gives them.

  [[nodiscard]] std::uint64_t hash_of(const Word* state_key) const { return hash_of_key(state_key, tree.key_words()); }
  /// May miss a state that another thread is adding.
  [[nodiscard, gnu::always_inline]] StateId find_state(const Word* state_key, std::uint64_t hash) const {
    return state_table_.find<StateId>(hash, [&](StateId id) { return is_state(id, state_key); });
  }
  /// The state's id, and whether this call has added it.
  std::pair<StateId, bool> add_state(const Word* state_key, std::uint64_t hash, const StoredClocks& clocks,
                                     Allocators& allocators);
  void prefetch_slot(std::uint64_t hash) const { state_table_.prefetch(hash); }
  /// The state that is most likely to have this hash, or none. Its record is on its way from memory.
  [[nodiscard]] StateId guess_state(std::uint64_t hash) const {
    const auto id = state_table_.find<StateId>(hash, [](StateId) { return true; });
    if (id == StateId::none) return id;
    __builtin_prefetch(&record(id));
    __builtin_prefetch(key(id) + tree.key_words() - 1);
    return id;
  }
  void prefetch_members(StateId state) const {
    if (const MembersId id = record(state).members; id != MembersId::none) __builtin_prefetch(members_.at(id));
  }
  [[nodiscard]] bool is_state(StateId id, const Word* state_key) const {
    const Word* const stored = key(id);
    std::size_t word = 0;
    while (word < tree.key_words() && stored[word] == state_key[word]) ++word;
    return word == tree.key_words();
  }

  [[nodiscard]] StateRecord& record(StateId state) const { return *records.at<StateRecord>(state); }
  [[nodiscard]] const Word* key(StateId state) const { return reinterpret_cast<const Word*>(&record(state) + 1); }
  [[nodiscard, gnu::always_inline]] StateClocks clocks(StateId state) const {
    const StateRecord& stored = record(state);
    const std::uint8_t marks = stored.marks.load(std::memory_order_relaxed);
    return {axis(stored.rows), axis(stored.columns), !has(marks, Mark::holds_time),
            has(marks, Mark::stops_clocks) ? list<ClockId>(stopped_[state]) : std::span<const ClockId>{}};
  }
  [[nodiscard]] bool is_marked(StateId state, Mark fact) const {
    return has(record(state).marks.load(std::memory_order_acquire), fact);
  }
  void mark(StateId state, Mark fact) const {
    std::atomic<std::uint8_t>& marks = record(state).marks;
    if (concurrent) {
      marks.fetch_or(static_cast<std::uint8_t>(fact), std::memory_order_release);
    } else {
      marks.store(marks.load(std::memory_order_relaxed) | static_cast<std::uint8_t>(fact), std::memory_order_relaxed);
    }
  }

  // A state's zones, under its lock. Each kind of search has its own types for them, and a store serves only one.

  [[nodiscard]] SpinLock::Guard lock(StateId state) const { return {record(state).lock, concurrent}; }
  /// It starts as zeros.
  template <class First>
  [[nodiscard]] First& first(StateId state) const {
    static_assert(sizeof(First) <= StateRecord::first_bytes);
    return *reinterpret_cast<First*>(&record(state).first);
  }
  /// While this is empty, `first` has the state's only zone, if any. Afterwards this alone says which zones count.
  template <class Member>
  [[nodiscard, gnu::always_inline]] std::span<Member> members(StateId state) const {
    static_assert(sizeof(Member) == MemberList::member_bytes && std::is_trivially_copyable_v<Member>);
    const MembersId id = record(state).members;
    if (id == MembersId::none) return {};
    auto* const listed = members_.at<MemberList>(id);
    return {reinterpret_cast<Member*>(listed + 1), listed->size};
  }
  /// Keeps the first `kept` members, and adds one.
  template <class Member>
  void add_member(StateId state, std::size_t kept, const Member& member, Allocators& allocators) const {
    new (reinterpret_cast<Member*>(&resize_members(state, kept + 1, allocators) + 1) + kept) Member(member);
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
  StateTree tree;
  /// A search may allocate records of its own among those of the states, so that one kind of id names both.
  Arena<StateId> records;
  Column<StateId, BlockId> cached_steps;  ///< Set before the mark `has_cached_steps`.
  ClockId own_clock_stops_with = 0;       ///< If set, the checker's own clock runs only while this one does.
  bool counts_states = true;              ///< Not if another store has the same ones.
  bool concurrent = false;                ///< Changed only while one thread runs.
  std::atomic<bool> approximate = false;  ///< Time passes with a stopped clock in some state.
  DeadlockDoubts doubts;

 private:
  static bool has(std::uint8_t marks, Mark fact) { return (marks & static_cast<std::uint8_t>(fact)) != 0; }
  MemberList& resize_members(StateId state, std::size_t size, Allocators& allocators) const;
  [[nodiscard]] zones::Axis axis(ListId id) const {
    const std::span<const ClockId> stored = list<ClockId>(id);
    const auto size = static_cast<std::uint32_t>(stored.size() / 2);
    return {size, stored.data(), reinterpret_cast<const std::int32_t*>(stored.data() + size)};
  }

  std::size_t renaming_words_;
  Column<StateId, ListId> stopped_;
  Arena<BlockId> blocks_;  ///< Cached steps.
  Arena<MembersId> members_;
  InternTable state_table_;
  Blobs<ZoneId> zones_;
  Blobs<EffectId> effects_;  ///< The number of atoms, the atoms, the assignments, then any renaming.
  Blobs<ListId> lists_;
};

}  // namespace lazyta::checker
