#include "semantics/reduce/slice/slice.hpp"

#include <map>

#include "semantics/reduce/slice/relevance.hpp"
#include "semantics/steps/listeners.hpp"

namespace lazyta::semantics {

/// All listeners are first taken to be absent. Those whose writes are then needed come back, which may bring back more.
Irrelevant find_irrelevant(const frontend::Network& written, const frontend::Network& searched,
                           std::span<const frontend::Query* const> queries, bool may_drop_processes, StopFlag stop) {
  Footprints footprints(written, tuning::footprint_steps, stop);
  std::map<std::uint32_t, std::vector<frontend::Address>> writes;
  Irrelevant irrelevant;
  for (std::uint32_t process = 0; may_drop_processes && process < written.processes.size(); ++process) {
    if (written.processes[process].edges.empty()) continue;
    if (auto cells = writes_of_listener(written, process, footprints)) {
      cells->push_back(written.processes[process].location_cell);
      writes[process] = std::move(*cells);
      irrelevant.processes.push_back(process);
    }
  }

  const Relevance relevance(searched, stop);
  for (;;) {
    std::vector<bool> needed = relevance.of(queries, irrelevant.processes);
    if (!irrelevant.processes.empty()) {
      // The relevance speaks only of variables.
      Footprint read{read_by_conditions(written, irrelevant.processes, footprints)};
      for (const frontend::Query* const query : queries) read.add(footprints.of(*query));
      for (const frontend::Address cell : read.reads) needed[cell] = needed[cell] || !written.cells[cell].is_variable();
    }
    const auto is_heard = [&](std::uint32_t process) {
      return std::ranges::any_of(writes[process], [&](frontend::Address cell) { return needed[cell]; });
    };
    if (std::erase_if(irrelevant.processes, is_heard) > 0) continue;
    for (const frontend::Named& variable : searched.variables) {
      if (!needed[variable.cell]) irrelevant.variables.push_back(variable.cell);
    }
    return irrelevant;
  }
}

}  // namespace lazyta::semantics
