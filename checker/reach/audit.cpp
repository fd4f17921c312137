#include "checker/reach/audit.hpp"

#include <fmt/core.h>

namespace lazyta::checker {
namespace {

using Marks = std::vector<std::vector<bool>>;  ///< By process, then by the template's location or edge.

Coverage unused(const frontend::Network& network, const Marks& reached, const Marks& fired) {
  Coverage coverage;
  for (std::size_t process = 0; process < network.processes.size(); ++process) {
    const std::string& name = network.processes[process].name;
    const frontend::Template& drawn = network.template_of(network.processes[process]);
    for (std::size_t index = 0; index < drawn.locations.size(); ++index) {
      if (!reached[process][index])
        coverage.unreached_locations.push_back({process, index, name + "." + drawn.locations[index].name});
    }
    for (std::size_t index = 0; index < drawn.edges.size(); ++index) {
      if (fired[process][index]) continue;
      const frontend::Template::Edge& edge = drawn.edges[index];
      coverage.unfired_edges.push_back(
          {process, index,
           fmt::format("{0}.{1} -> {0}.{2}", name, drawn.name_of(edge.source), drawn.name_of(edge.target))});
    }
  }
  return coverage;
}

}  // namespace

Audit audit(const Question& question) {
  const frontend::Network& network = question.product.program.network;
  Marks reached;
  Marks fired;
  for (const frontend::Process& process : network.processes) {
    reached.emplace_back(network.template_of(process).locations.size());
    fired.emplace_back(network.template_of(process).edges.size());
  }
  const bool lazy = !question.product.program.has_stopwatches;
  const bool proves = lazy && !question.compiled.formula.mentions_deadlock;
  const auto in_node = [&](ZoneGraph& zone_graph, std::uint32_t, Finding&) {
    if (proves && question.compiled.formula.timed && find_satisfying_part(zone_graph, question.property()))
      return Goal::Then::stop;
    for (std::uint32_t process = 0; process < reached.size(); ++process)
      reached[process][zone_graph.state.location_index(process)] = true;
    for (const Step& step : zone_graph.transitions()) {
      for (const auto& [process, edge] : step.edges) {
        for (const frontend::Edge::Part& part : network.processes[process].edges[edge].parts)
          fired[process][part.edge] = true;
      }
    }
    return Goal::Then::expand;
  };

  std::vector<bool> needed(network.written_constraints.size());
  const Strategy strategy{.engine = lazy ? Engine::lazy : Engine::static_bounds,
                          .used_constraints = proves ? &needed : nullptr};
  if (Search({question.product, question.space.bounds}, strategy, question.budget).run({.in_node = in_node})) {
    throw std::logic_error("a second search has found what the first did not");
  }

  Audit result{unused(network, reached, fired)};
  if (proves) result.constraints.emplace();
  for (std::size_t index = 0; proves && index < needed.size(); ++index) {
    const frontend::WrittenConstraint& written = network.written_constraints[index];
    result.constraints->push_back({std::string(frontend::spelling(network.texts, written.place)),
                                   network.templates[written.template_index].name, written.in_invariant, written.index,
                                   needed[index]});
  }
  return result;
}

}  // namespace lazyta::checker
