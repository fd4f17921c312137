#include "certifier/edges.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "certifier/wording.hpp"

namespace lazyta::certifier {

std::vector<Trace::Edge> read_edges(Reader& reader, const frontend::Network& network) {
  using Limits = std::numeric_limits<std::int32_t>;
  std::vector<Trace::Edge> edges;
  for (std::int64_t left = reader.number("the number of edges"); left > 0; --left) {
    Trace::Edge& edge = edges.emplace_back();
    edge.process = reader.number("a process", std::ssize(network.processes) - 1);
    edge.edge = reader.number("an edge");
    if (edge.edge >= network.template_of(network.processes[edge.process]).edges.size()) {
      throw Refusal(fmt::format("{} has no edge {}", network.processes[edge.process].name, edge.edge + 1));
    }
    for (std::int64_t values = reader.number("the number of selected values"); values > 0; --values) {
      edge.select.push_back(reader.signed_number("a selected value", Limits::min(), Limits::max()));
    }
  }
  return edges;
}

semantics::EdgeRef read_edge(Reader& reader, const frontend::Network& network) {
  const std::vector<Trace::Edge> parts = read_edges(reader, network);
  if (parts.empty()) reader.damaged("the number of edges");
  const auto process = static_cast<std::uint32_t>(parts[0].process);
  const std::vector<frontend::Edge>& edges = network.processes[process].edges;
  const auto found = std::ranges::find_if(edges, [&](const frontend::Edge& edge) {
    return std::ranges::equal(edge.parts, parts,
                              [](const auto& a, const auto& b) { return a.edge == b.edge && a.select == b.select; });
  });
  if (found == edges.end()) throw Refusal("the model has no edge " + describe(network, parts));
  return {process, static_cast<std::uint32_t>(found - edges.begin())};
}

}  // namespace lazyta::certifier
