// Whether a loop holds time up. Such a loop is a maximal path all the same, and the usual reason for a surprising A<>.
#pragma once

#include "checker/graph/path.hpp"

namespace lazyta::checker {

/// Whether it is certain that only a bounded time can pass while the path's loop repeats for ever. It reads what each
/// visit says of time.
[[nodiscard]] bool is_zeno(const Path& path);

}  // namespace lazyta::checker
