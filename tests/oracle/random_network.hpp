// Seeded random networks, small enough for a region graph, in which timing decides the answers.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "oracle/network.hpp"

namespace lazyta::oracle {

/// What a network may use, besides guards and resets.
struct Features {
  /// The first process reaches one location with several zones, by parallel edges with different resets. Only guards
  /// at the end of a corridor tell these zones apart, so a bound that fails to travel back loses states.
  bool funnel = false;
  bool invariants = false;
  bool lower_invariants = false;
  bool instant_locations = false;  ///< Urgent and committed ones.
  bool handshakes = false;
  bool clock_values = false;  ///< x = 2.
  bool shared_clocks = false;
  bool variables = false;
  bool selects = false;
  bool variable_bounds = false;  ///< x <= v + 1, and v == 1 imply x <= 2.
  bool channel_arrays = false;
  bool clock_arrays = false;
  bool conditional_resets = false;
  bool broadcast = false;
  bool urgent_channels = false;
  bool channel_priorities = false;
  bool process_priorities = false;
  bool differences = false;
  bool invalid_updates = false;
  bool closed = false;  ///< No strict comparisons.

  // additions.hpp has these.
  bool invalid_guards = false;
  bool branch_points = false;
  bool clock_starts = false;
  bool stopwatches = false;
  enum class Data : std::uint8_t { plain, counters, wrapping, metas } data = Data::plain;
};

enum class Family : std::uint8_t {
  plain,         ///< Invariants, urgent and committed locations, handshakes, shared clocks, x = c.
  funnel,        ///< One process.
  data,          ///< Variables and selects decide bounds, resets, clocks and channels.
  broadcast,     ///< With clock guards on receivers.
  urgent,        ///< Urgent channels.
  priority,      ///< Of channels and of processes.
  diagonal,      ///< Clock differences.
  faulty,        ///< Updates may go out of range.
  mixed,         ///< Any features but stopwatches and those that are meant to be invalid.
  partial,       ///< Guards, channels and invariants may have no value.
  branching,     ///< Branch points.
  meta,          ///< `meta` variables of each kind.
  wrapping,      ///< Arithmetic past 32 bits.
  counting,      ///< Counters behind guards are the bounds of clocks.
  started,       ///< Clocks start at whole numbers.
  replicated,    ///< Processes that are alike; see replicas.hpp.
  simultaneous,  ///< Processes that are not, and often move at the same instant.
  stopwatch,
};
/// Those that the region graph decides.
inline constexpr std::array families{
    Family::plain,    Family::funnel,   Family::data,    Family::broadcast,  Family::urgent,      Family::priority,
    Family::diagonal, Family::faulty,   Family::mixed,   Family::partial,    Family::branching,   Family::meta,
    Family::wrapping, Family::counting, Family::started, Family::replicated, Family::simultaneous};
[[nodiscard]] std::string_view to_string(Family family);

[[nodiscard]] Features random_features(std::uint64_t seed, Family family);
[[nodiscard]] Network random_network(std::uint64_t seed, const Features& features);
[[nodiscard]] Network random_network(std::uint64_t seed, Family family);

/// A network that behaves the same, with zones wider than a vector: each clock has copies that are assigned along with
/// it, and each comparison is made on some of them. The first copies keep the numbers of the clocks. It suits neither
/// stopwatches nor guards with a bad index.
[[nodiscard]] Network with_clock_copies(Network network, int copies);

enum class Topic : std::uint8_t {
  reachability,  ///< E<> and A[].
  deadlock,      ///< The same, with `deadlock` in the formula.
  liveness,      ///< E[], A<> and -->.
  extrema,       ///< sup, inf and bounds.
  offsets,       ///< sup and inf of a clock plus an integer.
};
[[nodiscard]] bool has_differences(const Network& network);
/// They compare clock differences only if the network does.
[[nodiscard]] std::vector<Query> random_queries(std::uint64_t seed, const Network& network, Topic topic);

/// For tests that need only text: a network, and queries about it.
[[nodiscard]] std::string random_xta(std::uint64_t seed, Family family);
[[nodiscard]] std::vector<std::string> random_formulas(std::uint64_t seed, Family family,
                                                       Topic topic = Topic::reachability);

}  // namespace lazyta::oracle
