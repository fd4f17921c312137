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

// Storage.

// The search.

}  // namespace lazyta::tuning
