// The proof that a goal is reachable: a run, replayed on one valuation in whole ticks.
#pragma once

#include <cstddef>

#include "certifier/reader.hpp"
#include "semantics/steps/plain_state.hpp"

namespace lazyta::certifier {

/// Returns the number of steps. Throws Refusal, or Fault if the model has no initial state.
std::size_t check_run(Reader& reader, semantics::PlainState& state, semantics::PlainProperty goal);

}  // namespace lazyta::certifier
