#include "certifier/induction.hpp"

#include <fmt/core.h>

namespace lazyta::certifier {

NodeCheck ruling_out(semantics::PlainProperty goal) {
  return [goal](NodeView& view) {
    if (!view.may_satisfy(goal)) return;
    throw Refusal(fmt::format("its zone and bounds do not rule out that it {} the formula",
                              goal.negated ? "violates" : "satisfies"));
  };
}

void check_induction(Graph& graph, semantics::PlainState& state, const NodeCheck& check,
                     ClaimedReductions& reductions) {
  const semantics::DerivedInvariants derived(state.network());
  NodeView view(state, &derived);
  Covers covers(graph, state, reductions);
  covers.check_start();
  for_each_node(graph, view, [&](const Graph::Entry& entry) {
    check(view);
    covers.check_steps(entry, view);
    if (!entry.stubborn.held.empty()) reductions.stubborn_check->check(entry.stubborn, view.steps(), view);
  });
}

}  // namespace lazyta::certifier
