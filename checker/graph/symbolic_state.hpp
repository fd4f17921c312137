// The clocks of one symbolic state: its zone and its invariant, and what a guard does to them.
//
// Nothing here writes a matrix. A guard bounds single clocks, and a shortest path in the zone's constraint graph passes
// clock 0 at most once, so one row and one column of the zone tell whether the guard can hold.
#pragma once

#include <cassert>
#include <stdexcept>
#include <vector>

#include "checker/storage/state_record.hpp"

namespace lazyta::checker {

using zones::Bound;

/// The bound on `clock - 0` for an upper atom, and on `0 - clock` for a lower one.
inline Bound bound_of(const Atom& atom) {
  return 2 * Bound{atom.upper() ? atom.constant : -atom.constant} + (atom.strict() ? 0 : 1);
}

inline zones::Constraint constraint_of(const Atom& atom) {
  return atom.upper() ? zones::Constraint{atom.clock, 0, bound_of(atom)}
                      : zones::Constraint{0, atom.clock, bound_of(atom)};
}

/// For a constraint on one clock.
inline Atom atom_of(const zones::Constraint& constraint) {
  assert((constraint.left == 0) != (constraint.right == 0));
  using Relation = Atom::Relation;
  const auto constant = static_cast<std::int32_t>(zones::constant_of(constraint.bound));
  const bool strict = zones::is_strict(constraint.bound);
  if (constraint.right == 0) return {constraint.left, strict ? Relation::less : Relation::less_equal, constant};
  return {constraint.right, strict ? Relation::greater : Relation::greater_equal, -constant};
}

class SymbolicState {
 public:
  explicit SymbolicState(std::size_t dimension) : rows_(dimension), columns_(dimension) {}

  [[gnu::always_inline]] void load(const StateClocks& state_clocks, const zones::Matrix& matrix,
                                   Atoms state_invariant) {
    if (state_clocks.rows.clocks != clocks.rows.clocks) index(state_clocks.rows, rows_);
    if (state_clocks.columns.clocks != clocks.columns.clocks) index(state_clocks.columns, columns_);
    clocks = state_clocks;
    zone = matrix;
    invariant = state_invariant;
  }

  [[nodiscard]] std::uint32_t row(ClockId clock) const {
    assert(rows_[clock] < clocks.rows.size && clocks.rows.clocks[rows_[clock]] == clock);
    return rows_[clock];
  }
  [[nodiscard]] std::uint32_t column(ClockId clock) const {
    assert(columns_[clock] < clocks.columns.size && clocks.columns.clocks[columns_[clock]] == clock);
    return columns_[clock];
  }

  /// Whether the static bounds take in the atom, as a lower or as an upper bound.
  [[nodiscard]] bool sees(const Atom& atom, bool as_upper) const {
    const zones::Axis& axis = as_upper ? clocks.columns : clocks.rows;
    const std::uint32_t index = as_upper ? columns_[atom.clock] : rows_[atom.clock];
    return index < axis.size && axis.clocks[index] == atom.clock && axis.bounds[index] >= atom.constant;
  }

  /// The bound on `0 - x` that a lower atom gives through the zone.
  [[nodiscard]] Bound lb_by(const Atom& lower, std::uint32_t x) const {
    return zones::plus(bound_of(lower), zone.at(row(lower.clock), x));
  }
  /// The bound on `y - 0` that an upper atom gives through the zone.
  [[nodiscard]] Bound ub_by(const Atom& upper, std::uint32_t y) const {
    return zones::plus(zone.at(y, column(upper.clock)), bound_of(upper));
  }

  /// Z[0,x] under the lower atoms of the guard.
  [[nodiscard]] Bound lb(std::uint32_t x, Atoms guard) const {
    Bound least = zone.at(0, x);
    for (const Atom& atom : guard) {
      if (!atom.upper()) least = std::min(least, lb_by(atom, x));
    }
    return least;
  }

  /// Whether the zone, its invariant and the guard have a valuation in common. The first two always do.
  [[nodiscard]] bool enables(Atoms guard) const {
    bool has_lower = false;
    for (const Atom& atom : guard) {
      if (!sees(atom, atom.upper())) [[unlikely]]
        throw std::logic_error("a guard is above the static bounds");
      has_lower |= !atom.upper();
    }
    const auto hold = [&](Atoms atoms) __attribute__((always_inline)) {
      for (const Atom& atom : atoms) {
        if (atom.upper() && zones::plus(lb(column(atom.clock), guard), bound_of(atom)) < zones::at_most(0))
          return false;
      }
      return true;
    };
    return hold(guard) && (!has_lower || (lb(0, guard) >= zones::at_most(0) && hold(invariant)));
  }

  StateClocks clocks;
  zones::Matrix zone;
  Atoms invariant;

 private:
  static void index(const zones::Axis& axis, std::vector<std::uint32_t>& indices) {
    for (std::uint32_t position = 0; position < axis.size; ++position) indices[axis.clocks[position]] = position;
  }

  std::vector<std::uint32_t> rows_;  ///< By clock; stale for the clocks that have none.
  std::vector<std::uint32_t> columns_;
};

}  // namespace lazyta::checker
