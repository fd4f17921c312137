// Goes through the parts of a network or a query that several analyses look at.
#pragma once

#include "frontend/network/network.hpp"

namespace lazyta::frontend {

/// The expressions that the query evaluates.
template <class Visit>
void for_each_expression(const Query& query, const Visit& visit) {
  const auto visit_present = [&](std::initializer_list<ExprId> expressions) {
    for (const ExprId id : expressions) {
      if (id != no_expr) visit(id);
    }
  };
  const auto visit_part = [&](const Formula& part) {
    visit_present({part.test, part.comparison.left, part.comparison.right, part.comparison.bound});
  };
  query.formula.for_each(visit_part);
  query.consequence.for_each(visit_part);
  for (const Measure& measure : query.measures) visit_present({measure.value, measure.offset});
}

/// The clock comparisons of the network and of `query`, which may be null, each with its place.
template <class Visit>
void for_each_comparison(const Network& network, const Query* query, const Visit& visit) {
  const auto visit_all = [&](const Conjunction& conjunction) {
    for (const Conjunct& conjunct : conjunction) {
      if (conjunct.test == no_expr) visit(conjunct.comparison, network.written_constraints[conjunct.written].place);
    }
  };
  for (const Process& process : network.processes) {
    for (const Location& location : process.locations) visit_all(location.invariant);
    for (const Edge& edge : process.edges) visit_all(edge.guard);
  }
  if (query == nullptr) return;
  const auto visit_part = [&](const Formula& part) {
    if (part.kind == Formula::Kind::comparison) visit(part.comparison, network[part.comparison.bound].place);
  };
  query->formula.for_each(visit_part);
  query->consequence.for_each(visit_part);
}

}  // namespace lazyta::frontend
