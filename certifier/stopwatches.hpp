// Both kinds of evidence are checked as if all clocks ran at the same rate.
#pragma once

#include "certifier/reader.hpp"
#include "semantics/steps/plain_state.hpp"

namespace lazyta::certifier {

/// Throws Refusal or Fault unless every clock has the rate 1 in this state.
inline void refuse_stopwatches(semantics::PlainState& state) {
  if (!state.stopped_clocks().empty()) throw Refusal("the model has stopwatches, which no certificate covers");
}

}  // namespace lazyta::certifier
