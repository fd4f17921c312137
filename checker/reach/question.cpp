#include "checker/reach/question.hpp"

#include <algorithm>

#include "checker/platform/cores.hpp"

namespace lazyta::checker {
namespace {

using Kind = frontend::Query::Kind;

Engine engine_for(const Question& question) {
  const Kind kind = question.query.kind;
  const bool clock_intervals =
      kind == Kind::bounds && std::ranges::any_of(question.query.measures, &frontend::Measure::is_clock);
  const bool is_timed = question.compiled.formula.timed || question.compiled.consequence.timed;
  if ((is_liveness(question.query) && is_timed) || clock_intervals || question.product.program.has_stopwatches)
    return Engine::static_bounds;
  if (is_liveness(question.query)) return question.options.engine;
  const bool overflows = question.options.engine == Engine::static_bounds && !Store::fits_dbms(question.space.bounds);
  return overflows ? Engine::lazy : question.options.engine;
}

Strategy strategy_for(const Question& question) {
  const Options& options = question.options;
  Strategy strategy{.engine = engine_for(question)};
  // Whether a witness is exact can depend on which one is found, so stopwatches are always searched the same way.
  if (question.product.program.has_stopwatches) return strategy;

  if (strategy.engine == Engine::static_bounds) strategy.zones = Store::Zones::extrapolated_dbms;
  if (options.order == Order::breadth_first) strategy.priority = Strategy::Priority::oldest;
  if (options.order == Order::depth_first) strategy.priority = Strategy::Priority::newest;
  strategy.threads = std::clamp(options.threads == 0 ? usable_cores() : options.threads, 1U, tuning::most_threads);
  if (options.threads == 0) strategy.solo_visits = tuning::visits_worth_threads;
  return strategy;
}

}  // namespace

Question::Question(const semantics::Program& program, std::size_t query_index, std::int32_t guess,
                   const Options& chosen, Budget& limits)
    : index(query_index),
      query(program.network.queries[query_index]),
      compiled(program.queries[query_index]),
      negated(query.kind == Kind::invariantly || query.kind == Kind::eventually),
      options(chosen),
      budget(limits),
      product(program, &query, guess),
      space{product, semantics::StaticBounds(product)} {
  space.bounds.require(query.formula, negated);
  space.bounds.require(query.consequence, true);
  strategy = strategy_for(*this);
  if (compiled.formula.mentions_deadlock || is_liveness(query))
    space.derived_invariants = std::make_shared<semantics::DerivedInvariants>(program.network);
  // The baselines do without the lazy engine's restart.
  if (compiled.formula.mentions_deadlock && strategy.engine != Engine::lazy) space.bounds.make_symmetric();
}

/// The bounds must stay symmetric under the permutations too.
void Question::raise_bounds(const NeedsSymmetricBounds& need) {
  strategy.is_patient = true;
  if (++starts_ > tuning::most_starts_for_deadlock) return space.bounds.make_symmetric();
  std::set<ClockId> clocks = need.clocks;
  const std::vector<semantics::Permutation> generators =
      space.symmetry ? space.symmetry->generators() : std::vector<semantics::Permutation>();
  for (std::vector<ClockId> open(clocks.begin(), clocks.end()); !open.empty();) {
    const ClockId clock = open.back();
    open.pop_back();
    space.bounds.make_symmetric(clock);
    for (const semantics::Permutation& generator : generators) {
      if (clocks.insert(generator.clocks[clock]).second) open.push_back(generator.clocks[clock]);
    }
  }
}

}  // namespace lazyta::checker
