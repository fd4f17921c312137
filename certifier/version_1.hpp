// Version 1 of the format has no list of hidden variables. It gives a meta variable that is always written before it is
// read its initial value in every node.
#pragma once

#include "certifier/graph.hpp"

namespace lazyta::certifier {

/// Like `check_induction`, and guesses which variables to hide. A wrong guess can only lead to a refusal.
void check_induction_of_version_1(Graph& graph, semantics::PlainState& state, semantics::PlainProperty goal,
                                  ClaimedReductions& reductions);

}  // namespace lazyta::certifier
