// What each part of a result must be.
#include "oracle/judge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "checker/session/session.hpp"
#include "oracle/grid_judge.hpp"
#include "oracle/random_network.hpp"
#include "replay/replay.hpp"

namespace lazyta::oracle {
namespace {

std::string with_numbers_scaled(const std::string& text, int scale) {
  std::string scaled;
  for (std::size_t i = 0; i < text.size();) {
    std::size_t length = 1;
    scaled +=
        std::isdigit(text[i]) != 0 ? std::to_string(std::stol(text.substr(i), &length) * scale) : text.substr(i, 1);
    i += length;
  }
  return scaled;
}

std::string value_fault(const Result& result, const Answer& right, const Query& query, int scale) {
  if (right.value == "none" && result.message.empty()) return "no state matches, but no message says so";
  if (right.value == "none" && !query.measures_clock) return {};
  const std::string expected = with_numbers_scaled(right.value, query.measures_clock ? scale : 1);
  if (result.values == std::vector{expected}) return {};
  return fmt::format("the value is {}, not {}", expected, result.values.empty() ? "missing" : result.values[0]);
}

std::string optimum_fault(const Trace& trace, const Setup& setup, const Oracle& oracle, const Query& query) {
  // The oracle's best run may pass an invalid guard, where a search need not go on.
  if (std::ranges::any_of(oracle.graph().nodes, &Node::invalid_guard)) return {};
  if (setup.options.trace == TraceKind::shortest) {
    const int steps = static_cast<int>(trace.states.size()) - 1;
    const int fewest = oracle.fewest_steps(query);
    if (steps != fewest) return fmt::format("the trace has {} steps, the shortest {}", steps, fewest);
  } else if (setup.options.trace == TraceKind::fastest) {
    const int halves = oracle.least_time(query);
    std::int64_t excess = -std::int64_t{halves / 2} * setup.scale * trace.ticks_per_unit;
    for (const Trace::State& state : trace.states) excess += state.delay;
    if (halves % 2 == 0 ? excess != 0 : excess <= 0 || excess >= trace.ticks_per_unit) {
      return fmt::format("the trace takes {}/{} more than the least time, {}{}", excess, trace.ticks_per_unit,
                         halves % 2 == 0 ? "" : "just above ", halves / 2 * setup.scale);
    }
  }
  return {};
}

std::string lasso_fault(const Trace& trace, const Oracle& oracle, const Query& query) {
  std::vector<Discrete> run;
  for (const Trace::State& state : trace.states) {
    Discrete& discrete = run.emplace_back();
    std::copy(state.locations.begin(), state.locations.end(), discrete.locations.begin());
    std::copy(state.variables.begin(), state.variables.end(), discrete.variables.begin());
  }
  return oracle.has_lasso(query, run, trace.loop_start) ? "" : "the loop cannot be repeated for ever";
}

std::string trace_fault(const Result& result, const Model& model, std::size_t number, const Setup& setup,
                        const Oracle& oracle, const Question& question) {
  const bool failed = result.verdict == Verdict::error;
  if (!result.trace) {
    // Invalid evaluations may stand in the way of the search for the best trace, and the result then says so.
    const bool seeks_best = setup.options.trace == TraceKind::shortest || setup.options.trace == TraceKind::fastest;
    if (seeks_best && !failed && question.right.may_fail && result.message.starts_with("No trace")) return {};
    return setup.options.trace != TraceKind::none && (failed || question.right.has_witness) ? "there is no trace" : "";
  }
  const Trace& trace = *result.trace;
  if (failed != (trace.ending == Trace::Ending::invalid_evaluation)) return "the ending does not suit the verdict";
  if (std::string fault = replay::fault_of(model.network(), number, trace); !fault.empty()) return fault;
  if (trace.ending == Trace::Ending::loop) return lasso_fault(trace, oracle, question.query);
  return question.query.is_reachability() && !failed ? optimum_fault(trace, setup, oracle, question.query) : "";
}

bool explores_everything(const Query& query) {
  return query.kind == Query::Kind::invariantly && query.formula.kind == Formula::Kind::conjunction &&
         query.formula.parts.empty();
}

/// The variables that are no part of the state must not be counted. Whether another `meta` is may be hard to see.
std::string count_fault(std::size_t counted, const Oracle& oracle) {
  const std::set<Discrete> states = oracle.discrete_states();
  std::set<Discrete> plain;
  for (const Discrete& state : states) plain.insert(oracle.without_metas(state));
  if (has_differences(oracle.network()) || (plain.size() <= counted && counted <= states.size())) return {};
  return fmt::format("there are {} discrete states, and {} without the metas, not {}", states.size(), plain.size(),
                     counted);
}

}  // namespace

std::string to_text(const Setup& setup) {
  constexpr std::array orders{"automatic", "breadth-first", "depth-first"};
  constexpr std::array traces{"no", "some", "shortest", "fastest"};
  const Options& options = setup.options;
  std::string reductions = options.reductions ? "" : " as usual";
  for (const auto& [name, member] : reduction_names) {
    if (options.reductions && *options.reductions.*member) reductions += fmt::format(" {}", name);
  }
  return fmt::format("{} engine, {} order, {} threads, {} trace, scale {}, {} copies, reduced{}",
                     to_string(options.engine), orders.at(static_cast<std::size_t>(options.order)), options.threads,
                     traces.at(static_cast<std::size_t>(options.trace)), setup.scale, setup.copies, reductions);
}

std::function<Result(std::size_t)> verifier_for(const Model& model, const Setup& setup) {
  const auto asking = [](const auto& verifier) {
    return [verifier](std::size_t query) { return verifier->verify(query); };
  };
  if (setup.advance == 0 && setup.probation == 0) return asking(std::make_shared<Verifier>(model, setup.options));
  checker::Pace pace{.advance = setup.advance};
  if (setup.probation != 0) pace.probation = setup.probation;
  return asking(std::make_shared<checker::Session>(model.network(), setup.options, pace));
}

std::string to_xta(const Network& network, const Setup& setup) {
  return to_xta(with_clock_copies(network, setup.copies), setup.scale);
}

Model to_model(const Network& network, const std::vector<Query>& queries, const Setup& setup) {
  std::vector<std::string> formulas;
  formulas.reserve(queries.size());
  for (const Query& query : queries) formulas.push_back(to_text(network, query, setup.scale));
  return Model::parse(to_xta(network, setup), formulas);
}

std::string verdict_fault(const Result& result, const Answer& right, const Query& query, int scale) {
  if (result.verdict == Verdict::error && right.may_fail) return {};
  // lazyta does not always decide whether the values of an unbounded clock have gaps.
  if (result.verdict == Verdict::maybe && (right.value == endless_intervals || right.value.ends_with("inf)")))
    return {};
  const Verdict expected = right.must_fail   ? Verdict::error
                           : right.satisfied ? Verdict::satisfied
                                             : Verdict::not_satisfied;
  if (result.verdict != expected) {
    return fmt::format("the verdict is {} {}, not {} {}", to_string(expected), right.value, to_string(result.verdict),
                       result.message);
  }
  return right.value.empty() ? "" : value_fault(result, right, query, scale);
}

std::string coverage_fault(const Coverage& coverage, const Oracle& oracle) {
  const auto lists = [](const std::vector<Coverage::Item>& items, std::size_t process, std::size_t index) {
    return std::any_of(items.begin(), items.end(),
                       [&](const Coverage::Item& item) { return item.process == process && item.index == index; });
  };
  const std::set<Discrete> states = oracle.discrete_states();
  const std::vector<Process>& processes = oracle.network().processes;
  for (std::size_t p = 0; p < processes.size(); ++p) {
    for (std::size_t i = 0; i < processes[p].locations.size(); ++i) {
      const bool met =
          std::any_of(states.begin(), states.end(), [&](Discrete state) { return state.locations[p] == i; });
      if (met == lists(coverage.unreached_locations, p, i)) {
        return fmt::format("P{}.l{} is {}reached", p, i, met ? "" : "not ");
      }
    }
    for (std::size_t i = 0; i < processes[p].edges.size(); ++i) {
      const bool fired = oracle.graph().fired.contains({p, i});
      if (fired == lists(coverage.unfired_edges, p, i)) {
        return fmt::format("edge {} of P{} is {}fired", i, p, fired ? "" : "not ");
      }
    }
  }
  return {};
}

std::string constraints_fault(const std::vector<ConstraintUse>& uses, Network network, const Query& query) {
  std::string deleted;
  for (const ConstraintUse& use : uses) {
    if (use.needed) continue;
    Process& process = network.processes.at(std::stoul(use.template_name.substr(1)));
    Condition& owner = use.in_invariant ? process.locations.at(use.index).invariant : process.edges.at(use.index).guard;
    if (std::erase_if(owner.comparisons, [&](const Comparison& one) { return to_text(network, one) == use.text; }) !=
        1) {
      return "there is no constraint " + use.text;
    }
    deleted += fmt::format("; {} in {} {} of {}", use.text, use.in_invariant ? "location" : "edge", use.index,
                           use.template_name);
  }
  const Answer without = Oracle(network, {query}).answer(query);
  return without.has_witness || without.must_fail ? "the verdict falls without these" + deleted : "";
}

std::string result_fault(const Result& result, const Model& model, std::size_t number, const Setup& setup,
                         const Oracle& oracle, const Question& question) {
  if (question.right.open && result.verdict <= Verdict::not_satisfied) return {};
  if (question.right.goal_first && setup.options.order == Order::automatic && result.verdict == Verdict::error) {
    return "the goal is nearer than any invalid evaluation, but the verdict is error " + result.message;
  }
  std::string fault = verdict_fault(result, question.right, question.query, setup.scale);
  if (fault.empty() && result.verdict == Verdict::satisfied && explores_everything(question.query)) {
    if (result.reductions == Reductions() && result.answered_by == AnsweredBy::search)
      fault = count_fault(result.counts.discrete, oracle);
    if (setup.options.coverage && !result.coverage) return "there is no coverage";
  }
  if (fault.empty() && result.coverage) fault = coverage_fault(*result.coverage, oracle);
  try {
    if (fault.empty()) fault = trace_fault(result, model, number, setup, oracle, question);
    if (fault.empty() && result.constraints) {
      fault = constraints_fault(*result.constraints, oracle.network(), question.query);
    }
  } catch (const TooLarge&) {
    // The least time and the weaker network need graphs of their own; the checks before them stand.
    return {};
  }
  return fault;
}

Judged judge_afresh(const Network& network, const Query& query, const Setup& setup) {
  std::optional<Oracle> oracle;
  try {
    oracle.emplace(network, std::vector{query});
  } catch (const StoppedClock&) {
    oracle.reset();
  }
  const Model model = to_model(network, {query}, setup);
  const Result result = verifier_for(model, setup)(0);
  return {result.verdict, oracle ? result_fault(result, model, 0, setup, *oracle, {query, oracle->answer(query)})
                                 : grid_fault(result, model, 0, network, query)};
}

}  // namespace lazyta::oracle
