// Why a run is stuck: for each edge out of a deadlocked state, the guard, partner or invariant that is in its way.
#pragma once

#include <vector>

#include "frontend/network/network.hpp"
#include "lazyta/trace.hpp"

namespace lazyta::semantics {

/// Looks at the trace's last state, with `clocks_after`. Gives one entry for each template edge out of the current
/// locations that cannot be taken, now or after any permitted delay, ordered by process and edge. An entry stands for
/// all values of the edge's select variables: its `select` is empty, and its reason names values where they matter.
[[nodiscard]] std::vector<Trace::Blocked> explain_deadlock(const frontend::Network& network, const Trace& trace);

}  // namespace lazyta::semantics
