// A zone as a difference bound matrix (DBM) with 64-bit entries. It serves where exact zones or set operations are
// needed, off the search's inner loop. A path would need 2^28 steps of the largest constant to overflow it.
//
// The matrix is always canonical, or closed: each entry is the tightest bound that the others imply. The names in
// parentheses are those of Bengtsson and Yi, "Timed Automata: Semantics, Algorithms and Tools".
#pragma once

#include <cassert>
#include <span>
#include <vector>

#include "zones/bound.hpp"

namespace lazyta::zones {

using Conjunction = std::vector<Constraint>;

class Dbm {
 public:
  /// Every clock is 0. `dimension` counts clock 0.
  static Dbm origin(std::size_t dimension) { return {dimension, at_most(0)}; }
  /// The valuations that satisfy all the constraints. It takes time cubic only in the clocks that they name.
  static Dbm of(std::size_t dimension, std::span<const Constraint> constraints);

  [[nodiscard]] std::size_t dimension() const { return dimension_; }
  [[nodiscard]] bool empty() const { return entries_[0] < at_most(0); }

  // Everything below needs a zone that is not empty.

  /// The bound on `left - right`.
  [[nodiscard]] Bound at(ClockId left, ClockId right) const {
    assert(!empty());
    return entries_[position(left, right)];
  }
  [[nodiscard]] bool implies(const Constraint& constraint) const {
    return at(constraint.left, constraint.right) <= constraint.bound;
  }
  [[nodiscard]] bool includes(const Dbm& other) const;
  /// Every finite entry off the diagonal.
  [[nodiscard]] Conjunction constraints() const;

  /// These two return whether anything is left.
  bool constrain(const Constraint& constraint);
  bool constrain(std::span<const Constraint> constraints);
  /// Sets a clock to a value that is not negative (reset).
  void assign(ClockId clock, std::int64_t value);
  /// Each clock x takes the place of `sources[x]`, which is a bijection that keeps 0.
  void rename(std::span<const ClockId> sources);
  /// Lets a clock have any value (free).
  void forget(ClockId clock);
  /// Lets time pass (up). With stopped clocks, which are ascending, the result is the smallest zone around the true
  /// one.
  void delay(std::span<const ClockId> stopped = {});
  /// Adds the valuations from which a delay leads into the zone (down).
  void add_past();

 private:
  Dbm(std::size_t dimension, Bound fill) : dimension_(dimension), entries_(dimension * dimension, fill) {
    assert(dimension > 0);
  }
  [[nodiscard]] std::size_t position(ClockId left, ClockId right) const {
    assert(left < dimension_ && right < dimension_);
    return left * dimension_ + right;
  }
  Bound& entry(ClockId left, ClockId right) { return entries_[position(left, right)]; }
  void make_empty() { entries_[0] = below(0); }

  std::size_t dimension_;
  std::vector<Bound> entries_;  ///< Row after row. The bound on 0 - 0 is negative exactly if the zone is empty.
};

}  // namespace lazyta::zones
