#include "checker/session.hpp"

#include <algorithm>
#include <chrono>
#include <system_error>

#include "checker/evidence/certificate.hpp"
#include "checker/evidence/trace.hpp"
#include "checker/extrema/extrema.hpp"
#include "checker/liveness/liveness.hpp"
#include "checker/platform/memory_gauge.hpp"
#include "checker/reach/optimal.hpp"
#include "checker/reach/reachability.hpp"

namespace lazyta::checker {
namespace {

bool is_reachability(const frontend::Query& query) {
  return query.kind == frontend::Query::Kind::possibly || query.kind == frontend::Query::Kind::invariantly;
}

bool needs_only_discrete_states(const Question& question) {
  const bool has_measures = !question.query.measures.empty();
  return (is_reachability(question.query) || has_measures) && !question.compiled.formula.timed &&
         std::ranges::none_of(question.query.measures, &frontend::Measure::is_clock);
}

std::string why_no_certificate(const frontend::Query& query, const Result& result) {
  if (result.verdict > Verdict::not_satisfied) return "There is no definite answer to certify";
  if (!is_reachability(query))
    return query.measures.empty() ? "Liveness answers have no certificate" : "Extrema have no certificate";
  return "Models with stopwatches have no certificate";
}

}  // namespace

Session::SharedGraph::SharedGraph(const Question& question, std::int32_t guess)
    : product(question.product.program, nullptr, guess),
      search(product, question.bounds, question.strategy, question.budget) {}

template <class Task>
std::optional<std::string> Session::within_limits(const Task& task) {
  try {
    task();
    return std::nullopt;
  } catch (const semantics::Interrupted&) {
    return budget_.explain();
  } catch (const LimitReached& limit) {
    return limit.what();
  } catch (const std::bad_alloc&) {
    return "Out of memory: an allocation has failed";
  } catch (const std::system_error& error) {
    return std::string("Out of memory or threads: ") + error.what();
  }
}

template <class Use>
void Session::with_shared_graph(const Question& question, const Use& use) {
  if (!shared_) shared_ = std::make_unique<SharedGraph>(question, guess_);
  budget_.set_counts(shared_->counts);
  // Only the time limit stops a search at a point from which it can go on.
  std::unique_ptr<SharedGraph> graph = std::move(shared_);
  const auto keep = [&] {
    graph->counts = budget_.counts();
    shared_ = std::move(graph);
  };
  try {
    use(graph->search);
  } catch (const semantics::Interrupted&) {
    if (budget_.cause() == Budget::Cause::time) keep();
    throw;
  }
  keep();
}

template <class Write>
void Session::certify(Result& result, const Write& write) {
  if (options_.certificate_folder.empty() || program_->has_stopwatches) return;
  const std::optional<std::string> limit = within_limits([&] {
    try {
      result.certificate = write();
    } catch (const std::system_error& error) {
      result.no_certificate = error.what();
    }
  });
  if (limit) result.no_certificate = *limit;
  result.certificate_failed = result.certificate.empty();
}

Result Session::verify(std::size_t query) {
  const auto start = std::chrono::steady_clock::now();
  const frontend::Query& asked = network_.queries.at(query);
  Result result{.engine = options_.engine};
  budget_.set_counts({});
  if (!asked.diagnostics.empty()) {
    result.verdict = asked.kind == frontend::Query::Kind::stopped       ? Verdict::limit
                     : asked.kind == frontend::Query::Kind::unsupported ? Verdict::unsupported
                                                                        : Verdict::error;
    result.diagnostics = asked.diagnostics;
    result.message = asked.diagnostics.front().message;
  } else {
    try {
      if (const auto limit = within_limits([&] { answer(query, result); })) {
        result = {.verdict = Verdict::limit, .message = *limit, .engine = result.engine};
      }
    } catch (const Fault& fault) {
      report(fault, result);
    } catch (const std::logic_error& error) {
      result = {.message = std::string("Internal error, please report it: ") + error.what(), .engine = result.engine};
    }
  }
  result.counts = budget_.counts();

  if (!options_.certificate_folder.empty() && result.certificate.empty() && !result.certificate_failed) {
    result.no_certificate = why_no_certificate(asked, result);
    try {
      remove_certificate(options_.certificate_folder, query);
    } catch (const std::system_error& error) {
      result.no_certificate += std::string(". ") + error.what();
    }
  }
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  result.peak_mib = static_cast<double>(peak_resident_memory()) / (1 << 20);
  return result;
}

void Session::answer(std::size_t query, Result& result) {
  const Budget::Watch watch(budget_);
  compile_for(network_.queries[query]);
  for (;;) {
    try {
      Question question(*program_, query, guess_, options_, budget_);
      return answer(question, query, result);
    } catch (const semantics::GuessTooLow& met) {
      guess_ = met.better_guess;
      shared_.reset();
      result = {.engine = result.engine};
    }
  }
}

/// A meta variable that only some queries read is part of the state for those alone.
void Session::compile_for(const frontend::Query& query) {
  const semantics::StopFlag stop(budget_.stop());
  if (!metas_) metas_.emplace(network_, stop);
  std::vector<frontend::Address> idle = metas_->of(query);
  if (program_ && idle == idle_metas_) return;
  shared_.reset();
  shared_audit_.reset();
  program_.reset();
  stripped_.reset();
  idle_metas_ = std::move(idle);
  if (!idle_metas_.empty()) stripped_ = metas_->without(idle_metas_);
  program_.emplace(stripped_ ? *stripped_ : network_, stop);
}

void Session::answer(Question& question, std::size_t query, Result& result) {
  result.engine = question.engine;
  // A query with a graph of its own must not run out of memory for the sake of later ones.
  if (!needs_only_discrete_states(question) && resident_memory() > budget_.memory_allowance() / 8) shared_.reset();

  for (;;) {
    try {
      if (is_reachability(question.query)) return answer_reachability(question, query, result);
      if (!question.query.measures.empty()) return answer_extrema(question, result);
      const Outcome outcome = find_maximal_path(question);
      accept(question, outcome, result);
      if (outcome.witness) add_trace(question, outcome.witness->path, false, result);
      return;
    } catch (const NeedsSymmetricBounds&) {
      question.bounds.make_symmetric();
    }
  }
}

void Session::answer_reachability(const Question& question, std::size_t query, Result& result) {
  Outcome outcome;
  const std::optional<Witness>& witness = outcome.witness;
  const auto explore = [&](Search& search) {
    outcome = {find_witness(question, search), search.store().approximate};
    if (witness) return;
    certify(result, [&] {
      return write_certificate(options_.certificate_folder, search.store().product, query, search.proof());
    });
  };
  if (needs_only_discrete_states(question)) {
    with_shared_graph(question, explore);
  } else {
    Search search(question.product, question.bounds, question.strategy, budget_);
    explore(search);
  }

  accept(question, outcome, result);
  if (!witness) return add_audit(question, result);
  add_trace(question, witness->path, !witness->fault, result);
  if (witness->fault) return;
  certify(result, [&] {
    return write_certificate(
        options_.certificate_folder, question.product, query,
        result.trace ? *result.trace : realise(witness->path, question.product, network_, budget_, TraceZones::none));
  });
}

void Session::answer_extrema(const Question& question, Result& result) {
  Extrema extrema;
  if (needs_only_discrete_states(question)) {
    with_shared_graph(question, [&](Search& search) { extrema = discrete_extrema(question, search); });
  } else {
    extrema = timed_extrema(question);
  }
  if (extrema.failure) {
    accept(question, {extrema.failure}, result);
    return add_trace(question, extrema.failure->path, false, result);
  }
  result.verdict = extrema.doubt.empty() ? Verdict::satisfied : Verdict::maybe;
  result.values = std::move(extrema.values);
  result.message =
      extrema.matched || !extrema.doubt.empty() ? extrema.doubt : "No reachable state satisfies the predicate";
}

/// The verdict that follows from a witness, or from there being none.
void Session::accept(const Question& question, const Outcome& outcome, Result& result) {
  const std::optional<Witness>& witness = outcome.witness;
  if (witness && witness->fault) report(*witness->fault, result);
  if (witness && witness->path.approximate && (!witness->fault || witness->fault->kind == Fault::Kind::invalid)) {
    result.verdict = Verdict::maybe;
    result.message = "Stopwatches are over-approximated, so " +
                     (witness->fault ? "this invalid evaluation may not be real: " + result.message
                                     : "the witness found may not be real");
  } else if (!witness && outcome.approximate && question.may_miss_deadlocks() &&
             (!is_reachability(question.query) || question.compiled.formula.mentions_deadlock)) {
    result.verdict = Verdict::maybe;
    result.message = missed_deadlock_doubt;
  } else if (!witness || !witness->fault) {
    const bool refutes = question.negated || question.query.kind == frontend::Query::Kind::leads_to;
    result.verdict = witness.has_value() != refutes ? Verdict::satisfied : Verdict::not_satisfied;
  }
  if (witness && !witness->remark.empty()) result.message += ". " + witness->remark;
}

void Session::report(const Fault& fault, Result& result) const {
  result.verdict = fault.kind == Fault::Kind::invalid       ? Verdict::error
                   : fault.kind == Fault::Kind::unsupported ? Verdict::unsupported
                                                            : Verdict::limit;
  result.message = fault.what();
  if (fault.place.length == 0) return;
  result.diagnostics = {frontend::diagnose(network_.texts, fault.place, fault.what())};
  const Diagnostic& where = result.diagnostics.front();
  result.message = where.message + " (line " + std::to_string(where.line) +
                   (where.context.empty() ? "" : ", " + where.context) + ")";
}

/// The verdict stands even if a limit stops this.
void Session::add_trace(const Question& question, const Path& path, bool optimise, Result& result) {
  if (options_.trace == TraceKind::none || path.visits.empty() || path.approximate) return;
  const Counts counts = budget_.counts();
  const std::optional<std::string> limit = within_limits([&] {
    const auto run_along = [&](const Path& way, TraceZones zones) {
      return realise(way, question.product, network_, budget_, zones);
    };
    if (!optimise || options_.trace == TraceKind::some) {
      result.trace = run_along(path, options_.trace_zones);
      return;
    }
    Path best;
    if (options_.trace == TraceKind::shortest) {
      best = shortest_path(question);
    } else {
      const Trace known = run_along(path, TraceZones::none);
      std::int64_t ticks = 0;
      for (const Trace::State& state : known.states) ticks += state.delay;
      best = fastest_path(question, (ticks + known.ticks_per_unit - 1) / known.ticks_per_unit);
    }
    if (best.approximate) throw LimitReached("Stopwatches are over-approximated, so the best trace is not known");
    result.trace = run_along(best, options_.trace_zones);
  });
  if (limit && result.message.empty()) result.message = "No trace. " + *limit;
  budget_.set_counts(counts);
}

void Session::add_audit(const Question& question, Result& result) {
  if (!options_.coverage && !options_.needed_constraints) return;
  const Counts counts = budget_.counts();
  const bool shares = needs_only_discrete_states(question);
  const auto start = std::chrono::steady_clock::now();
  const std::optional<std::string> limit =
      audit_limit_ && !(shares && shared_audit_) ? audit_limit_ : within_limits([&] {
        Audit found = shares && shared_audit_ ? *shared_audit_ : audit(question);
        if (shares) shared_audit_ = found;
        if (options_.coverage) result.coverage = std::move(found.coverage);
        if (options_.needed_constraints) result.constraints = std::move(found.constraints);
      });
  // Only an audit that its query has left little time can do better after the next.
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
  if (limit && !audit_limit_ && (budget_.cause() != Budget::Cause::time || 2 * spent.count() >= options_.time_limit))
    audit_limit_ = *limit + ", in an earlier attempt that is not repeated";
  if (limit) result.message = "No list of what the proof has used. " + *limit;
  budget_.set_counts(counts);
}

}  // namespace lazyta::checker
