// Every constant that trades one cost for another, with its reason. None of them can change an answer.
#pragma once

#include <cstddef>
#include <cstdint>

namespace lazyta::tuning {

// Zones.

/// How many entries of a matrix go into its sketch. More tell more pairs of zones apart, but take longer, and each of
/// the 32 bits is then set so often that it tells nothing.
inline constexpr std::size_t sketched_entries = 96;

// Loading and analysis.

// Steps and the model's code.

/// A conjunction with more atoms than this is cut down to the tightest ones. The engines look at pairs of atoms, but
/// sorting a short conjunction costs more than it saves.
inline constexpr std::size_t few_atoms = 32;
/// Running code looks at the stop flag once in so many loop rounds, which is every few microseconds.
inline constexpr std::uint64_t rounds_between_stop_checks = 1 << 10;
/// The loop rounds that an update may take while a trace's last state is tested for a deadlock that nobody has asked
/// about. A longer update counts as a way out, so the trace only goes without the reasons.
inline constexpr std::uint64_t rounds_in_deadlock_test = 1 << 22;
/// The reasons that are given for one blocked edge; more would not be read.
inline constexpr std::size_t reasons_per_edge = 3;
/// The actions that are examined for those reasons, for one choice of select values and for all. A broadcast has
/// exponentially many.
inline constexpr int actions_per_offer = 64;
inline constexpr int actions_per_edge = 4096;

// Storage.

// The search.

}  // namespace lazyta::tuning
