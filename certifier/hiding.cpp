#include "certifier/hiding.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "certifier/effort.hpp"
#include "semantics/steps/listeners.hpp"

namespace lazyta::certifier {

semantics::Hiding read_hiding(Reader& reader, const frontend::Network& network) {
  const auto read_variables = [&] {
    semantics::Hiding::Cells cells;
    reader.sparse_list("a variable", std::ssize(network.variables),
                       [&](std::int64_t variable) { cells.push_back(network.variables[variable].cell); });
    return cells;
  };
  semantics::Hiding hiding{read_variables()};
  if (reader.number("the mark of live sets", 1) == 0) return hiding;
  for (const frontend::Process& process : network.processes)
    std::ranges::generate(hiding.live.emplace_back(process.locations.size()), read_variables);
  return hiding;
}

void remove_absent_processes(Reader& reader, const semantics::Hiding& hiding, frontend::Network& network) {
  std::vector<std::uint32_t> absent;
  reader.sparse_list("a process", std::ssize(network.processes),
                     [&](std::int64_t process) { absent.push_back(process); });
  if (absent.empty()) return;
  const frontend::Query& query = network.queries[0];
  using Kind = frontend::Query::Kind;
  if (query.kind != Kind::possibly && query.kind != Kind::invariantly && query.measures.empty())
    throw Refusal("a process is left out, but the query is about liveness");
  if (query.formula.has_deadlock(true) || query.formula.has_deadlock(false))
    throw Refusal("a process is left out, but the formula speaks of deadlock");

  // A variable is unseen if it is always hidden, and a clock or a location if nothing that is left reads it.
  semantics::Footprints footprints(network, most_steps_of_analysis);
  std::vector<bool> is_seen(network.cells.size());
  for (const auto& cells : {semantics::read_by_conditions(network, absent, footprints), footprints.of(query).reads}) {
    for (const frontend::Address cell : cells) is_seen[cell] = true;
  }
  for (const frontend::Named& variable : network.variables)
    is_seen[variable.cell] = !std::ranges::binary_search(hiding.optional, variable.cell);
  for (const std::vector<semantics::Hiding::Cells>& by_location : hiding.live) {
    for (const semantics::Hiding::Cells& live : by_location) {
      for (const frontend::Address cell : live) is_seen[cell] = true;
    }
  }

  for (const std::uint32_t index : absent) {
    const frontend::Process& process = network.processes[index];
    std::optional<std::vector<frontend::Address>> writes = semantics::writes_of_listener(network, index, footprints);
    if (!writes)
      throw Refusal(fmt::format("{} is left out, but it could hold up the others or have a fault", process.name));
    writes->push_back(process.location_cell);
    for (const frontend::Address cell : *writes) {
      if (is_seen[cell])
        throw Refusal(fmt::format("{} is left out, but it changes {}", process.name,
                                  cell == process.location_cell ? "what the formula says" : network.cells[cell].name));
    }
  }
  for (const std::uint32_t index : absent) network.processes[index].edges.clear();
}

}  // namespace lazyta::certifier
