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
  has_cached_steps = 32,
  holds_time = 64,  ///< No time passes in it.
  stops_clocks = 128,
};

/// The state's key follows it in memory. Most states never have a second zone, and need nothing more.
struct StateRecord {
  static constexpr std::size_t first_bytes = 10;

  alignas(std::uint32_t) std::array<std::byte, first_bytes> first{};  ///< What the search keeps for the first zone.
  std::atomic<std::uint8_t> marks = 0;
  SpinLock lock;
  ListId rows = ListId::none;
  ListId columns = ListId::none;
  MembersId members = MembersId::none;  ///< Once it has had a second zone.
};

inline constexpr std::size_t most_leading_bits = 63;

/// A packed state begins with `bits` bits that rank its locations. These are the first of them, as one number.
inline std::uint64_t leading_ranks(Word first, Word second, std::size_t bits) {
  return (std::uint64_t{first} << 31 | second >> 1) >> (most_leading_bits - std::min(bits, most_leading_bits));
}

}  // namespace lazyta::checker
