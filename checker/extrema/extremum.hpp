// What the search for a sup or an inf has found of one expression, as a certificate states it.
#pragma once

#include "checker/graph/path.hpp"

namespace lazyta::checker {

struct Extremum {
  /// In the order of their numbers in a certificate.
  enum class Kind { none, attained, approached, unbounded };

  Kind kind = Kind::none;
  std::int64_t value = 0;
  Path path;  ///< To a state that attains it or is within 1 of it, or along which the clock grows without bound.
};

}  // namespace lazyta::checker
