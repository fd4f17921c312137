#include "certifier/wording.hpp"

#include <fmt/core.h>

namespace lazyta::certifier {

std::vector<Trace::Edge> written_edges(const frontend::Network& network, const semantics::Step& step) {
  std::vector<Trace::Edge> edges;
  for (const semantics::EdgeRef& ref : step.edges) {
    for (const frontend::Edge::Part& part : network.processes[ref.process].edges[ref.edge].parts) {
      edges.push_back({ref.process, part.edge, part.select});
    }
  }
  return edges;
}

std::string describe(const semantics::PlainState& state) {
  const frontend::Network& network = state.network();
  std::string text;
  for (std::uint32_t index = 0; index < state.process_count(); ++index) {
    const frontend::Process& process = network.processes[index];
    text += fmt::format("{}{}.{}", index == 0 ? "" : " ", process.name,
                        network.template_of(process).name_of(state.location_index(index)));
  }
  auto word = state.packed().begin() + state.process_count();
  for (const frontend::Named& variable : network.variables) {
    const auto value = static_cast<std::int32_t>(*word++);
    if (value != network.cells[variable.cell].initial) text += fmt::format(" {}={}", variable.name, value);
  }
  return text;
}

std::string describe(const frontend::Network& network, std::span<const Trace::Edge> edges) {
  if (edges.empty()) return "with an invalid guard";
  std::string text;
  for (const Trace::Edge& edge : edges) {
    const frontend::Process& process = network.processes[edge.process];
    const frontend::Template& automaton = network.template_of(process);
    const frontend::Template::Edge& written = automaton.edges[edge.edge];
    text += fmt::format("{}{}.{} -> {}", text.empty() ? "" : ", ", process.name, automaton.name_of(written.source),
                        automaton.name_of(written.target));
    for (std::size_t index = 0; index < edge.select.size() && index < written.select_names.size(); ++index) {
      text += fmt::format(" [{}={}]", written.select_names[index], edge.select[index]);
    }
  }
  return text;
}

std::string describe(const frontend::Network& network, const semantics::Step& step) {
  return describe(network, written_edges(network, step));
}

}  // namespace lazyta::certifier
