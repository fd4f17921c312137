#include "checker/graph/bounds_rules.hpp"

#include <algorithm>
#include <limits>

namespace lazyta::checker {

using zones::at_most;
using zones::plus;

[[gnu::always_inline]] inline bool BoundsRules::has(const Atom& atom) const {
  return atom.constant <=
         (atom.upper() ? bounds_.upper(source_.column(atom.clock)) : bounds_.lower(source_.row(atom.clock)));
}

inline void BoundsRules::mark(const Atom& atom) const {
  if (taken_origins != nullptr && atom.origin != Atom::unwritten) (*taken_origins)[atom.origin] = true;
}

inline void BoundsRules::take(const Atom& atom) {
  assert(source_.sees(atom, atom.upper()));
  raised_ |= atom.upper() ? bounds_.raise_upper(source_.column(atom.clock), atom.constant)
                          : bounds_.raise_lower(source_.row(atom.clock), atom.constant);
  mark(atom);
}

void BoundsRules::take_all(Atoms atoms) {
  if (mode_ == Mode::off) return;
  for (const Atom& atom : atoms) take(atom);
  for (const Atom& atom : source_.invariant) take(atom);
}

void BoundsRules::take_swapped(const Atom& atom) {
  if (mode_ != Mode::off) take(atom.negated());
}

/// A negative cycle passes clock 0 once, so one lower atom (v,l) and one upper atom (w,u) suffice:
///
///     l + Z[v,w] + u < (<=, 0),
///
/// where either may be absent. The pair that raises the fewest bounds wins, then one atom rather than two.
void BoundsRules::disabled(Atoms guard) {
  assert(!source_.enables(guard));
  if (mode_ != Mode::lazy) return take_all(guard);
  const Atom* best_lower = nullptr;
  const Atom* best_upper = nullptr;
  constexpr int contradiction = -1;  // The two atoms exclude each other, whatever the zone.
  int best_cost = std::numeric_limits<int>::max();
  // Two atoms that the node has cost less than one that it lacks.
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
  assert(best_lower != nullptr || best_upper != nullptr);
  for (const Atom* atom : {best_lower, best_upper}) {
    if (atom != nullptr) best_cost == contradiction ? mark(*atom) : take(*atom);
  }
}

/// After the guard, Z'[y,x] = min(Z[y,x], ub(y) + lb(x)), where one upper atom gives ub(y) and one lower atom gives
/// lb(x). The source takes the atoms behind each entry that the aLU test could look at under the target's bounds L'U'.
/// With the other atoms left out of the guard, the successor would still be inside aL'U' of the real one.
void BoundsRules::new_bounds(Atoms guard, std::span<const semantics::Assignment> assignments,
                             const TargetBounds& target) {
  assert(mode_ != Mode::off && source_.enables(guard));
  for (const semantics::Assignment& assignment : assignments) assigned_[assignment.clock] = assignment.value;
  inherit(target);
  bool lacks_lower = false;
  lacking_upper_.clear();
  for (const Atoms atoms : {guard, source_.invariant}) {
    for (const Atom& atom : atoms) {
      if (taken_origins == nullptr && has(atom)) continue;
      if (atom.upper()) lacking_upper_.push_back(&atom);
      lacks_lower |= !atom.upper();
    }
  }
  if (lacks_lower || !lacking_upper_.empty()) take_lower_atoms(guard, target);
  if (!lacking_upper_.empty()) take_upper_atoms(guard, target);
  for (const semantics::Assignment& assignment : assignments) assigned_[assignment.clock] = unassigned;
}

/// A clock that the step leaves alone needs at the source the bounds that it needs at the target.
inline void BoundsRules::inherit(const TargetBounds& target) {
  zones::LuBounds bounds = bounds_;  // A copy of the view stays in registers.
  bool raised = false;
  for (const auto [clock, lower] : target.lower()) {
    if (assigned_[clock] == unassigned) raised |= bounds.raise_lower(source_.row(clock), lower);
  }
  for (const auto [clock, upper] : target.upper()) {
    if (assigned_[clock] == unassigned) raised |= bounds.raise_upper(source_.column(clock), upper);
  }
  raised_ |= raised;
}

void BoundsRules::take_bounds(const TargetBounds& other) {
  if (mode_ != Mode::off) inherit(other);
}

/// On a tie, an atom that the node already has is better than a new one, and no atom is best.
inline void BoundsRules::consider(Tightest& tightest, Bound bound, const Atom& atom) const {
  if (bound < tightest.bound || (bound == tightest.bound && tightest.atom != nullptr && has(atom)))
    tightest = {bound, &atom};
}

/// For each x with Z[0,x] >= (<=, -U'_x), the atom that gives lb(x).
void BoundsRules::take_lower_atoms(Atoms guard, const TargetBounds& target) {
  relevant_.clear();
  for (const auto [clock, upper] : target.upper()) {
    if (assigned_[clock] != unassigned) continue;
    const std::uint32_t x = source_.column(clock);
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
void BoundsRules::take_upper_atoms(Atoms guard, const TargetBounds& target) {
  bool against_constant = !target.may_delay();
  for (const auto [clock, upper] : target.upper())
    against_constant |= assigned_[clock] != unassigned && assigned_[clock] <= upper;
  if (!against_constant && relevant_.empty()) return;

  for (const TargetBounds::Entry& entry : target.lower()) {
    const ClockId clock = entry.clock;
    const std::int32_t lower = entry.bound;
    if (assigned_[clock] != unassigned) continue;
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
      const Bound y_minus_x = plus(ub.bound, x.lb);
      return source_.clocks.columns.clocks[x.column] != clock && y_minus_x < source_.zone.at(y, x.column) &&
             y_minus_x < zones::ceiling(x.lb, lower);
    };
    if (against_constant || std::ranges::any_of(relevant_, shows_in)) take(*ub.atom);
  }
}

}  // namespace lazyta::checker
