// Upper bounds that hold in a location without being written there. They follow from one process's own guards, resets
// and invariants, whatever the others do.
//
// If x and y are reset together, and `y < 10` leads to a location with `z <= 5` by an edge that resets z, then
// `x < 15` there. A guard or a target's invariant `x <= 15` can then never cause a deadlock. Showing that from zones
// would take bounds on x and y all the way back to their reset.
#pragma once

#include <vector>

#include "frontend/network/network.hpp"
#include "semantics/steps/step.hpp"

namespace lazyta::semantics {

class DerivedInvariants {
 public:
  /// There are none if a clock has a rate, or does not start at 0. They thus also hold in each permutation of a
  /// reachable state.
  explicit DerivedInvariants(const frontend::Network& network);

  /// Whether the atom holds at every instant of every reachable state with these locations.
  template <class State>
  [[nodiscard]] bool imply(const Atom& atom, const State& state) const {
    for (const Known& known : by_clock_[atom.clock]) {
      const std::int64_t bound = known.by_location[state.location_index(known.process)];
      if (atom.upper() && bound <= 2 * std::int64_t{atom.constant} + (atom.strict() ? 0 : 1)) return true;
    }
    return false;
  }

 private:
  struct Known {
    std::uint32_t process;
    std::vector<std::int64_t> by_location;  ///< `< c` is 2c, and `<= c` is 2c + 1.
  };

  std::vector<std::vector<Known>> by_clock_;
};

}  // namespace lazyta::semantics
