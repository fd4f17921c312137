// A *listener* is a process that can follow any run of the others and never holds it up. If the others cannot see what
// it does either, they reach the same states without it. That keeps E<>, A[] and extrema, but not deadlock or liveness.
#pragma once

#include <optional>

#include "semantics/steps/footprints.hpp"

namespace lazyta::semantics {

/// The variables and clocks that the process may write, if it is a listener: it synchronises only as a broadcast
/// receiver, has no invariant, urgency or fault, and the network has no priorities and no update hooks.
[[nodiscard]] std::optional<std::vector<frontend::Address>> writes_of_listener(const frontend::Network& network,
                                                                               std::uint32_t process,
                                                                               Footprints& footprints);

/// What the guards and invariants of the processes that are not `absent` read, ascending. That includes all the clocks
/// that they read.
[[nodiscard]] std::vector<frontend::Address> read_by_conditions(const frontend::Network& network,
                                                                std::span<const std::uint32_t> absent,
                                                                Footprints& footprints);

}  // namespace lazyta::semantics
