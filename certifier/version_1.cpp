#include "certifier/version_1.hpp"

#include <algorithm>
#include <vector>

#include "certifier/induction.hpp"

namespace lazyta::certifier {
namespace {

std::vector<frontend::Address> metas_with_initial_value(const Graph& graph, const frontend::Network& network) {
  std::vector<frontend::Address> cells;
  for (std::size_t index = 0; index < network.variables.size(); ++index) {
    const frontend::Cell& cell = network.cells[network.variables[index].cell];
    const auto is_initial = [&](const Graph::Entry& entry) {
      return static_cast<std::int32_t>((*entry.state)[network.processes.size() + index]) == cell.initial;
    };
    if (cell.role == frontend::Cell::Role::meta && std::ranges::all_of(graph.entries(), is_initial))
      cells.push_back(network.variables[index].cell);
  }
  return cells;
}

}  // namespace

/// A candidate that is read before it is written is an ordinary variable that never changes.
void check_induction_of_version_1(Graph& graph, semantics::PlainState& state, semantics::PlainProperty goal,
                                  ClaimedReductions& reductions) {
  struct ReadOfHidden {
    frontend::Address cell;
  };
  std::vector<frontend::Address> hidden = metas_with_initial_value(graph, state.network());
  state.observer().on_read = [&state](frontend::Address cell) {
    if (!state.is_known(cell)) throw ReadOfHidden{cell};
  };
  for (;;) {
    try {
      state.hide({hidden});
      return check_induction(graph, state, ruling_out(goal), reductions);
    } catch (const ReadOfHidden& read) {
      std::erase(hidden, read.cell);
    }
  }
}

}  // namespace lazyta::certifier
