#include "semantics/reduce/order/progress.hpp"

#include <algorithm>
#include <set>
#include <tuple>

namespace lazyta::semantics {
namespace {

/// Whether it waits for a clock and then resets it, which is progress enough.
bool restarts_timer(const frontend::Network& network, const Dependencies::Edge& edge) {
  return std::ranges::any_of(network.processes[edge.ref.process].edges[edge.ref.edge].guard, [&](const auto& conjunct) {
    const frontend::ClockComparison& comparison = conjunct.comparison;
    return conjunct.test == frontend::no_expr && comparison.relation >= frontend::Op::greater_equal &&
           network[comparison.left].op == frontend::Op::constant &&
           std::ranges::binary_search(edge.writes, network.clocks[network[comparison.left].value - 1].cell);
  });
}

/// The lower the rank, the likelier the edge is to be a key.
struct Arc {
  int rank;
  std::uint32_t source;
  std::uint32_t target;
  bool operator<(const Arc& other) const {
    return std::tie(rank, source, target) < std::tie(other.rank, other.source, other.target);
  }
};

/// Takes the arcs in turn, and raises the numbers behind each. An arc that would close a cycle is left out.
std::vector<std::uint32_t> ascending_along(const std::set<Arc>& arcs, std::size_t locations, Footprints& footprints) {
  std::vector<std::uint32_t> numbers(locations);
  std::vector<std::vector<std::uint32_t>> targets(locations);
  for (const Arc& arc : arcs) {
    footprints.spend(locations / 16);
    std::vector<std::uint32_t> raised = numbers;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> open{{arc.target, numbers[arc.source] + 1}};
    while (!open.empty() && raised[arc.source] == numbers[arc.source]) {
      footprints.spend(1);
      const auto [location, least] = open.back();
      open.pop_back();
      if (raised[location] >= least) continue;
      raised[location] = least;
      for (const std::uint32_t next : targets[location]) open.emplace_back(next, least + 1);
    }
    if (raised[arc.source] != numbers[arc.source]) continue;
    numbers = std::move(raised);
    targets[arc.source].push_back(arc.target);
  }
  return numbers;
}

}  // namespace

Numbering number_locations(const frontend::Network& network, const Dependencies& dependencies, Footprints& footprints) {
  std::vector<std::set<Arc>> arcs(network.templates.size());
  for (const Dependencies::Edge& edge : dependencies.edges()) {
    if (edge.source == edge.target || restarts_timer(network, edge)) continue;
    const std::uint32_t index = network.processes[edge.ref.process].template_index;
    const bool is_hurried = edge.from_committed || network.templates[index].locations[edge.source].urgent;
    arcs[index].insert({is_hurried ? 0 : edge.sync != frontend::Sync::receive ? 1 : 2, edge.source, edge.target});
  }
  std::vector<std::vector<std::uint32_t>> by_template;
  for (std::size_t index = 0; index < arcs.size(); ++index)
    by_template.push_back(ascending_along(arcs[index], network.templates[index].locations.size(), footprints));
  Numbering numbering;
  for (const frontend::Process& process : network.processes) numbering.push_back(by_template[process.template_index]);
  return numbering;
}

}  // namespace lazyta::semantics
