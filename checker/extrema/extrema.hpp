// sup, inf and bounds.
#pragma once

#include <string>
#include <vector>

#include "checker/reach/question.hpp"

namespace lazyta::checker {

struct Extrema {
  std::vector<std::string> values;
  bool matched = false;            ///< Some state satisfies the predicate.
  std::string doubt;               ///< Why the values may be wider than the true ones; empty if they are exact.
  std::optional<Witness> failure;  ///< If set, there are no values.
};

/// For integers under a predicate without clocks: reads them off the discrete states of `search`, which it completes.
[[nodiscard]] Extrema discrete_extrema(const Question& question, Search& search);
[[nodiscard]] Extrema timed_extrema(const Question& question);

}  // namespace lazyta::checker
