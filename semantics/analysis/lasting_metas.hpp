// The `meta` variables that carry a value from one step to a later one. Any other is written in each step before it is
// read there, as when a sender passes a value to its receivers, and so needs no room in the state.
#pragma once

#include <vector>

#include "frontend/network/network.hpp"
#include "semantics/analysis/accesses.hpp"

namespace lazyta::semantics {

/// A set of meta cells, with a flag for each cell of the network.
using MetaSet = std::vector<bool>;

[[nodiscard]] bool has_metas(const frontend::Network& network);
/// Adds the meta cells among `cells`.
void add_metas(const frontend::Network& network, const CellSet& cells, MetaSet& metas);

/// Those that a guard, an invariant, a rate or the index of a channel may read.
[[nodiscard]] MetaSet metas_in_conditions(const frontend::Network& network, const AccessAnalysis& accesses);
/// Those, and the ones that an update may read before its step has written them. Queries are not counted.
[[nodiscard]] MetaSet lasting_metas(const frontend::Network& network, const AccessAnalysis& accesses);

}  // namespace lazyta::semantics
