#include "checker/shortcuts/terrain.hpp"

#include <algorithm>

namespace lazyta::checker {

Terrain::Terrain(const Question& question, const semantics::Program& whole)
    : product_(whole, semantics::Differences::as_atoms()),
      state_(product_, question.budget.stop()),
      successors_(state_),
      goal_{&whole.queries[question.index].formula, question.negated},
      start_(successors_, tuning::walk_ticks_per_unit) {
  state_.check_initial();
  state_.machine.limit_rounds(tuning::rounds_in_shortcut);
}

std::span<const Run::Option> Terrain::options(const Run& run) {
  run.list(options_);
  return keep_usable();
}

std::span<const Run::Option> Terrain::options(const Run& run, std::span<const semantics::EdgeRef> edges) {
  run.list_action(edges, options_);
  return keep_usable();
}

std::span<const Run::Option> Terrain::keep_usable() {
  state_.check_stop();
  ++listings_;
  steps_ += options_.size();
  std::erase_if(options_, [](const Run::Option& option) {
    return option.step.fault != nullptr || !option.delays.has_whole_tick();
  });
  return options_;
}

std::optional<Terrain::Arrival> Terrain::arrival(const Run& run) {
  using Deadlock = semantics::Term::Deadlock;
  std::optional<Arrival> found;
  const auto meets = [&](const semantics::Term& term) {
    semantics::Delays delays = run.delays_for(term.atoms);
    if (term.deadlock != Deadlock::either) delays = with_deadlock(run, delays, term.deadlock == Deadlock::required);
    if (term.fault != nullptr || !delays.has_whole_tick()) return false;
    found = {static_cast<std::int64_t>(delays.earliest()), conjunction_of(term.atoms)};
    return true;
  };
  try {
    if (goal_.formula->timed) {
      run.find_term(goal_, meets);
    } else if (semantics::holds(goal_, run.state())) {
      found = Arrival{};
    }
  } catch (const Fault&) {
    // The search reports it, unless a walk finds the goal elsewhere.
  }
  return found;
}

/// With a step that cannot be evaluated, neither is known.
semantics::Delays Terrain::with_deadlock(const Run& run, semantics::Delays delays, bool is_wanted) {
  run.list(options_);
  ++listings_;
  steps_ += options_.size();
  WideTicks last_chance = -1;
  for (const auto& [step, possible] : options_) {
    if (step.fault != nullptr) return {.last = -1};
    last_chance = std::max(last_chance, possible.last);
  }
  delays.intersect(is_wanted ? semantics::Delays{.first = last_chance + 1} : semantics::Delays{.last = last_chance});
  return delays;
}

Work Terrain::work() const {
  return work_of_listing(product_, listings_, steps_, state_.machine.rounds_run()) +
         successors_.edges_tried() * tuning::work_for_edge +
         listings_ * (tuning::work_for_move + tuning::work_for_clock * product_.program.clocks.size());
}

Work Terrain::least_work_of_move() const {
  return work_of_listing(product_, 1, 1, 0) + tuning::work_for_move +
         tuning::work_for_clock * product_.program.clocks.size();
}

}  // namespace lazyta::checker
