#include "checker/shortcuts/hull.hpp"

#include "checker/reach/reachability.hpp"

namespace lazyta::checker {

/// The maximum of two profiles need not stand for a zone, which a certificate needs. That of two closed DBMs does.
bool Hull::can_serve(const Question& question) {
  return !question.product.program.has_stopwatches && Store::fits_dbms(question.space.bounds);
}

Hull::Hull(const Question& question) : question_(question), goal_(goal_of(question)) {}

Effort Hull::effort() const {
  const Effort present = search_ ? search_->effort() : Effort{};
  return {earlier_work_ + present.work, present.bytes};
}

Hull::Status Hull::run(Effort allowed) {
  Status status = Status::unfinished;
  const SavedCounts saved(question_.budget);
  question_.budget.set_counts(counts_);
  while (status == Status::unfinished && effort().work < allowed.work && effort().bytes < allowed.bytes)
    status = advance();
  counts_ = question_.budget.counts();
  return status;
}

/// What it runs into may not be reachable, so nothing of that may end the query.
Hull::Status Hull::advance() {
  if (!search_) start();
  try {
    const std::optional<Finding> finding =
        search_->run(goal_, 1 + search_->visits() / (4 * tuning::turns_for_doubling));
    if (!finding) return search_->complete() ? Status::proved : Status::unfinished;
    if (!split_along(*finding)) return Status::given_up;
  } catch (const semantics::GuessTooLow&) {
    return Status::given_up;
  } catch (const LimitReached&) {
    return Status::given_up;
  }
  earlier_work_ = effort().work;
  search_.reset();
  return Status::unfinished;
}

void Hull::start() {
  semantics::StateSpace space = question_.space;
  if (question_.compiled.formula.mentions_deadlock) space.bounds.make_symmetric();
  earlier_work_ += tuning::work_for_graph;
  search_ = std::make_unique<Search>(std::move(space),
                                     Strategy{.engine = Engine::static_bounds,
                                              .zones = Store::Zones::extrapolated_dbms,
                                              .keeps_hull = [this](auto state) { return !split_.contains(state); },
                                              .most_rounds = tuning::rounds_in_shortcut},
                                     question_.budget);
}

bool Hull::split_along(const Finding& finding) {
  const std::size_t before = split_.size();
  for (const SymbolicId node : search_->nodes_towards(finding)) {
    const std::span<const Word> state = search_->zone_graph().words_of(node.state);
    split_.emplace(state.begin(), state.end());
  }
  return split_.size() > before;
}

}  // namespace lazyta::checker
