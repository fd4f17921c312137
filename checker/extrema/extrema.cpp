#include "checker/extrema/extrema.hpp"

namespace lazyta::checker {

using QueryKind = frontend::Query::Kind;

Extrema extrema_of(const Question& question, const std::vector<Values>& values, bool approximate) {
  const frontend::Query& query = question.query;
  Extrema extrema{.matched = !values.front().empty()};
  for (std::size_t index = 0; index < values.size(); ++index) {
    extrema.values.push_back(values[index].spell(query.kind, query.measures[index]));
    if (has_evidence(question)) extrema.evidence.push_back(values[index].extremum(query.kind, query.measures[index]));
  }
  const bool may_miss_states = question.compiled.formula.mentions_deadlock && question.may_miss_deadlocks();
  if (approximate && extrema.matched)
    extrema.doubt = "Stopwatches are over-approximated, so the true values may lie further in";
  if (approximate && may_miss_states) extrema.doubt = missed_deadlock_doubt;
  return extrema;
}

Extrema discrete_extrema(const Question& question, Search& search) {
  const std::size_t measures = question.query.measures.size();
  const std::vector<Values> nothing(measures, Values(question.query.kind == QueryKind::bounds));
  std::vector<std::vector<Values>> by_thread(question.strategy.threads, nothing);
  std::optional<Finding> failure = search.run({});
  if (!failure) {
    failure = search.scan([&](semantics::State& state, unsigned thread) {
      if (!semantics::holds(question.property(), state)) return false;
      for (std::size_t measure = 0; measure < measures; ++measure)
        by_thread[thread][measure].add_integer(state.machine.run(question.compiled.measures[measure].value));
      return false;
    });
  }
  if (failure) return {.failure = witness_of(*failure, search, question)};

  std::vector<Values> values = nothing;
  for (const std::vector<Values>& seen : by_thread) {
    for (std::size_t measure = 0; measure < measures; ++measure) values[measure].add(seen[measure]);
  }
  Extrema extrema = extrema_of(question, values, search.store().approximate);
  for (std::size_t measure = 0; measure < extrema.evidence.size() && extrema.matched; ++measure) {
    Extremum& extremum = extrema.evidence[measure];
    const auto attains = [&](semantics::State& state, unsigned) {
      return semantics::holds(question.property(), state) &&
             state.machine.run(question.compiled.measures[measure].value) == extremum.value;
    };
    if (const std::optional<Finding> found = search.scan(attains)) extremum.path = search.path_to(*found);
  }
  return extrema;
}

}  // namespace lazyta::checker
