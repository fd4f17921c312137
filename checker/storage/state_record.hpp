// What is stored for each discrete state.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <span>

#include "checker/platform/spin_lock.hpp"
#include "checker/storage/ids.hpp"
#include "semantics/steps/step.hpp"
#include "zones/matrix.hpp"

namespace lazyta::checker {

using semantics::Atom;
using semantics::Atoms;
using semantics::ClockId;
using semantics::Fault;
using semantics::Step;
using semantics::Word;

/// What a discrete state says about the clocks: which of them its zones track, with their static bounds, and which run.
struct StateClocks {
  zones::Axis rows;     ///< With the bounds L.
  zones::Axis columns;  ///< With the bounds U.
  bool may_delay = true;
  std::span<const ClockId> stopped;
};

/// The same, as a record keeps it. An axis is a list of the clocks, followed by their bounds.
struct StoredClocks {
  ListId rows = ListId::none;
  ListId columns = ListId::none;
  ListId stopped = ListId::none;
  bool may_delay = true;
};

/// Facts about a state that stay true once they are set, and so can be read without its lock.
enum class Mark : std::uint8_t {
  expanded = 1,            ///< Its steps have been listed for some zone.
  uncacheable = 2,         ///< Its steps cannot be listed once for all zones.
  has_universal_node = 4,  ///< One of its nodes stands for every valuation.
  satisfies_property = 8,  ///< A search for a maximal path may stay in it.
  violates_property = 16,
};

/// The packed state follows it in memory.
struct StateRecord {
  static constexpr std::size_t member_bytes = 12;

  ListId rows = ListId::none;
  ListId columns = ListId::none;
  ListId stopped = ListId::none;
  bool may_delay = true;
  std::atomic<std::uint8_t> marks = 0;
  SpinLock lock;
  std::uint8_t capacity_log = 0;  ///< There is room for 2 to this power members.
  std::atomic<BlockId> cached_steps = BlockId::none;
  std::uint32_t member_count = 0;
  union {
    std::array<std::byte, member_bytes> only_member{};  ///< Most states never have a second.
    BlockId members;                                    ///< If there is room for more than one.
  };
};

inline constexpr std::size_t most_leading_bits = 63;

/// A packed state begins with `bits` bits that rank its locations. These are the first of them, as one number.
inline std::uint64_t leading_ranks(std::span<const Word> state, std::size_t bits) {
  const std::uint64_t leading = std::uint64_t{state[0]} << 31 | (state.size() > 1 ? state[1] >> 1 : 0);
  return leading >> (most_leading_bits - std::min(bits, most_leading_bits));
}

}  // namespace lazyta::checker
