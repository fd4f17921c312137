// E<> and A[].
#pragma once

#include "checker/reach/question.hpp"

namespace lazyta::checker {

/// Runs `search` until it or a scout finds the question's goal or a fault. With neither, its graph is complete.
[[nodiscard]] std::optional<Witness> find_witness(const Question& question, Search& search);

}  // namespace lazyta::checker
