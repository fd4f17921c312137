// The part of a zone that satisfies a term, `deadlock` included.
//
// D_t, "step t is possible now or after a delay", is a conjunction, and a valuation is a deadlock if it is in no D_t.
// Simulation does not keep deadlocks: a simulator can do more. But v is simulated by v' under L and U exactly if v' is
// simulated by v under U and L. So a node that takes the atoms of D_t with their sides swapped passes "t is possible"
// from its zone to all that it stands for.
#pragma once

#include <optional>

#include "checker/graph/pieces.hpp"
#include "checker/graph/zone_graph.hpp"

namespace lazyta::checker {

/// Constraints under which the zone graph's zone satisfies a term that the zone graph has admitted. If there are none,
/// the node takes bounds that keep it so. Needs `Listing::keeps_refusals` and a zone that holds its own future.
/// Where the static bounds cannot tell, it turns to the store's `DeadlockDoubts`.
[[nodiscard]] std::optional<zones::Conjunction> find_satisfying_part(ZoneGraph& zone_graph,
                                                                     const semantics::Term& term);
/// The same with one more atom, which need not be admitted.
[[nodiscard]] std::optional<zones::Conjunction> find_satisfying_part(ZoneGraph& zone_graph, const semantics::Term& term,
                                                                     const Atom& atom);
/// The same for any term of a property.
[[nodiscard]] std::optional<zones::Conjunction> find_satisfying_part(ZoneGraph& zone_graph,
                                                                     semantics::Property property);

/// Visits convex pieces that make up the property's part of a zone inside the zone graph's, or of all of that.
/// With `deadlock` in it, a piece is sure to have a reachable valuation only if the static bounds are symmetric.
void for_each_piece(ZoneGraph& zone_graph, const zones::Dbm& zone, semantics::Property property,
                    const PieceVisit& visit);
inline void for_each_piece(ZoneGraph& zone_graph, semantics::Property property, const PieceVisit& visit) {
  for_each_piece(zone_graph, zone_graph.dbm(), property, visit);
}

}  // namespace lazyta::checker
