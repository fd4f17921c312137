#include "checker/reach/proof.hpp"

#include <map>

#include "checker/graph/path.hpp"
#include "zones/profile.hpp"

namespace lazyta::checker {

ProofNode proof_node(ZoneGraph& zone_graph, SymbolicId at, const zones::LuBounds& own, Follows follows) {
  const Store& store = zone_graph.store;
  const StateClocks clocks = store.clocks(at.state);
  const zones::Matrix zone = store.zone(at.zone, clocks);
  const std::span<const Word> words = zone_graph.words_of(at.state);
  ProofNode shown{{words.begin(), words.end()}};
  for (const zones::Constraint& constraint : zones::constraints_of(zone, clocks.rows, clocks.columns))
    shown.zone.push_back(to_public(constraint));

  std::map<ClockId, semantics::ClockBounds> bounds;
  for (std::uint32_t row = 1; row < zone.rows; ++row) {
    const std::int32_t lower = own.data() != nullptr ? own.lower(row) : clocks.rows.bounds[row];
    if (lower >= 0) bounds[clocks.rows.clocks[row]].lower = lower;
  }
  for (std::uint32_t column = 1; column < zone.columns; ++column) {
    const std::int32_t upper = own.data() != nullptr ? own.upper(column) : clocks.columns.bounds[column];
    if (upper >= 0) bounds[clocks.columns.clocks[column]].upper = upper;
  }
  for (const auto& [clock, pair] : bounds) shown.bounds.push_back({clock, pair.lower, pair.upper});

  if (follows != Follows::stubborn_set && !store.space.symmetry) return shown;
  zone_graph.enter(at);
  if (follows == Follows::stubborn_set) shown.stubborn_set = zone_graph.stubborn_set(true);
  const std::span<const Transition> steps = zone_graph.transitions();
  for (std::size_t index = 0; store.space.symmetry && index < steps.size(); ++index) {
    if (shown.stubborn_set != nullptr && !shown.stubborn_set->follows[index]) continue;
    if (follows != Follows::all_steps_with_open_ties) zone_graph.successor(steps[index]);  // This settles them.
    shown.renamings.push_back(steps[index].renaming);
  }
  return shown;
}

}  // namespace lazyta::checker
