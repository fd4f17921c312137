// One query as the algorithms get it, and what they make of it.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "checker/reach/search.hpp"

namespace lazyta::checker {

struct Question {
  /// `guess` is for `semantics::ClockConstants`. Throws Fault.
  Question(const semantics::Program& program, std::size_t query_index, std::int32_t guess, const Options& chosen,
           Budget& limits);

  /// The clock after the network's, which no step assigns.
  [[nodiscard]] ClockId own_clock() const { return space.bounds.dimension() - 1; }
  /// What an E<> looks for, what would refute an A[], and for the others their first formula.
  [[nodiscard]] semantics::Property property() const { return {&compiled.formula, negated}; }
  /// As for `A[] true`.
  [[nodiscard]] bool is_constant() const {
    return compiled.formula.kind == semantics::Formula::Kind::test && compiled.formula.test.is_constant();
  }
  /// Whether the search can miss a deadlock: a drift of a clock difference counts as a step, and can disable others.
  [[nodiscard]] bool may_miss_deadlocks() const { return product.differences.drift(); }
  /// The strategy over profiles, which any engine can use.
  [[nodiscard]] Strategy over_profiles() const {
    Strategy changed = strategy;
    changed.zones = Store::Zones::profiles;
    return changed;
  }
  [[nodiscard]] bool wants_certificate() const { return !options.certificate_folder.empty(); }
  /// For the next attempt, after a search has thrown NeedsSymmetricBounds.
  void raise_bounds(const NeedsSymmetricBounds& need);

  std::size_t index;  ///< Among the network's queries.
  const frontend::Query& query;
  const semantics::Query& compiled;
  bool negated;
  const Options& options;
  Budget& budget;
  semantics::Product product;
  semantics::StateSpace space;  ///< Its bounds include the query's own atoms.
  Strategy strategy;            ///< With the engine that the options ask for, if the model and the query allow it.

 private:
  int starts_ = 1;
};

inline constexpr const char* missed_deadlock_doubt =
    "A stopwatch is compared with another clock, and the approximation of that can hide a deadlock";

/// A path that answers the question, or that leads to a fault.
struct Witness {
  std::optional<Fault> fault;
  Path path;           ///< Left empty unless `wants_path`.
  std::string remark;  ///< On a fault: why a goal that is nearer may have been missed.
};

struct Outcome {
  std::optional<Witness> witness;
  bool approximate = false;  ///< If there is no witness: time has passed with a stopped clock somewhere in the search.
  AnsweredBy answered_by = AnsweredBy::search;
  std::optional<Counts> hull_counts;  ///< If the hull has answered.
};

[[nodiscard]] inline bool is_reachability(const frontend::Query& query) {
  return query.kind == frontend::Query::Kind::possibly || query.kind == frontend::Query::Kind::invariantly;
}

[[nodiscard]] inline bool is_liveness(const frontend::Query& query) {
  using Kind = frontend::Query::Kind;
  return query.kind == Kind::potentially_always || query.kind == Kind::eventually || query.kind == Kind::leads_to;
}

/// Whether the answer can be read off the reachable discrete states. All such questions can share one graph.
[[nodiscard]] inline bool needs_only_discrete_states(const frontend::Query& query) {
  using Kind = frontend::Formula::Kind;
  bool is_timed = std::ranges::any_of(query.measures, &frontend::Measure::is_clock);
  query.formula.for_each(
      [&](const frontend::Formula& part) { is_timed |= part.kind == Kind::comparison || part.kind == Kind::deadlock; });
  return query.diagnostics.empty() && (is_reachability(query) || !query.measures.empty()) && !is_timed;
}

[[nodiscard]] inline bool wants_path(const Question& question) {
  return question.options.trace != TraceKind::none || question.wants_certificate() ||
         question.product.program.has_stopwatches;
}

[[nodiscard]] inline Witness witness_of(const Finding& finding, Search& search, const Question& question) {
  return {finding.fault, wants_path(question) ? search.path_to(finding) : Path{}};
}

}  // namespace lazyta::checker
