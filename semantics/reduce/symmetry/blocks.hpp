// The slots that may change places. Those of one *block* may do so in any way, and a slot in no block stays.
#pragma once

#include <functional>
#include <optional>

#include "semantics/reduce/symmetry/layout.hpp"

namespace lazyta::semantics {

/// Each is ascending and has at least two slots, and they are in ascending order.
using Blocks = std::vector<Slots>;

/// Splits the blocks so that each of their permutations passes the test. The permutations that pass must form a group.
[[nodiscard]] Blocks refine(const Blocks& blocks, const IdLayout& layout,
                            const std::function<bool(const Permutation&)>& passes);
/// Whether each of the first lies within one of the second.
[[nodiscard]] bool is_finer(const Blocks& first, const Blocks& second);

}  // namespace lazyta::semantics
