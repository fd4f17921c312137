#include "checker/shortcuts/scheduler.hpp"

#include <algorithm>

#include "checker/platform/memory_gauge.hpp"
#include "checker/reach/reachability.hpp"

namespace lazyta::checker {
namespace {

Shortcuts shortcuts_for(const Question& question) {
  const Options& options = question.options;
  const bool by_default = options.order == Order::automatic && !question.is_constant();
  Shortcuts chosen = options.shortcuts.value_or(by_default ? Shortcuts::all() : Shortcuts());
  chosen.walk &= !question.is_constant();
  // What a proof has used is found by an exact search anyway.
  chosen.hull &= Hull::can_serve(question) && !options.coverage && !options.needed_constraints;
  return chosen;
}

}  // namespace

Scheduler::Scheduler(const Question& question, Search& search, WholeProgram whole, Pace pace)
    : question_(question), search_(search), whole_(std::move(whole)), pace_(pace), active_(shortcuts_for(question)) {}

Outcome Scheduler::run() {
  const Goal goal = goal_of(question_);
  const bool is_nowhere =
      question_.is_constant() && (question_.compiled.formula.test.constant() != 0) == question_.negated;
  std::optional<Finding> finding = is_nowhere ? std::nullopt : search_.find_among_reached(goal);

  const Work start = search_.effort().work;
  for (bool has_ended = finding.has_value(); !has_ended; has_ended = finding || search_.complete()) {
    const Work done = search_.effort().work - start;
    const Work earned = pace_.advance + (done < pace_.head_start ? 0 : done / 100 * tuning::shortcut_work_percent);
    if (earned > 0) {
      if (std::optional<Outcome> outcome = give_turns(earned)) return std::move(*outcome);
    }
    const Work slice = std::max(done, pace_.head_start) / tuning::turns_for_doubling;
    const std::uint64_t visits = search_.visits() == 0 ? 1 : 1 + slice / (1 + search_.effort().work / search_.visits());
    finding = active_ == Shortcuts() ? search_.run(goal) : search_.run(goal, visits);
  }

  hull_.reset();
  if (!finding || finding->fault) search_.store().doubts.settle();
  Outcome outcome{.approximate = search_.store().approximate};
  if (finding) outcome.witness = witness_for(*finding, search_, question_);
  return settle_doubt(std::move(outcome), search_.effort().work - start);
}

/// The walks get what the hull does not use.
std::optional<Outcome> Scheduler::give_turns(Work earned) {
  if (resident_memory() > question_.budget.memory_allowance() / 100 * tuning::memory_percent_for_shortcuts)
    drop_shortcuts();
  if (active_.hull && run_hull(active_.walk ? earned / 2 : earned))
    return Outcome{.answered_by = AnsweredBy::hull, .hull_counts = hull_->counts()};
  return active_.walk && earned > hull_work_ ? run_walks(earned - hull_work_) : std::nullopt;
}

bool Scheduler::run_hull(Work share) {
  const Counts counts = question_.budget.counts();
  if (pace_.advance == 0 && 100 * counts.visited < tuning::least_nodes_percent_for_hull * counts.discrete) return false;
  if (!hull_) hull_.emplace(question_);
  const std::size_t bytes = tuning::free_hull_bytes + search_.effort().bytes / 100 * tuning::hull_memory_percent;
  const Hull::Status status = hull_->run({share, bytes});
  hull_work_ = hull_->effort().work;
  if (status == Hull::Status::given_up) {
    active_.hull = false;
    hull_.reset();
  }
  return has_hull_proof_ = status == Hull::Status::proved;
}

bool Scheduler::start_walks() {
  try {
    if (!walks_) walks_.emplace(question_, whole_());
  } catch (const Fault&) {
    active_.walk = false;  // There is no initial state, as the search will say.
  }
  return active_.walk;
}

std::optional<Outcome> Scheduler::run_walks(Work allowed) {
  if (!start_walks()) return std::nullopt;
  std::optional<Path> path = walks_->run(allowed);
  if (!path) return std::nullopt;
  return Outcome{.witness = Witness{.path = std::move(*path)}, .answered_by = AnsweredBy::walk};
}

/// Under stopwatches, the search may end with a witness that is not real, or miss a deadlock. A walk can still tell.
Outcome Scheduler::settle_doubt(Outcome outcome, Work searched) {
  const bool is_in_doubt = outcome.witness ? outcome.witness->path.approximate
                                           : outcome.approximate && question_.may_miss_deadlocks() &&
                                                 question_.compiled.formula.mentions_deadlock;
  if (!is_in_doubt || !active_.walk) return outcome;
  const std::size_t steps = tuning::least_steps_in_doubt + (outcome.witness ? outcome.witness->path.visits.size() : 0);
  try {
    if (!start_walks()) return outcome;
    const Work more =
        steps * tuning::moves_against_doubt * walks_->least_work_of_move() + tuning::searches_against_doubt * searched;
    return run_walks(walks_->work() + more).value_or(outcome);
  } catch (const semantics::Interrupted&) {
    if (question_.budget.cause() != Budget::Cause::time) throw;
    return outcome;
  }
}

void Scheduler::drop_shortcuts() {
  active_ = {};
  walks_.reset();
  hull_.reset();
}

}  // namespace lazyta::checker
