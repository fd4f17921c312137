// `E<>` and `A[]`: what a search looks for, and what its finding means.
#pragma once

#include "checker/reach/question.hpp"

namespace lazyta::checker {

/// The question must outlive it.
[[nodiscard]] Goal goal_of(const Question& question);
/// For a fault, this may search on for a goal. Throws NeedsSymmetricBounds.
[[nodiscard]] Witness witness_for(const Finding& finding, Search& search, const Question& question);

}  // namespace lazyta::checker
