// What a search explores: a network's product, its static bounds, and the reductions that apply.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "semantics/code/static_bounds.hpp"
#include "semantics/reduce/next_state.hpp"
#include "semantics/steps/derived_invariants.hpp"

namespace lazyta::semantics {

class Symmetry;

struct StateSpace {
  /// Puts a reduction around one thread's next-state function.
  using Wrapper = std::function<std::unique_ptr<NextState>(std::unique_ptr<NextState> inner, State& current)>;

  /// The network's own steps out of `current`, inside all the wrappers.
  [[nodiscard]] std::unique_ptr<NextState> next_state(State& current) const;

  const Product& product;
  StaticBounds bounds;
  std::vector<Wrapper> reductions;           ///< The innermost first.
  std::shared_ptr<const Symmetry> symmetry;  ///< If a reduction renames steps: what that does to the clocks.
  bool has_stubborn_sets = false;
  std::shared_ptr<const DerivedInvariants> derived_invariants;  ///< Where deadlocks must be ruled out.
};

}  // namespace lazyta::semantics
