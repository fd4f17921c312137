// Goes through the parts of a network or a query that several analyses look at.
#pragma once

#include "frontend/network/network.hpp"

namespace lazyta::semantics {

/// The expressions that the query evaluates.
template <class Visit>
void for_each_expression(const frontend::Query& query, const Visit& visit) {
  const auto visit_present = [&](std::initializer_list<frontend::ExprId> expressions) {
    for (const frontend::ExprId id : expressions) {
      if (id != frontend::no_expr) visit(id);
    }
  };
  const auto visit_part = [&](const frontend::Formula& part) {
    visit_present({part.test, part.comparison.left, part.comparison.right, part.comparison.bound});
  };
  query.formula.for_each(visit_part);
  query.consequence.for_each(visit_part);
  for (const frontend::Measure& measure : query.measures) visit_present({measure.value, measure.offset});
}

/// The clock comparisons of the network and of `query`, which may be null, each with its place.
template <class Visit>
void for_each_comparison(const frontend::Network& network, const frontend::Query* query, const Visit& visit) {
  const auto visit_all = [&](const frontend::Conjunction& conjunction) {
    for (const frontend::Conjunct& conjunct : conjunction) {
      if (conjunct.test == frontend::no_expr)
        visit(conjunct.comparison, network.written_constraints[conjunct.written].place);
    }
  };
  for (const frontend::Process& process : network.processes) {
    for (const frontend::Location& location : process.locations) visit_all(location.invariant);
    for (const frontend::Edge& edge : process.edges) visit_all(edge.guard);
  }
  if (query == nullptr) return;
  const auto visit_part = [&](const frontend::Formula& part) {
    if (part.kind == frontend::Formula::Kind::comparison) visit(part.comparison, network[part.comparison.bound].place);
  };
  query->formula.for_each(visit_part);
  query->consequence.for_each(visit_part);
}

}  // namespace lazyta::semantics
