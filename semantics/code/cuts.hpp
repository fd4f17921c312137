// Finds the clock differences that a search must tell apart, and all thresholds that they may be compared with.
#pragma once

#include "semantics/code/clock_constants.hpp"
#include "semantics/code/program.hpp"
#include "semantics/steps/differences.hpp"

namespace lazyta::semantics {

/// Those of the network and of `query`, which may be null. Throws Fault if there are too many cuts.
[[nodiscard]] Differences find_cuts(const Program& program, const ClockConstants& constants,
                                    const frontend::Query* query);

}  // namespace lazyta::semantics
