#include "checker/liveness/liveness.hpp"

#include <algorithm>

#include "checker/platform/threads.hpp"

namespace lazyta::checker {
namespace {

semantics::StateSpace space_for(const Question& question, bool timed) {
  semantics::StateSpace space = question.space;
  assert(!space.has_stubborn_sets);
  if (timed) space.bounds.make_symmetric();
  return space;
}

}  // namespace

Liveness::Liveness(const Question& question)
    : question_(question),
      leads_to_(question.query.kind == frontend::Query::Kind::leads_to),
      timed_(question.compiled.formula.timed || question.compiled.consequence.timed),
      finished_(space_for(question, timed_), question.strategy, question.budget, question.wants_certificate()),
      searches_(question.strategy.threads),
      findings_(question.strategy.threads) {}

PathSearch& Liveness::search_of(unsigned thread) {
  if (!searches_[thread]) {
    const semantics::Property property =
        leads_to_ ? semantics::Property{&question_.compiled.consequence, true} : question_.property();
    searches_[thread] = std::make_unique<PathSearch>(finished_, question_.strategy.engine, property, timed_, thread);
  }
  return *searches_[thread];
}

Outcome Liveness::run() {
  question_.budget.start_graph();
  std::optional<Witness> witness = leads_to_ ? from_premises() : from_initial_state();
  if (!witness) finished_.store.doubts.settle();
  return {std::move(witness), finished_.store.approximate || (reachable_ && reachable_->store().approximate)};
}

/// Every thread starts from the initial state, and the first that knows the answer ends the others.
std::optional<Witness> Liveness::from_initial_state() {
  using Status = PathSearch::Status;
  const auto start_of = [](PathSearch& search) -> PathSearch::Start {
    return [&search](const Confinement::Visit& visit) { search.confinement.start(visit); };
  };
  PathSearch& first = search_of(0);
  std::vector<Status> statuses(searches_.size(), Status::unfinished);
  try {
    const Reporting reporting(question_.budget, first.confinement.zone_graph.progress);
    first.begin(start_of(first));
    statuses[0] = first.run(ended_, question_.strategy.solo_visits);
  } catch (const Fault& fault) {
    Witness failure{fault, first.confinement.visit_with(fault)};  // In the initial state.
    failure.path.first_renaming = first.confinement.zone_graph.first_renaming();
    return failure;
  }
  if (statuses[0] == Status::unfinished) {
    run_together(searches_.size(), ended_, [&](unsigned thread) {
      PathSearch& search = search_of(thread);
      const Reporting reporting(question_.budget, search.confinement.zone_graph.progress);
      if (thread > 0) search.begin(start_of(search));
      statuses[thread] = search.run(ended_);
      ended_ = true;
    });
  }

  const auto found = std::ranges::find(statuses, Status::found);
  if (found == statuses.end()) return std::nullopt;
  PathSearch& finder = search_of(found - statuses.begin());
  Witness witness{finder.fault()};
  if (wants_path(question_)) finder.extend(witness.path, start_of(finder));
  return witness;
}

/// An ordinary search finds the states of the premise. Finished nodes stay finished, so they all share one pass.
std::optional<Witness> Liveness::from_premises() {
  finished_.store.counts_states = false;
  reachable_.emplace(finished_.store.space, question_.over_profiles(), question_.budget);
  const auto in_node = [this](ZoneGraph& zone_graph, std::uint32_t, Finding& here) {
    return at_reachable_node(zone_graph, here);
  };
  const std::optional<Finding> finding = reachable_->run({.in_node = in_node});
  for (const std::unique_ptr<PathSearch>& search : searches_) {
    if (search) question_.budget.report(search->confinement.zone_graph.progress);
  }
  if (!finding) return std::nullopt;
  if (finding->fault) return witness_of(*finding, *reachable_, question_);

  const auto found = std::ranges::find_if(findings_, [](const auto& each) { return each.has_value(); });
  PathSearch& finder = search_of(found - findings_.begin());
  Witness witness = witness_of(**found, *reachable_, question_);  // Which leaves the zone graph at that node.
  witness.fault = finder.fault();
  if (wants_path(question_)) finder.extend(witness.path, premises_in(reachable_->zone_graph(), finder));
  return witness;
}

PathSearch::Start Liveness::premises_in(ZoneGraph& zone_graph, PathSearch& search) const {
  return [this, &zone_graph, &search](const Confinement::Visit& visit) {
    search.confinement.start(zone_graph, question_.property(), visit);
  };
}

Goal::Then Liveness::at_reachable_node(ZoneGraph& zone_graph, Finding& here) {
  if (ended_.load(std::memory_order_relaxed)) return Goal::Then::prune;
  PathSearch& search = search_of(zone_graph.thread);
  try {
    search.begin(premises_in(zone_graph, search));
    const PathSearch::Status status = search.run(ended_);
    if (status == PathSearch::Status::unfinished) return Goal::Then::prune;  // Another thread has the answer.
    if (status == PathSearch::Status::found) {
      findings_[zone_graph.thread] = here;
      ended_ = true;
      return Goal::Then::stop;
    }
  } catch (const Fault& fault) {
    // `deadlock` has the faults of the steps, and the trace must go on to where that step is enabled.
    if (const Step* const step = step_with(fault, zone_graph)) here.where = conjunction_of(step->guard);
    ended_ = true;
    throw;
  } catch (...) {
    ended_ = true;
    throw;
  }
  if (const TargetBounds* const bounds = search.bounds_of_start()) zone_graph.bounds.take_bounds(*bounds);
  return Goal::Then::expand;
}

std::vector<Proof> Liveness::proofs() {
  std::vector<Proof> proofs{finished_.proof(search_of(0).confinement.zone_graph,
                                            timed_ ? Follows::all_steps_with_open_ties : Follows::all_steps)};
  if (!reachable_) return proofs;
  proofs.push_back(reachable_->proof());
  proofs[0].first_renaming = proofs[1].first_renaming;
  return proofs;
}

}  // namespace lazyta::checker
