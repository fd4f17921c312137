#include "certifier/certify.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "certifier/graph.hpp"
#include "certifier/induction.hpp"
#include "certifier/run.hpp"
#include "semantics/analysis/idle_metas.hpp"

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

std::size_t check_evidence(Reader& reader, frontend::Network& network) {
  const semantics::IdleMetas metas(network);
  if (const auto idle = metas.of(network.queries[0]); !idle.empty()) network = metas.without(idle);
  const semantics::Program program(network);
  if (program.has_stopwatches) throw Refusal("the model has stopwatches, which no certificate covers");
  const semantics::Property goal{&program.queries[0].formula, network.queries[0].kind == QueryKind::invariantly};
  if (reader.claim().is_run) return check_run(reader, program, goal);

  const semantics::Product product(program, semantics::Differences(read_differences(reader, network)));
  Graph graph(reader, product);
  check_induction(graph, product, goal);
  return graph.entries().size();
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
  } catch (const semantics::Fault& fault) {
    throw Refusal(fault.what());
  }
}

}  // namespace lazyta::certifier
