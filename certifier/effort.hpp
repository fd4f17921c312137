// What has not ended after about a minute is taken to be endless, and its certificate is refused.
#pragma once

#include "frontend/network/limits.hpp"

namespace lazyta::certifier {

inline constexpr std::uint64_t most_evaluation_steps = 20 * frontend::limits::evaluation_steps.most;
inline constexpr std::uint64_t most_steps_of_analysis = 5 * frontend::limits::evaluation_steps.most;
/// For a guard that no step may need. It is tried at length only if a stubborn set cannot do without it.
inline constexpr std::uint64_t most_steps_of_idle_guard = 1 << 14;

}  // namespace lazyta::certifier
