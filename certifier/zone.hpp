// Difference bound matrices at their plainest: 64-bit entries, always closed, no vector instructions.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "semantics/steps/step.hpp"

namespace lazyta::certifier {

/// `< c` is 2c and `<= c` is 2c + 1, so the tighter bound is the smaller number.
using Bound = std::int64_t;
inline constexpr Bound unbounded = std::numeric_limits<Bound>::max();
/// The largest bound that a certificate may hold. An entry of a closed matrix is a sum of fewer such bounds than it has
/// rows, so nothing overflows in a matrix that fits in memory.
inline constexpr Bound max_bound = Bound{1} << 41;

constexpr Bound below(std::int64_t constant) { return 2 * constant; }
constexpr Bound at_most(std::int64_t constant) { return 2 * constant + 1; }
constexpr Bound sum(Bound a, Bound b) { return a == unbounded || b == unbounded ? unbounded : a + b - ((a | b) & 1); }

/// A bound on `left - right`. These are rows of a zone; row 0 is always zero.
struct Constraint {
  std::size_t left = 0;
  std::size_t right = 0;
  Bound bound = unbounded;

  [[nodiscard]] Constraint negated() const { return {right, left, 1 - bound}; }
};

using Constraints = std::vector<Constraint>;

/// The atom, where its clock has the given row.
inline Constraint constraint_of(const semantics::Atom& atom, std::size_t row) {
  const std::int64_t constant = atom.upper() ? atom.constant : -std::int64_t{atom.constant};
  return {atom.upper() ? row : 0, atom.upper() ? 0 : row, atom.strict() ? below(constant) : at_most(constant)};
}

class Zone {
 public:
  /// The zone of no clocks.
  Zone() = default;
  /// `zone` with more clocks, which may have any values that are not negative.
  Zone(const Zone& zone, std::size_t more_clocks);
  /// From a function that gives the entries of a closed matrix.
  template <class Entry>
  Zone(std::size_t rows, const Entry& entry_at) : rows_(rows), entries_(rows * rows) {
    for (std::size_t index = 0; index < entries_.size(); ++index)
      entries_[index] = entry_at(index / rows, index % rows);
  }

  [[nodiscard]] std::size_t rows() const { return rows_; }
  /// The tightest bound on `left - right`.
  [[nodiscard]] Bound operator()(std::size_t left, std::size_t right) const { return entries_[left * rows_ + right]; }
  [[nodiscard]] bool implies(const Constraint& c) const { return (*this)(c.left, c.right) <= c.bound; }
  [[nodiscard]] bool excludes(const Constraint& c) const { return implies(c.negated()); }

  /// Intersects with the constraint. If that would leave nothing, it changes nothing and returns false.
  [[nodiscard]] bool constrain(const Constraint& c);
  /// The same for several. If it returns false, some have been applied.
  [[nodiscard]] bool constrain(const Constraints& all);
  /// Lets any time pass.
  void delay();
  /// Adds the valuations from which a delay leads into it.
  void add_past();
  /// All its finite bounds.
  [[nodiscard]] Constraints constraints() const;

 private:
  Bound& entry(std::size_t left, std::size_t right) { return entries_[left * rows_ + right]; }

  std::size_t rows_ = 1;
  std::vector<Bound> entries_{at_most(0)};
};

}  // namespace lazyta::certifier
