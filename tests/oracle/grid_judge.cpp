#include "oracle/grid_judge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <set>
#include <sstream>

#include "oracle/grid.hpp"
#include "oracle/searches.hpp"
#include "replay/replay.hpp"

namespace lazyta::oracle {
namespace {

/// Values are in halves, as in a region, and all above this many units count as one.
constexpr int horizon = 14;
constexpr int beyond = 2 * horizon + 1;
constexpr int most_subtracted = 3;

/// How a definite result compares with the runs on one grid.
struct Comparing {
  std::string contradiction;
  bool confirmed = true;
};

std::set<int> values_reached(const StateGraph& graph, const Query& query, int steps) {
  std::set<int> values;
  for (const Node& node : graph.nodes) {
    if (!graph.holds(query.formula, node)) continue;
    if (!query.measures_clock) {
      values.insert(2 * node.state.discrete.variables[query.measured]);
      continue;
    }
    const auto [units, rest] = std::div(node.state.clocks.halves[query.measured], 2 * steps);
    values.insert(std::min(2 * (units + graph.value(query.offset, node)) + (rest == 0 ? 0 : 1), beyond));
  }
  return values;
}

/// For sup and inf, only the extreme one.
std::set<int> values_claimed(const std::string& text, const Query& query) {
  if (text == "none") return {};
  if (text == "unbounded") return {beyond};
  if (query.kind != Query::Kind::bounds) {
    const std::size_t digits = text.find_first_not_of("<>=");
    const int inwards = digits != 1 ? 0 : text[0] == '<' ? -1 : 1;
    return {std::min(2 * std::stoi(text.substr(digits)) + inwards, beyond)};
  }
  std::set<int> values;
  std::istringstream list(text);
  for (std::string from, to; std::getline(list, from, ',') && std::getline(list, to, ',');) {
    const int first = std::min(2 * std::stoi(from.substr(1)) + (from[0] == '(' ? 1 : 0), beyond);
    const int last = to == "inf)" ? beyond : std::min(2 * std::stoi(to) - (to.back() == ')' ? 1 : 0), beyond);
    for (int value = first; value <= last; value += query.measures_clock ? 1 : 2) values.insert(value);
  }
  return values;
}

Comparing compare_values(const Result& result, const Query& query, const std::set<int>& reached) {
  const bool matches = result.message.find("No reachable state") == std::string::npos;
  const std::set<int> claimed = matches ? values_claimed(result.values.at(0), query) : std::set<int>{};
  for (const int value : reached) {
    const bool allowed = !claimed.empty() && (query.kind == Query::Kind::sup   ? value <= *claimed.begin()
                                              : query.kind == Query::Kind::inf ? value >= *claimed.begin()
                                                                               : claimed.contains(value));
    if (!allowed) return {fmt::format("a run reaches the value {}", value / 2.0)};
  }
  return {.confirmed = std::ranges::includes(reached, claimed)};
}

bool claims_witness(const Result& result, const Query& query) {
  const bool existential = query.kind == Query::Kind::possibly || query.kind == Query::Kind::potentially_always;
  return !query.is_extremum() && (result.verdict == Verdict::satisfied) == existential;
}

Comparing compare_on(const StateGraph& graph, int steps, const Result& result, const Query& query) {
  if (query.mentions_deadlock() && !graph.is_complete()) return {};
  if (query.is_extremum()) return compare_values(result, query, values_reached(graph, query, steps));
  const Answer found = verdict_in(graph, query);
  if (claims_witness(result, query)) return {.confirmed = found.has_witness};
  return {found.has_witness ? "a run is a witness" : found.must_fail ? "a run meets an invalid evaluation" : ""};
}

}  // namespace

std::string grid_fault(const Result& result, const Model& model, std::size_t number, const Network& network,
                       const Query& query) {
  if (result.verdict == Verdict::maybe) return result.message.empty() ? "no message gives the cause of the doubt" : "";
  std::string said = fmt::format("the result is {} {}", to_string(result.verdict),
                                 result.values.empty() ? result.message : result.values[0]);
  if (result.verdict == Verdict::unsupported || result.verdict == Verdict::limit) return said;

  const bool failed = result.verdict == Verdict::error;
  if (failed || claims_witness(result, query)) {
    if (!result.trace) return said + ", but there is no trace";
    const Trace::Ending ending = result.trace->ending;
    if (failed != (ending == Trace::Ending::invalid_evaluation)) return "the ending does not suit the verdict";
    // A replay goes round a loop only once, which does not show that it can be repeated.
    std::string fault = replay::fault_of(model.network(), number, *result.trace);
    if (!fault.empty() || ending != Trace::Ending::loop) return fault;
  }

  const int watched = query.is_extremum() && query.measures_clock ? query.measured : none;
  bool confirmed = false;
  for (const int steps : {1, 2, 4}) {
    if (steps == 4 && confirmed) break;
    const StateGraph graph(network, {query},
                           std::make_unique<Grid>(network.clocks, steps, watched, horizon + most_subtracted),
                           steps == 4 ? 50000 : 3000);
    const Comparing found = compare_on(graph, steps, result, query);
    if (!found.contradiction.empty())
      return fmt::format("{}, but in steps of 1/{} {}", said, steps, found.contradiction);
    confirmed = confirmed || found.confirmed;
    if (steps == 4 && !confirmed && graph.is_complete()) return said + ", but no run in discrete time bears that out";
  }
  return {};
}

}  // namespace lazyta::oracle
