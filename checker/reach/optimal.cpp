#include "checker/reach/optimal.hpp"

#include <limits>

namespace lazyta::checker {
namespace {

Path best_path(const Question& question, semantics::StateSpace space, Strategy::Priority priority, const Goal& goal,
               const std::optional<Finding>& best) {
  // A deadlock is known to be there, and only symmetric bounds can place it.
  if (question.compiled.formula.mentions_deadlock) space.bounds.make_symmetric();
  Search search(
      std::move(space),
      {.engine = question.strategy.engine, .priority = priority, .skips_faults = true, .follows_all_steps = true},
      question.budget);
  search.run(goal);
  if (!best) throw LimitReached("Evaluations without a value stand in the way of the search for the best one");
  return search.path_to(*best);
}

}  // namespace

Path shortest_path(const Question& question) {
  // A drift would count as a step.
  if (question.product.differences.drift())
    throw LimitReached("Stopwatches are over-approximated, so the best trace is not known");
  std::optional<Finding> best;
  std::uint32_t fewest = std::numeric_limits<std::uint32_t>::max();
  const auto in_node = [&](ZoneGraph& zone_graph, std::uint32_t depth, Finding& here) {
    if (depth >= fewest) return Goal::Then::prune;
    if (const auto where = find_satisfying_part(zone_graph, question.property())) {
      best = {here.node, *where};
      fewest = depth;
    }
    return depth + 1 >= fewest ? Goal::Then::prune : Goal::Then::expand;
  };
  return best_path(question, question.space, Strategy::Priority::fewest_steps, {.in_node = in_node}, best);
}

/// The checker's own clock is the time since the start, and "sooner than the best so far" is a guard on it.
Path fastest_path(const Question& question, std::int64_t known) {
  if (known > semantics::max_clock_constant)
    throw LimitReached("The fastest trace is not searched for above the limit on clock constants");
  const ClockId time = question.own_clock();
  Atom sooner{time, Atom::Relation::less_equal, static_cast<std::int32_t>(known)};
  semantics::StateSpace space = question.space;
  space.bounds.require({.clock = time, .upper = sooner.constant});

  std::optional<Finding> best;
  const auto in_node = [&](ZoneGraph& zone_graph, std::uint32_t, Finding& here) {
    if (sooner.trivial() || !zone_graph.filter.decide({&sooner, 1})) return Goal::Then::prune;
    zone_graph.terms.find(question.property(), zone_graph.filter, [&](const semantics::Term& term) {
      while (!sooner.trivial()) {
        const std::optional<zones::Conjunction> where = find_satisfying_part(zone_graph, term, sooner);
        if (!where) break;
        zones::Dbm piece = zone_graph.dbm();
        piece.constrain(*where);
        best = {here.node, *where};
        sooner = atom_of(zones::Constraint{0, time, piece.at(0, time)}.negated());
      }
      return false;
    });
    return Goal::Then::expand;
  };
  return best_path(question, std::move(space), Strategy::Priority::least_time, {.in_node = in_node}, best);
}

}  // namespace lazyta::checker
