#include "checker/graph/new_bounds.hpp"

#include <algorithm>

namespace lazyta::checker {

using zones::at_most;
using zones::plus;

[[gnu::always_inline]] inline bool NewBounds::has(const Atom& atom) const {
  return atom.constant <=
         (atom.upper() ? bounds_.upper(source_.column(atom.clock)) : bounds_.lower(source_.row(atom.clock)));
}

inline void NewBounds::mark(const Atom& atom) const {
  if (taken_origins != nullptr && atom.origin != Atom::unwritten) (*taken_origins)[atom.origin] = true;
}

inline void NewBounds::take(const Atom& atom) {
  raised_ |= atom.upper() ? bounds_.raise_upper(source_.column(atom.clock), atom.constant)
                          : bounds_.raise_lower(source_.row(atom.clock), atom.constant);
  mark(atom);
}

void NewBounds::take_all(Atoms atoms) {
  if (rule_ == Rule::fixed) return;
  for (const Atom& atom : atoms) take(atom);
  for (const Atom& atom : source_.invariant) take(atom);
}

void NewBounds::take_swapped(const Atom& atom) {
  if (rule_ != Rule::fixed) take(atom.negated());
}

/// A negative cycle passes clock 0 once, so one lower atom (v,l) and one upper atom (w,u) suffice:
///
///     l + Z[v,w] + u < (<=, 0),
///
/// where either may be absent. The pair that raises the fewest bounds wins, then one atom rather than two.
void NewBounds::disabled(Atoms guard) {
  if (rule_ != Rule::lazy) return take_all(guard);
  const Atom* best_lower = nullptr;
  const Atom* best_upper = nullptr;
  constexpr int contradiction = -1;  // The two atoms exclude each other, whatever the zone.
  int best_cost = 8;
  const auto cost_of = [&](const Atom* atom) { return atom == nullptr ? 0 : has(*atom) ? 1 : 3; };
  const auto try_pair = [&](const Atom* lower, const Atom* upper) {
    const Bound u = upper == nullptr ? at_most(0) : bound_of(*upper);
    const std::uint32_t w = upper == nullptr ? 0 : source_.column(upper->clock);
    int cost = contradiction;
    if (lower == nullptr || upper == nullptr || lower->clock != upper->clock ||
        plus(bound_of(*lower), u) >= at_most(0)) {
      if (plus(lower == nullptr ? source_.zone.at(0, w) : source_.lb_by(*lower, w), u) >= at_most(0)) return;
      cost = cost_of(lower) + cost_of(upper);
    }
    if (cost >= best_cost) return;
    best_cost = cost;
    best_lower = lower;
    best_upper = upper;
  };
  for (const Atom& atom : guard) {
    if (atom.upper()) {
      try_pair(nullptr, &atom);
      continue;
    }
    try_pair(&atom, nullptr);
    for (const Atoms atoms : {guard, source_.invariant}) {
      for (const Atom& upper : atoms) {
        if (upper.upper()) try_pair(&atom, &upper);
      }
    }
  }
  for (const Atom* atom : {best_lower, best_upper}) {
    if (atom != nullptr) best_cost == contradiction ? mark(*atom) : take(*atom);
  }
}

/// The source gets the target's bounds on the clocks that the step leaves alone, and takes a set K of atoms such that
/// Post_K(Z) is inside aL'U' of the step's real successor: those that give an entry which the aLU test could look at.
void NewBounds::back(Atoms guard, std::span<const semantics::Assignment> assignments, const Frame& frame,
                     const zones::LuBounds& target) {
  for (const semantics::Assignment& assignment : assignments) assigned_[assignment.clock] = assignment.value;
  for (std::uint32_t row = 1; row < frame.rows.size; ++row) {
    const ClockId clock = frame.rows.clocks[row];
    const std::int32_t lower = target.lower(row);
    if (lower >= 0 && assigned_[clock] == unassigned) raised_ |= bounds_.raise_lower(source_.row(clock), lower);
  }
  for (std::uint32_t column = 1; column < frame.columns.size; ++column) {
    const ClockId clock = frame.columns.clocks[column];
    const std::int32_t upper = target.upper(column);
    if (upper >= 0 && assigned_[clock] == unassigned) raised_ |= bounds_.raise_upper(source_.column(clock), upper);
  }
  bool lacks_lower = false;
  lacking_upper_.clear();
  for (const Atoms atoms : {guard, source_.invariant}) {
    for (const Atom& atom : atoms) {
      if (taken_origins == nullptr && has(atom)) continue;
      if (atom.upper()) lacking_upper_.push_back(&atom);
      lacks_lower |= !atom.upper();
    }
  }
  if (lacks_lower || !lacking_upper_.empty()) take_lower_atoms(guard, frame.columns, target);
  if (!lacking_upper_.empty()) take_upper_atoms(guard, frame, target);
  for (const semantics::Assignment& assignment : assignments) assigned_[assignment.clock] = unassigned;
}

/// On a tie, an atom that the node already has is better than a new one, and no atom is best.
inline void NewBounds::consider(Tightest& tightest, Bound bound, const Atom& atom) const {
  if (bound < tightest.bound || (bound == tightest.bound && tightest.atom != nullptr && has(atom)))
    tightest = {bound, &atom};
}

/// For each x with Z[0,x] >= (<=, -U'_x), the atom that gives lb(x).
void NewBounds::take_lower_atoms(Atoms guard, const zones::Axis& columns, const zones::LuBounds& target) {
  relevant_.clear();
  for (std::uint32_t column = 1; column < columns.size; ++column) {
    const std::int32_t upper = target.upper(column);
    if (upper < 0 || assigned_[columns.clocks[column]] != unassigned) continue;
    const std::uint32_t x = source_.column(columns.clocks[column]);
    Tightest lb{source_.zone.at(0, x)};
    if (lb.bound < at_most(-upper)) continue;
    for (const Atom& atom : guard) {
      if (!atom.upper()) consider(lb, source_.lb_by(atom, x), atom);
    }
    if (lb.atom != nullptr) take(*lb.atom);
    if (lb.bound >= at_most(-upper)) relevant_.push_back({x, lb.bound});
  }
}

/// For each y with ub(y) within L'_y, the atom that gives ub(y), if that bound survives the delay: against a clock that
/// stays at or is assigned a known value, or as ub(y) + lb(x) in an entry that the aLU test looks at.
void NewBounds::take_upper_atoms(Atoms guard, const Frame& frame, const zones::LuBounds& target) {
  bool against_constant = !frame.may_delay;
  for (std::uint32_t column = 1; column < frame.columns.size; ++column) {
    const std::int32_t value = assigned_[frame.columns.clocks[column]];
    against_constant |= value != unassigned && value <= target.upper(column);
  }
  if (!against_constant && relevant_.empty()) return;

  for (std::uint32_t row = 1; row < frame.rows.size; ++row) {
    const std::int32_t lower = target.lower(row);
    const ClockId clock = frame.rows.clocks[row];
    if (lower < 0 || assigned_[clock] != unassigned) continue;
    const std::uint32_t y = source_.row(clock);
    if (std::ranges::none_of(lacking_upper_,
                             [&](const Atom* atom) { return source_.ub_by(*atom, y) <= at_most(lower); }))
      continue;
    Tightest ub{source_.zone.at(y, 0)};
    for (const Atoms atoms : {guard, source_.invariant}) {
      for (const Atom& atom : atoms) {
        if (atom.upper()) consider(ub, source_.ub_by(atom, y), atom);
      }
    }
    if (ub.atom == nullptr || ub.bound > at_most(lower) || (taken_origins == nullptr && has(*ub.atom))) continue;
    const auto shows_in = [&](const Relevant& x) {
      const Bound entry = plus(ub.bound, x.lb);
      return source_.frame.columns.clocks[x.column] != clock && entry < source_.zone.at(y, x.column) &&
             entry < zones::ceiling(x.lb, lower);
    };
    if (against_constant || std::ranges::any_of(relevant_, shows_in)) take(*ub.atom);
  }
}

}  // namespace lazyta::checker
