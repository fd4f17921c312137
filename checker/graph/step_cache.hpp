// The steps of a discrete state, listed once for all its zones. A search asks for them where a state has several zones.
// The state gets its entry the second time, and from then on the model's code does not run for it.
//
// An entry holds the steps that any zone could have, and each other conjunction that listing them has asked about.
// Testing the same conjunctions on a zone thus refuses, and takes bounds for, all that listing the steps afresh would.
#pragma once

#include <atomic>
#include <optional>
#include <span>
#include <vector>

#include "checker/graph/state_keys.hpp"

namespace lazyta::checker {

/// Its target is not added to the graph until some zone enables the step.
struct CachedStep {
  EffectId effect = EffectId::none;
  ListId edges = ListId::none;
  std::atomic<StateId> target = StateId::none;  ///< Once it is known to be in the graph.
  ListId target_key = ListId::none;             ///< Until then.
};

class StepCache {
 public:
  struct Entry {
    std::span<const EffectId> tested_guards;  ///< Guards without assignments.
    std::span<CachedStep> steps;
  };

  /// `current` is the state that `next_state` was made for, and `keys` is there too.
  StepCache(Store& store, Store::Allocators& allocators, semantics::NextState& next_state, semantics::State& current,
            StateKeys& keys)
      : store_(store), allocators_(allocators), next_state_(next_state), current_(current), keys_(keys) {}

  /// Counts an expansion of the current state, whose id is given, and returns its entry if it has one by then.
  std::optional<Entry> on_expansion(StateId state);

 private:
  struct Header {
    std::uint32_t tested_guards;
    std::uint32_t steps;
  };

  BlockId add_entry();
  [[nodiscard]] Entry entry(BlockId block) const;

  Store& store_;
  Store::Allocators& allocators_;
  semantics::NextState& next_state_;
  semantics::State& current_;
  StateKeys& keys_;
};

}  // namespace lazyta::checker
