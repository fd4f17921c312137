// The static LU bounds S(q) of Behrmann, Bouyer, Fleury and Larsen: for each clock, the largest constants that it can
// meet from below (L) and from above (U) before it is next assigned.
//
// Every atom of every step out of q is within S(q), and a step never raises S on a clock that it does not assign.
#pragma once

#include <cstdint>
#include <vector>

#include "semantics/code/state.hpp"
#include "semantics/steps/symmetry/permutation.hpp"

namespace lazyta::semantics {

/// No atom at all: the paper's minus infinity.
inline constexpr std::int32_t no_bound = -1;

struct ClockBounds {
  ClockId clock = 0;
  std::int32_t lower = no_bound;
  std::int32_t upper = no_bound;
};

class StaticBounds {
 public:
  explicit StaticBounds(const Product& product);

  /// Raises bounds at every state. One clock more than the network's may be named, for the checker's own use.
  void require(const ClockBounds& bounds);
  /// The same for the atoms of a formula's terms.
  void require(const frontend::Formula& formula, bool negated);
  /// Makes L and U equal. Simulation is then bisimulation, and keeps deadlocks too.
  void make_symmetric();
  void make_symmetric(ClockId clock);

  [[nodiscard]] std::int32_t largest_constant() const { return largest_; }
  /// One more than the highest clock number.
  [[nodiscard]] std::size_t dimension() const { return lower_.size(); }
  /// Whether a permuted state has the permuted bounds.
  [[nodiscard]] bool are_kept_by(const Permutation& permutation) const;
  /// Fills both vectors, by clock number.
  void at(const State& state, std::vector<std::int32_t>& lower, std::vector<std::int32_t>& upper) const;

 private:
  void add_process(const frontend::Process& process);
  void add_formula(const frontend::Formula& formula, bool plain, bool negated);
  void add_differences(const Differences& differences);
  void add_comparison(const frontend::ClockComparison& comparison, bool plain, bool negated,
                      std::vector<ClockBounds>& output);

  const Program& program_;
  ClockConstants constants_;
  std::vector<std::int32_t> lower_;  ///< At every state.
  std::vector<std::int32_t> upper_;
  std::vector<std::vector<std::vector<ClockBounds>>> local_;  ///< By process and location.
  std::int32_t largest_ = 0;
  std::vector<ClockId> symmetric_;  ///< Ascending.
};

}  // namespace lazyta::semantics
