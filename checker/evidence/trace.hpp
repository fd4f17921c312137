// From a symbolic path to a real run under the model's names.
#pragma once

#include <string>

#include "checker/graph/path.hpp"

namespace lazyta::checker {

struct Realised {
  Trace trace;
  std::string remark;  ///< For the user, if some values in the trace are not to be believed.
};

/// The earliest run along a path that is neither empty nor approximate. It reads only the path's ending, and each
/// visit's `edges` and `waypoints`; all values come from replaying those from the initial state. `network` is the model
/// as written; the program's may lack the code of idle meta variables. The path lacks the edges of the `absent`
/// processes. A timed path keeps its own delays.
[[nodiscard]] Realised realise(Path path, std::span<const std::uint32_t> absent, const semantics::Program& program,
                               const frontend::Network& network, const Budget& budget, TraceZones zones);

}  // namespace lazyta::checker
