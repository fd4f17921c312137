// From a symbolic path to a real run under the model's names.
#pragma once

#include "checker/graph/path.hpp"

namespace lazyta::checker {

/// The earliest run along a path that is neither empty nor approximate. `network` is the model as written; the
/// product's may lack the code of idle meta variables.
[[nodiscard]] Trace realise(const Path& path, const semantics::Product& product, const frontend::Network& network,
                            const Budget& budget, TraceZones zones);

}  // namespace lazyta::checker
