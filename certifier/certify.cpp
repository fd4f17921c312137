#include "certifier/certify.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "certifier/graph.hpp"
#include "certifier/induction.hpp"
#include "certifier/run.hpp"
#include "certifier/version_1.hpp"

namespace lazyta::certifier {
namespace {

using QueryKind = frontend::Query::Kind;

/// An evaluation that has not ended after about a minute is taken to be endless, and its certificate is refused.
constexpr std::uint64_t most_evaluation_steps = 20 * frontend::limits::evaluation_steps.most;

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

std::vector<frontend::Address> read_hidden_variables(Reader& reader, const frontend::Network& network) {
  std::vector<frontend::Address> cells;
  if (reader.version() == 1) return cells;
  reader.sparse_list("a variable", std::ssize(network.variables),
                     [&](std::int64_t variable) { cells.push_back(network.variables[variable].cell); });
  return cells;
}

std::size_t check_evidence(Reader& reader, const frontend::Network& network) {
  const semantics::PlainProperty goal{&network.queries[0].formula, network.queries[0].kind == QueryKind::invariantly};
  const std::vector<frontend::Address> hidden = read_hidden_variables(reader, network);
  const bool is_run = reader.claim().is_run;
  semantics::PlainState state(network, is_run ? semantics::Differences::as_atoms() : read_differences(reader, network),
                              most_evaluation_steps);
  state.hide(hidden);
  if (is_run) return check_run(reader, state, goal);

  Graph graph(reader, state);
  (reader.version() == 1 ? check_induction_of_version_1 : check_induction)(graph, state, goal);
  return graph.entries().size();
}

}  // namespace

std::size_t certify(Reader& reader, const frontend::Network& network) {
  check_claim(reader.claim(), network);
  check_size(reader, "processes", std::ssize(network.processes));
  check_size(reader, "variables", std::ssize(network.variables));
  check_size(reader, "clocks", std::ssize(network.clocks));
  try {
    const std::size_t size = check_evidence(reader, network);
    reader.expect_end();
    return size;
  } catch (const semantics::Fault& fault) {
    throw Refusal(fault.what());
  } catch (const semantics::Undetermined& doubt) {
    throw Refusal(doubt.what());
  }
}

}  // namespace lazyta::certifier
