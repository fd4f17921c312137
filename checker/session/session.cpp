#include "checker/session/session.hpp"

#include <array>
#include <chrono>
#include <system_error>

#include "checker/evidence/real_path.hpp"
#include "checker/extrema/extrema.hpp"
#include "checker/liveness/liveness.hpp"
#include "checker/platform/limits.hpp"
#include "checker/platform/memory_gauge.hpp"
#include "checker/reach/optimal.hpp"
#include "checker/session/verdict.hpp"
#include "checker/shortcuts/scheduler.hpp"
#include "checker/shortcuts/shorten.hpp"

namespace lazyta::checker {
namespace {

std::string why_no_certificate(const frontend::Query& query, const Result& result) {
  if (result.verdict > Verdict::not_satisfied) return "There is no definite answer to certify";
  if (query.kind == frontend::Query::Kind::bounds) return "The intervals of bounds have no certificate";
  return "Proofs under stopwatches have no certificate";
}

}  // namespace

template <class Write>
void Session::certify(Result& result, const Write& write) {
  if (options_.certificate_folder.empty()) return;
  const std::optional<std::string> limit = within_limits(budget_, [&] {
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
    set_verdict(asked, result);
  } else {
    try {
      if (const auto limit = within_limits(budget_, [&] { answer(query, result); })) {
        result = {.verdict = Verdict::limit, .message = *limit, .engine = result.engine};
      }
    } catch (const Fault& fault) {
      set_verdict(fault, network_, result);
    } catch (const std::logic_error& error) {
      result = {.message = std::string("Internal error, please report it: ") + error.what(), .engine = result.engine};
    }
  }
  result.counts = budget_.counts();
  if (const std::shared_ptr<const semantics::Plan> plan = std::exchange(plan_, nullptr)) {
    result.reductions = plan->effects();
    result.asymmetries = std::move(asymmetries_);
  }
  preparation_.mark_as_asked(query);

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
  const semantics::Purpose purpose = prepare(query);
  for (;;) {
    try {
      Question question(preparation_.program(), query, guess_, options_, budget_);
      question.strategy.probation = pace_.probation;
      const bool goes_on = needs_only_discrete_states(question.query) && shared_.plan();
      plan_ = goes_on ? shared_.plan() : preparation_.plan(purpose, question.space);
      asymmetries_ = preparation_.asymmetries(query, *plan_);
      semantics::reduce(question.space, plan_);
      return answer(question, query, result);
    } catch (const semantics::GuessTooLow& met) {
      guess_ = met.better_guess;
      shared_.drop();
      result = {.engine = result.engine};
    }
  }
}

/// Afterwards, a shared graph is kept only if it has the same program, and serves the query or is not wanted by it.
semantics::Purpose Session::prepare(std::size_t query) {
  if (needs_only_discrete_states(network_.queries[query])) {
    const std::shared_ptr<const semantics::Plan> kept = shared_.plan();
    if (kept && preparation_.serves(kept->purpose, shared_.is_complete(), query)) return kept->purpose;
    shared_.drop();
  }
  semantics::Purpose purpose = preparation_.purpose_for(query);
  if (!preparation_.is_compiled_for(purpose)) {
    shared_.drop();
    auditor_.forget();
    preparation_.compile(purpose);
  }
  return purpose;
}

void Session::answer(Question& question, std::size_t query, Result& result) {
  result.engine = question.strategy.engine;
  // A query with a graph of its own must not run out of memory for the sake of later ones.
  if (!needs_only_discrete_states(question.query) &&
      resident_memory() > budget_.memory_allowance() / tuning::shared_graph_share)
    shared_.drop();

  for (;;) {
    try {
      if (is_reachability(question.query)) return answer_reachability(question, query, result);
      if (!question.query.measures.empty()) return answer_extrema(question, result);
      return answer_liveness(question, result);
    } catch (const NeedsSymmetricBounds& need) {
      question.raise_bounds(need);
    }
  }
}

void Session::answer_reachability(const Question& question, std::size_t query, Result& result) {
  Outcome outcome;
  const std::optional<Witness>& witness = outcome.witness;
  const auto explore = [&](Search& search) {
    Scheduler scheduler(
        question, search, [&]() -> const auto& { return preparation_.whole_program(); }, pace_);
    outcome = scheduler.run();
    if (witness || question.product.program.has_stopwatches) return;
    certify(result, [&] {
      Search& proof = scheduler.proof();
      return write_certificate(subject_of(question, proof.store().space.product), std::array{proof.proof()});
    });
  };
  if (needs_only_discrete_states(question.query)) {
    shared_.with_search(question, guess_, plan_, explore);
  } else {
    Search search(question.space, question.strategy, budget_);
    explore(search);
  }

  set_verdict(question, outcome, result);
  result.answered_by = outcome.answered_by;
  if (outcome.hull_counts) budget_.set_counts(*outcome.hull_counts);
  if (!witness) return auditor_.add_audit(question, result);
  add_trace(question, witness->path, !witness->fault, result);
  if (witness->fault || witness->path.approximate) return;
  certify(result, [&] {
    return write_certificate(options_.certificate_folder, preparation_.whole_program(), query,
                             result.trace ? *result.trace : run_along(witness->path, TraceZones::none).trace);
  });
}

void Session::answer_liveness(const Question& question, Result& result) {
  Liveness liveness(question);
  const Outcome outcome = liveness.run();
  set_verdict(question, outcome, result);
  if (outcome.witness) add_trace(question, outcome.witness->path, false, result);
  if (result.verdict > Verdict::not_satisfied || (!outcome.witness && question.product.program.has_stopwatches)) return;
  certify(result, [&] {
    const Subject subject = subject_of(question, question.product);
    return outcome.witness ? write_certificate(subject, made_real(outcome.witness->path))
                           : write_certificate(subject, liveness.proofs());
  });
}

void Session::answer_extrema(const Question& question, Result& result) {
  Extrema extrema;
  const auto add_certificate = [&](Search* search) {
    if (extrema.failure || !has_evidence(question)) return;
    certify(result, [&] {
      for (Extremum& extremum : extrema.evidence) {
        if (extremum.kind != Extremum::Kind::none) extremum.path = made_real(extremum.path);
      }
      return search == nullptr
                 ? write_certificate(subject_of(question, question.product), extrema.evidence, std::nullopt)
                 : write_certificate(subject_of(question, search->store().space.product), extrema.evidence,
                                     search->proof());
    });
  };
  if (needs_only_discrete_states(question.query)) {
    shared_.with_search(question, guess_, plan_, [&](Search& search) {
      extrema = discrete_extrema(question, search);
      add_certificate(&search);
    });
  } else {
    extrema = timed_extrema(question);
    add_certificate(extrema.last_round.get());
  }
  if (extrema.failure) {
    set_verdict(question, {extrema.failure}, result);
    return add_trace(question, extrema.failure->path, false, result);
  }
  result.verdict = extrema.doubt.empty() ? Verdict::satisfied : Verdict::maybe;
  result.values = std::move(extrema.values);
  result.message =
      extrema.matched || !extrema.doubt.empty() ? extrema.doubt : "No reachable state satisfies the predicate";
}

Subject Session::subject_of(const Question& question, const semantics::Product& searched) const {
  return {options_.certificate_folder, question.index, searched, *plan_};
}

Path Session::made_real(const Path& path) { return real_path(path, *plan_, preparation_.whole_program(), network_); }

Realised Session::run_along(const Path& path, TraceZones zones) {
  const semantics::Program& program = preparation_.whole_program();
  if (path.ticks_per_unit) return realise(path, {}, program, network_, budget_, zones);
  return realise(made_real(path), plan_->purpose.irrelevant.processes, program, network_, budget_, zones);
}

/// The verdict stands even if a limit stops this.
void Session::add_trace(const Question& question, const Path& path, bool optimise, Result& result) {
  if (options_.trace == TraceKind::none || path.visits.empty() || path.approximate) return;
  const SavedCounts saved(budget_);
  const std::optional<std::string> limit = within_limits(budget_, [&] {
    const auto show = [&](const Path& way) {
      auto [trace, remark] = run_along(way, options_.trace_zones);
      result.trace = std::move(trace);
      if (result.message.empty()) result.message = std::move(remark);
    };
    const bool is_shortest = optimise && options_.trace == TraceKind::shortest;
    const Path found =
        path.ticks_per_unit && !is_shortest ? shortened(path, question, preparation_.whole_program()) : path;
    if (!optimise || options_.trace == TraceKind::some) return show(found);
    Path best;
    if (is_shortest) {
      best = shortest_path(question);
    } else {
      const Trace known = run_along(found, TraceZones::none).trace;
      std::int64_t ticks = 0;
      for (const Trace::State& state : known.states) ticks += state.delay;
      best = fastest_path(question, (ticks + known.ticks_per_unit - 1) / known.ticks_per_unit);
    }
    if (best.approximate) throw LimitReached("Stopwatches are over-approximated, so the best trace is not known");
    show(best);
  });
  if (limit && result.message.empty()) result.message = "No trace. " + *limit;
}

}  // namespace lazyta::checker
