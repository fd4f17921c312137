// Clock differences. No LU abstraction is sound for `x - y < 3`, but its truth changes only when x or y is assigned,
// and then it is a bound on the other clock alone. So the discrete state carries it, and the engines never see it.
// Under stopwatches it also changes with time, which rules/drift.hpp approximates.
//
// Whoever has one exact valuation needs none of this. For them a comparison of a difference stays an atom, on a
// `ClockPair`.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "frontend/network/limits.hpp"
#include "semantics/steps/step.hpp"

namespace lazyta::semantics {

/// The thresholds that all differences together may be compared with.
inline constexpr std::size_t max_difference_cuts = std::size_t{1} << 20;

/// The line of values of `left - right`, cut at every threshold. Side k lies between the cuts k - 1 and k.
struct Difference {
  /// `left - right < c` is 2c, and `<= c` is 2c + 1.
  using Cut = std::int64_t;

  ClockId left = 0;
  ClockId right = 0;
  std::vector<Cut> cuts;  ///< Ascending.

  [[nodiscard]] std::uint32_t side_of(std::int64_t value) const;
  /// That the difference is under a cut just after `assigned`, as a bound on the other clock. It may be trivial.
  [[nodiscard]] Atom under(std::uint32_t cut, const Assignment& assigned) const;
};

/// A comparison of `left - right` as a cut of the difference that has the lower-numbered clock first.
struct Threshold {
  Threshold(ClockId left, ClockId right, Atom::Relation relation, std::int64_t constant);

  bool under;  ///< Whether the comparison holds under the cut, or else above it.
  Difference::Cut cut;
};

/// `left - right` in the place of an atom's clock. For a true clock, `right` is 0.
struct ClockPair {
  ClockId left = 0;
  ClockId right = 0;

  [[nodiscard]] static ClockPair of(const Atom& atom) { return {atom.clock & mask, atom.clock >> bits}; }
  [[nodiscard]] ClockId id() const { return left | right << bits; }

 private:
  static constexpr int bits = 16;
  static constexpr ClockId mask = (1U << bits) - 1;
  static_assert(frontend::limits::clocks.most < mask);
};

/// How a kind of discrete state treats clock differences.
class Differences {
 public:
  /// States carry the side of each of `all`. With a `drift_precision`, one of their clocks is a stopwatch.
  explicit Differences(std::vector<Difference> all, std::optional<std::int32_t> drift_precision = {});
  /// States carry no sides, and steps may have atoms on clock pairs.
  [[nodiscard]] static Differences as_atoms();

  [[nodiscard]] bool are_atoms() const { return are_atoms_; }
  [[nodiscard]] std::span<const Difference> all() const { return all_; }
  /// Whether one of their clocks is a stopwatch.
  [[nodiscard]] bool drift() const { return drift_precision_.has_value(); }
  /// A drift looks at the value of the stopped clock up to this constant.
  [[nodiscard]] std::int32_t drift_precision() const { return drift_precision_.value_or(0); }
  /// Whether `left - right relation constant` holds, if the side of each difference tells.
  [[nodiscard]] std::optional<bool> holds(ClockId left, ClockId right, Atom::Relation relation, std::int32_t constant,
                                          std::span<const std::int32_t> sides) const;
  /// The sides in the initial state.
  [[nodiscard]] std::vector<std::int32_t> first_sides(const frontend::Network& network) const;

 private:
  std::vector<Difference> all_;
  std::map<std::pair<ClockId, ClockId>, std::uint32_t> indices_;
  std::optional<std::int32_t> drift_precision_;
  bool are_atoms_ = false;
};

}  // namespace lazyta::semantics
