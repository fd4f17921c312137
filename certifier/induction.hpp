// The proof that something holds in every reachable state, by induction: the nodes stand for the initial state and for
// whatever a delay or a step makes of what they stand for. Each node is checked on its own; nothing is searched.
#pragma once

#include "certifier/covers.hpp"

namespace lazyta::certifier {

/// Throws Refusal unless it holds for all that the view's node stands for.
using NodeCheck = std::function<void(NodeView&)>;

/// That no valuation satisfies the goal.
[[nodiscard]] NodeCheck ruling_out(semantics::PlainProperty goal);

/// Throws Refusal, or Fault if the model has no initial state.
void check_induction(Graph& graph, semantics::PlainState& state, const NodeCheck& check, ClaimedReductions& reductions);

}  // namespace lazyta::certifier
