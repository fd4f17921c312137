// From a path of a reduced graph to one that the network itself can follow.
#pragma once

#include "checker/graph/path.hpp"
#include "semantics/reduce/plan.hpp"

namespace lazyta::checker {

/// Undoes the renamings. A loop may close only up to a permutation, or up to hidden variables, so it is repeated until
/// it closes exactly. The result has only an ending, and each visit's `edges` and `waypoints`. Throws LimitReached.
[[nodiscard]] Path real_path(const Path& path, const semantics::Plan& plan, const semantics::Program& program,
                             const frontend::Network& written);

/// For a real path. A search compares zones after a delay, and a certificate on entering a state. So the loop is taken
/// twice, and its marks move on by one step.
[[nodiscard]] Path with_loop_twice(Path path);

}  // namespace lazyta::checker
