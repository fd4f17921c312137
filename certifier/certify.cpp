#include "certifier/certify.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "certifier/effort.hpp"
#include "certifier/graph.hpp"
#include "certifier/hiding.hpp"
#include "certifier/induction.hpp"
#include "certifier/run.hpp"
#include "certifier/version_1.hpp"

namespace lazyta::certifier {
namespace {

using QueryKind = frontend::Query::Kind;

/// A run shows that a goal is reachable and a graph that none is. The goal of A[] is the negation of its formula.
void check_claim(const Claim& claim, const frontend::Network& network) {
  if (network.queries.size() != 1) throw Refusal("the certificate does not hold one formula");
  const frontend::Query& query = network.queries[0];
  if (query.kind == QueryKind::faulty) {
    throw Refusal("the formula does not fit the model: " + query.diagnostics.at(0).message);
  }
  if (query.kind != QueryKind::possibly && query.kind != QueryKind::invariantly) {
    throw Refusal("only E<> and A[] have certificates");
  }
  if (claim.satisfied != (claim.is_run == (query.kind == QueryKind::possibly))) {
    throw Refusal("this kind of evidence cannot prove this verdict");
  }
}

void check_size(Reader& reader, std::string_view what, std::int64_t in_model) {
  const std::int64_t given = reader.number("the size of the model");
  if (given != in_model) {
    throw Refusal(fmt::format("the number of {} is {} in the certificate, but {} in the model", what, given, in_model));
  }
}

std::size_t check_graph(Reader& reader, frontend::Network& network, const semantics::Hiding& hiding,
                        semantics::PlainProperty goal) {
  semantics::Differences differences = read_differences(reader, network);
  if (reader.version() > 1) remove_absent_processes(reader, hiding, network);
  semantics::PlainState state(network, std::move(differences), most_evaluation_steps);
  state.hide(hiding);

  ClaimedReductions reductions;
  if (reader.version() > 1) {
    reductions.generators = Generators(reader, state, hiding);
    if (!reductions.generators.all().empty()) reductions.first_word = reductions.generators.read_word(reader);
    if (reader.number("the mark of stubborn sets", 1) == 1)
      reductions.stubborn_check.emplace(reader, state, goal, reductions.generators);
  }
  Graph graph(reader, state, reductions);
  (reader.version() == 1 ? check_induction_of_version_1 : check_induction)(graph, state, goal, reductions);
  return graph.entries().size();
}

std::size_t check_evidence(Reader& reader, frontend::Network& network) {
  const semantics::PlainProperty goal{&network.queries[0].formula, network.queries[0].kind == QueryKind::invariantly};
  const semantics::Hiding hiding = reader.version() > 1 ? read_hiding(reader, network) : semantics::Hiding();
  if (!reader.claim().is_run) return check_graph(reader, network, hiding, goal);
  semantics::PlainState state(network, semantics::Differences::as_atoms(), most_evaluation_steps);
  state.hide(hiding);
  return check_run(reader, state, goal);
}

}  // namespace

std::size_t certify(Reader& reader, frontend::Network network) {
  check_claim(reader.claim(), network);
  check_size(reader, "processes", std::ssize(network.processes));
  check_size(reader, "variables", std::ssize(network.variables));
  check_size(reader, "clocks", std::ssize(network.clocks));
  try {
    const std::size_t size = check_evidence(reader, network);
    reader.expect_end();
    return size;
  } catch (const std::runtime_error& cause) {
    throw Refusal(cause.what());
  }
}

}  // namespace lazyta::certifier
