#include "certifier/certify.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "certifier/effort.hpp"
#include "certifier/extrema.hpp"
#include "certifier/hiding.hpp"
#include "certifier/maximal_path.hpp"
#include "certifier/run.hpp"
#include "certifier/version_1.hpp"

namespace lazyta::certifier {
namespace {

using QueryKind = frontend::Query::Kind;

bool is_liveness(const frontend::Query& query) {
  return query.kind == QueryKind::potentially_always || query.kind == QueryKind::eventually ||
         query.kind == QueryKind::leads_to;
}

/// A run or a path is a witness, and a graph shows that there is none.
void check_claim(const Claim& claim, const frontend::Network& network, int version) {
  if (network.queries.size() != 1) throw Refusal("the certificate does not hold one formula");
  const frontend::Query& query = network.queries[0];
  if (query.kind == QueryKind::faulty) {
    throw Refusal("the formula does not fit the model: " + query.diagnostics.at(0).message);
  }
  const bool is_extremum = query.kind == QueryKind::sup || query.kind == QueryKind::inf;
  const bool is_reachability = query.kind == QueryKind::possibly || query.kind == QueryKind::invariantly;
  if (!is_reachability && (version == 1 || !(is_extremum || is_liveness(query))))
    throw Refusal("this kind of query has no certificate");

  const bool is_existential = query.kind == QueryKind::possibly || query.kind == QueryKind::potentially_always;
  const Evidence witness = is_reachability ? Evidence::run : Evidence::path;
  const Evidence needed = is_extremum                         ? Evidence::extrema
                          : claim.satisfied == is_existential ? witness
                                                              : Evidence::graph;
  if (claim.evidence != needed || (is_extremum && !claim.satisfied))
    throw Refusal("this kind of evidence cannot prove this verdict");
}

void check_size(Reader& reader, std::string_view what, std::int64_t in_model) {
  const std::int64_t given = reader.number("the size of the model");
  if (given != in_model) {
    throw Refusal(fmt::format("the number of {} is {} in the certificate, but {} in the model", what, given, in_model));
  }
}

std::string counted(std::string_view whole, std::size_t count, std::string_view part) {
  return fmt::format("{} of {} {}{}", whole, count, part, count == 1 ? "" : "s");
}

std::string verdict_by(const Claim& claim, const std::string& evidence) {
  return fmt::format("is {}satisfied, by {}", claim.satisfied ? "" : "NOT ", evidence);
}

/// The goal of A[] is the negation of its formula.
semantics::PlainProperty goal_of(const frontend::Query& query) {
  return {&query.formula, query.kind == QueryKind::invariantly};
}

ClaimedReductions read_reductions(Reader& reader, semantics::PlainState& state, const semantics::Hiding& hiding) {
  ClaimedReductions reductions;
  if (reader.version() == 1) return reductions;
  const frontend::Query& query = state.network().queries[0];
  reductions.generators = Generators(reader, state, hiding);
  if (!reductions.generators.all().empty()) reductions.first_word = reductions.generators.read_word(reader);
  if (reader.number("the mark of stubborn sets", 1) == 0) return reductions;
  if (is_liveness(query)) throw Refusal("stubborn sets cannot serve a liveness query");
  reductions.stubborn_check = std::make_unique<StubbornCheck>(reader, state, goal_of(query), reductions.generators);
  return reductions;
}

std::string check_extrema(Reader& reader, semantics::PlainState& state, const semantics::Hiding& hiding) {
  const Extrema extrema(reader, state);
  std::string proved = fmt::format("is {}, by {}", extrema.spelt(), counted("paths", extrema.steps(), "step"));
  if (!extrema.needs_graph()) return proved;
  ClaimedReductions reductions = read_reductions(reader, state, hiding);
  Graph graph(reader, state, reductions);
  check_induction(
      graph, state, [&](NodeView& view) { extrema.check_bounds(view); }, reductions);
  return proved + " and " + counted("a graph", graph.entries().size(), "node");
}

std::size_t check_graph(Reader& reader, semantics::PlainState& state, const semantics::Hiding& hiding) {
  const frontend::Query& query = state.network().queries[0];
  ClaimedReductions reductions = read_reductions(reader, state, hiding);
  if (is_liveness(query)) return check_descent(reader, state, Staying(query), reductions);
  Graph graph(reader, state, reductions);
  if (reader.version() == 1) {
    check_induction_of_version_1(graph, state, goal_of(query), reductions);
  } else {
    check_induction(graph, state, ruling_out(goal_of(query)), reductions);
  }
  return graph.entries().size();
}

std::string check_evidence(Reader& reader, frontend::Network& network) {
  const Claim& claim = reader.claim();
  const frontend::Query& query = network.queries[0];
  const semantics::Hiding hiding = reader.version() > 1 ? read_hiding(reader, network) : semantics::Hiding();
  const bool is_run = claim.evidence == Evidence::run;
  semantics::Differences differences = is_run ? semantics::Differences::as_atoms() : read_differences(reader, network);
  if (!is_run && reader.version() > 1) remove_absent_processes(reader, hiding, network);
  semantics::PlainState state(network, std::move(differences), most_evaluation_steps);
  state.hide(hiding);

  switch (claim.evidence) {
    case Evidence::run: return verdict_by(claim, counted("a run", check_run(reader, state, goal_of(query)), "step"));
    case Evidence::path:
      return verdict_by(claim, counted("a path", check_maximal_path(reader, state, Staying(query)), "step"));
    case Evidence::extrema: return check_extrema(reader, state, hiding);
    default: return verdict_by(claim, counted("a graph", check_graph(reader, state, hiding), "node"));
  }
}

}  // namespace

std::string certify(Reader& reader, frontend::Network network) {
  check_claim(reader.claim(), network, reader.version());
  check_size(reader, "processes", std::ssize(network.processes));
  check_size(reader, "variables", std::ssize(network.variables));
  check_size(reader, "clocks", std::ssize(network.clocks));
  try {
    std::string proved = check_evidence(reader, network);
    reader.expect_end();
    return proved;
  } catch (const std::runtime_error& cause) {
    throw Refusal(cause.what());
  }
}

}  // namespace lazyta::certifier
