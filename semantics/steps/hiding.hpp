// Which variables a reduced search, and so its certificate, does not tell apart.
#pragma once

#include <vector>

#include "frontend/network/expression.hpp"

namespace lazyta::semantics {

/// A variable is *hidden* in a state if it is optional, and live in none of the state's locations.
struct Hiding {
  using Cells = std::vector<frontend::Address>;  ///< Ascending.

  Cells optional;
  std::vector<std::vector<Cells>> live;  ///< By process and location; only optional ones. Empty if none is ever live.
};

}  // namespace lazyta::semantics
