// The evidence that a maximal path stays in a property: one that waits for ever, gets stuck, or loops.
#pragma once

#include "certifier/descent.hpp"

namespace lazyta::certifier {

/// Reads the path, and returns the number of its steps. Throws Refusal or Fault.
std::size_t check_maximal_path(Reader& reader, semantics::PlainState& state, const Staying& staying);

}  // namespace lazyta::certifier
