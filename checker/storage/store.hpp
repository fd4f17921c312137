// Where a graph's discrete states and zones live, each once.
//
// Only nodes of the same discrete state cover one another, so the graph partitions by discrete state: a state's record
// lists its nodes, and its lock guards all that is mutable about them. No thread ever holds two such locks.
#pragma once

#include <span>

#include "checker/storage/intern_table.hpp"
#include "semantics/code/static_bounds.hpp"
#include "zones/kernels.hpp"

namespace lazyta::checker {

using StateId = std::uint32_t;
using ZoneId = std::uint32_t;
using NodeId = std::uint32_t;
using semantics::Atom;
using semantics::Atoms;
using semantics::ClockId;
using semantics::Fault;
using semantics::Step;
using semantics::Word;

inline constexpr std::size_t most_leading_bits = 63;

/// The first bits of a packed state's location ranks, of which there are `bits`.
inline std::uint64_t leading_ranks(std::span<const Word> state, std::size_t bits) {
  const std::uint64_t leading = std::uint64_t{state[0]} << 31 | (state.size() > 1 ? state[1] >> 1 : 0);
  return leading >> (most_leading_bits - std::min(bits, most_leading_bits));
}

/// What a discrete state means for its zones.
struct Frame {
  zones::Axis rows;
  zones::Axis columns;
  bool may_delay = true;
  std::span<const ClockId> stopped;
};

/// A node as its state lists it, with the zone at hand for the inclusion tests.
struct Member {
  NodeId node = none;
  ZoneId zone = none;
  zones::Sketch sketch : 31 = 0;
  zones::Sketch may_cover : 1 = 0;  ///< It is expanded and linked, and was last seen below its static bounds.
};

/// The packed state follows it in memory.
struct StateRecord {
  Blobs::Id rows = none;  ///< The clocks, then their bounds.
  Blobs::Id columns = none;
  Blobs::Id stopped = none;
  SpinLock lock;
  bool may_delay = true;
  std::uint8_t capacity_log = 0;   ///< If 0, a single member fits in `first`; otherwise `first.node` names a block.
  std::atomic<bool> flag = false;  ///< For the search's own use.
  std::atomic<std::uint32_t> menu = none;
  std::uint32_t size = 0;
  Member first;
};

class Store {
 public:
  enum class Zones { profiles, extrapolated_dbms };

  /// One thread's share of the arenas.
  struct Hands {
    explicit Hands(Store& store);
    Arena<4>::Hand states;
    Arena<4>::Hand blocks;
    Blobs::Hand zones;
    Blobs::Hand lists;
  };

  Store(const semantics::Product& searched, semantics::StaticBounds static_bounds, Zones zone_kind, Budget& limits,
        unsigned threads = 1);

  /// Whether no entry of an extrapolated DBM can overflow.
  static bool fits_dbms(const semantics::StaticBounds& bounds);

  [[nodiscard]] StateRecord& record(StateId state) const { return *states_.at<StateRecord>(state); }
  [[nodiscard]] std::span<const Word> words(StateId state) const {
    return {reinterpret_cast<const Word*>(&record(state) + 1), state_words_};
  }
  [[nodiscard]] SpinLock::Guard lock(StateId state) const { return {record(state).lock, concurrent}; }
  [[nodiscard, gnu::always_inline]] Frame frame(StateId state) const {
    const StateRecord& stored = record(state);
    return {axis(stored.rows), axis(stored.columns), stored.may_delay,
            stored.stopped == none ? std::span<const ClockId>{} : lists_.items<ClockId>(stored.stopped)};
  }

  void prefetch_slot(std::uint64_t hash) const { state_table_.prefetch(hash); }
  void prefetch_record(std::uint64_t hash) const {
    const StateId id = state_table_.find(hash, [](StateId) { return true; });
    if (id == none) return;
    __builtin_prefetch(&record(id));
    __builtin_prefetch(words(id).data());
  }
  /// May miss a state that another thread is adding.
  [[nodiscard]] StateId find_state(std::span<const Word> state, std::uint64_t hash) const {
    return state_table_.find(hash, [&](StateId id) { return is_state(id, state); });
  }
  /// The state's id, and whether this call has added it.
  std::pair<StateId, bool> add_state(std::span<const Word> state, std::uint64_t hash, const StateRecord& frame,
                                     Hands& hands);
  /// Visits the states that `hands` has added, oldest first, until a visit returns true.
  template <class Visit>
  bool find_state(const Hands& hands, Visit visit) const {
    return hands.states.find(record_bytes(), visit);
  }

  // These two need the state's lock.
  [[nodiscard, gnu::always_inline]] std::span<Member> members(StateId state) const {
    StateRecord& stored = record(state);
    return {stored.capacity_log == 0 ? &stored.first : blocks_.at<Member>(stored.first.node), stored.size};
  }
  /// Keeps the first `kept` members, and adds one.
  void add_member(StateId state, std::size_t kept, Member member, Hands& hands);

  /// What was allocated with `Hands::blocks`.
  template <class Item>
  [[nodiscard]] Item* block(std::uint32_t id) const {
    return blocks_.at<Item>(id);
  }

  [[nodiscard]] zones::Matrix matrix(const std::byte* data, const Frame& frame) const {
    return {data, frame.rows.size, frame.columns.size, width};
  }
  [[nodiscard]] const std::byte* zone(ZoneId id) const { return zones_.data<std::byte>(id); }
  ZoneId intern(const zones::Matrix& zone, Hands& hands) {
    return zones_.intern({zone.data, zone.bytes()}, hands.zones, concurrent);
  }

  /// Short lists that many states or edges share.
  template <class Item>
  Blobs::Id intern_list(std::span<const Item> items, Hands& hands) {
    return lists_.intern(std::as_bytes(items), hands.lists, concurrent);
  }
  template <class Item>
  [[nodiscard]] std::span<const Item> list(Blobs::Id id) const {
    return lists_.items<Item>(id);
  }

  const semantics::Product& product;
  const semantics::StaticBounds bounds;
  const Zones kind;
  const zones::Width width;
  const zones::Kernels kernels;
  Budget& budget;
  ClockId own_clock_stops_with = 0;       ///< If set, the checker's own clock runs only while this one does.
  bool concurrent = false;                ///< Changed only while one thread runs.
  std::atomic<bool> approximate = false;  ///< Time passes with a stopped clock in some state.

 private:
  [[nodiscard]] std::size_t record_bytes() const { return sizeof(StateRecord) + state_words_ * sizeof(Word); }
  [[nodiscard]] bool is_state(StateId id, std::span<const Word> state) const {
    const Word* const stored = words(id).data();
    Word difference = 0;
    for (std::size_t word = 0; word < state.size(); ++word) difference |= stored[word] ^ state[word];
    return difference == 0;
  }
  [[nodiscard]] zones::Axis axis(Blobs::Id id) const {
    const std::span<const ClockId> entries = lists_.items<ClockId>(id);
    const auto size = static_cast<std::uint32_t>(entries.size() / 2);
    return {size, entries.data(), reinterpret_cast<const std::int32_t*>(entries.data() + size)};
  }

  std::size_t state_words_;
  Arena<4> states_;
  Arena<4> blocks_;  ///< Lists of members, and menus.
  InternTable state_table_;
  Blobs zones_;
  Blobs lists_;
};

}  // namespace lazyta::checker
