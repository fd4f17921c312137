// A numbering of each process's locations along which most steps that can happen in no time go up.
//
// A stubborn set postpones the steps outside it. To keep that from going on for ever, its key must make progress: reset
// a clock that is not zero, or raise the sum of these numbers. Neither can happen endlessly while no time passes.
#pragma once

#include <vector>

#include "semantics/steps/dependencies.hpp"

namespace lazyta::semantics {

/// By process and location. The instances of a template have the same numbers.
using Numbering = std::vector<std::vector<std::uint32_t>>;

[[nodiscard]] Numbering number_locations(const frontend::Network& network, const Dependencies& dependencies,
                                         Footprints& footprints);

}  // namespace lazyta::semantics
