// A random run wanders. This cuts out what the goal does not need.
#pragma once

#include "checker/reach/question.hpp"

namespace lazyta::checker {

/// For a timed path to the question's goal: another with no more steps, and with its waypoints. See `Terrain`.
[[nodiscard]] Path shortened(const Path& walked, const Question& question, const semantics::Program& whole);

}  // namespace lazyta::checker
