// Bounds the work of an analysis that a search can do without.
#pragma once

#include <cstdint>
#include <stdexcept>

#include "semantics/steps/stop_flag.hpp"

namespace lazyta::semantics {

/// An analysis has used up its budget. What wanted it, such as a reduction, is left out.
struct TooMuchWork : std::runtime_error {
  TooMuchWork() : std::runtime_error("the model's code is too large to analyse") {}
};

/// Throws TooMuchWork or Interrupted.
inline void take_from(std::uint64_t& budget, std::uint64_t steps, StopFlag stop) {
  stop.check();
  if (steps > budget) throw TooMuchWork();
  budget -= steps;
}

}  // namespace lazyta::semantics
