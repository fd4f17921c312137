#include "checker/session/auditor.hpp"

#include <chrono>

#include "checker/platform/limits.hpp"

namespace lazyta::checker {

void Auditor::add_audit(const Question& question, Result& result) {
  const Options& options = question.options;
  if (!options.coverage && !options.needed_constraints) return;
  const SavedCounts saved(question.budget);
  const bool shares = needs_only_discrete_states(question.query);
  const bool is_known = shares && shared_;
  const auto start = std::chrono::steady_clock::now();
  const std::optional<std::string> limit = limit_ && !is_known ? limit_ : within_limits(question.budget, [&] {
    Audit found = is_known ? *shared_ : audit(question);
    if (shares) shared_ = found;
    if (options.coverage) result.coverage = std::move(found.coverage);
    if (options.needed_constraints) result.constraints = std::move(found.constraints);
  });
  if (!limit) return;
  result.message = "No list of what the proof has used. " + *limit;

  // Only an audit that its query has left little time can do better after the next.
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
  if (!limit_ && (question.budget.cause() != Budget::Cause::time || 2 * spent.count() >= options.time_limit))
    limit_ = *limit + ", in an earlier attempt that is not repeated";
}

}  // namespace lazyta::checker
