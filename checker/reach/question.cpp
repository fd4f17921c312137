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
  if (kind == Kind::potentially_always || kind == Kind::eventually || kind == Kind::leads_to || clock_intervals ||
      question.product.program.has_stopwatches) {
    return Engine::static_bounds;
  }
  const bool overflows = question.options.engine == Engine::static_bounds && !Store::fits_dbms(question.bounds);
  return overflows ? Engine::lazy : question.options.engine;
}

Strategy strategy_for(const Question& question) {
  constexpr unsigned most_threads = 256;
  constexpr std::uint64_t visits_worth_threads = 10'000;
  const Options& options = question.options;
  Strategy strategy{.rule = question.engine == Engine::lazy  ? Rule::lazy
                            : question.engine == Engine::otf ? Rule::otf
                                                             : Rule::fixed};
  // Whether a witness is exact can depend on which one is found, so stopwatches are always searched the same way.
  if (question.product.program.has_stopwatches) return strategy;

  if (question.engine == Engine::static_bounds) strategy.zones = Store::Zones::extrapolated_dbms;
  if (options.order == Order::breadth_first) strategy.priority = Strategy::Priority::oldest;
  if (options.order == Order::depth_first) strategy.priority = Strategy::Priority::newest;
  strategy.threads = std::clamp(options.threads == 0 ? usable_cores() : options.threads, 1U, most_threads);
  if (options.threads == 0) strategy.solo_visits = visits_worth_threads;
  return strategy;
}

}  // namespace

Question::Question(const semantics::Program& program, std::size_t query_index, std::int32_t guess,
                   const Options& chosen, Budget& limits)
    : query(program.network.queries[query_index]),
      compiled(program.queries[query_index]),
      negated(query.kind == Kind::invariantly || query.kind == Kind::eventually),
      options(chosen),
      budget(limits),
      product(program, &query, guess),
      bounds(product) {
  bounds.require(query.formula, negated);
  bounds.require(query.consequence, true);
  engine = engine_for(*this);
  strategy = strategy_for(*this);
  // The baselines do without the lazy engine's restart.
  if (compiled.formula.mentions_deadlock && engine != Engine::lazy) bounds.make_symmetric();
}

}  // namespace lazyta::checker
