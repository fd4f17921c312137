// The proof that no goal is reachable, by induction: the nodes stand for the initial state, for whatever a delay or a
// step makes of what they stand for, and for no goal. Each node is checked on its own; nothing is searched.
#pragma once

#include "certifier/graph.hpp"
#include "semantics/steps/plain_state.hpp"

namespace lazyta::certifier {

/// Throws Refusal, or Fault if the model has no initial state.
void check_induction(Graph& graph, semantics::PlainState& state, semantics::PlainProperty goal,
                     ClaimedReductions& reductions);

}  // namespace lazyta::certifier
