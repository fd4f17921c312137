// E[], A<> and -->: the search for a maximal path along which a property holds throughout.
#pragma once

#include "checker/reach/question.hpp"

namespace lazyta::checker {

/// The witness is the path that shows an E[], or refutes an A<> or a -->.
[[nodiscard]] Outcome find_maximal_path(const Question& question);

}  // namespace lazyta::checker
