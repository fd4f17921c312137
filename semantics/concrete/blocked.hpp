// Why a run is stuck: for each edge out of a deadlocked state, the guard, partner or invariant that is in its way.
#pragma once

#include <vector>

#include "lazyta/trace.hpp"
#include "semantics/concrete/concrete_run.hpp"
#include "semantics/steps/plain_state.hpp"

namespace lazyta::semantics {

/// Gives one entry for each template edge out of the current locations that cannot be taken, now or after any
/// permitted delay, ordered by process and edge. An entry stands for all values of the edge's select variables: its
/// `select` is empty, and its reason names values where they matter.
[[nodiscard]] std::vector<Trace::Blocked> explain_deadlock(const ConcreteRun<PlainState>& run);
/// The same for the last state of a trace, after its delay.
[[nodiscard]] std::vector<Trace::Blocked> explain_deadlock(const frontend::Network& network, const Trace& trace);

}  // namespace lazyta::semantics
