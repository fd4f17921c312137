// What firing an action comes to, apart from the guards of its edges. A state may remember that, and so spare the rules
// from running the same updates on the same values again.
#pragma once

#include <span>

#include "semantics/steps/step.hpp"

namespace lazyta::semantics {

struct Outcome {
  /// Replaces some bits of one word of a packed state.
  struct Write {
    std::uint32_t word;
    Word kept;
    Word set;
  };

  bool is_possible = false;  ///< If not, the target's invariant is false whatever the clocks are.
  Atoms atoms;               ///< What that invariant asks of the clocks that are not assigned.
  std::span<const Assignment> assignments;
  std::span<const EdgeRef> edges;
  std::span<const Write> writes;
};

/// For a state that remembers none.
struct NoOutcomes {
  explicit NoOutcomes(const auto& /*state*/) {}

  static void start_listing() {}
  static const Outcome* recall(const auto& /*action*/) { return nullptr; }
  static void remember(const auto& /*action*/, bool /*is_possible*/, Atoms /*atoms*/) {}
};

}  // namespace lazyta::semantics
