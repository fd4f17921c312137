#include "certifier/deadlock.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <vector>

namespace lazyta::certifier {
namespace {

using semantics::Atom;
using semantics::Atoms;

/// A convex part of aLU(Z) is a zone of pairs: a valuation v' in the node's rows, and in further rows the valuation v
/// that it simulates.
class Pairs {
 public:
  Pairs(const Situation& situation, Atoms atoms) : situation_(situation), atoms_(atoms) {
    const auto add_rows = [&](Atoms more) {
      for (const Atom& atom : more) rows_.try_emplace(atom.clock, situation.node.zone.rows() + rows_.size());
    };
    add_rows(situation.invariant);
    add_rows(atoms);
    for (const semantics::Step& step : situation.steps) add_rows(step.guard);
  }

  [[nodiscard]] Constraint on_v(const Atom& atom) const { return constraint_of(atom, rows_.at(atom.clock)); }

  /// The pairs in which v satisfies the invariant and the atoms, if there are any.
  [[nodiscard]] std::optional<Zone> all() const {
    Constraints constraints;
    for (const Atom& atom : situation_.invariant) constraints.push_back(on_v(atom));
    for (const Atom& atom : atoms_) constraints.push_back(on_v(atom));
    return narrowed(Zone(situation_.node.zone, rows_.size()), constraints);
  }

  /// Simulation asks that v(x) <= v'(x) where v'(x) <= L(x), and v'(x) <= v(x) where v(x) <= U(x). Each is added once
  /// its condition holds throughout, so no pair is lost. If the zone survives, its pointwise largest pairs break every
  /// condition that is left, so it holds a true pair.
  [[nodiscard]] std::optional<Zone> narrowed(Zone pairs, std::span<const Constraint> constraints) const {
    for (const Constraint& constraint : constraints) {
      if (!pairs.constrain(constraint)) return {};
    }
    for (bool changed = true; changed;) {
      changed = false;
      const auto follow = [&](std::size_t larger, std::int64_t bound, std::size_t smaller) {
        const Constraint order{smaller, larger, at_most(0)};
        if (pairs(larger, 0) > at_most(bound) || pairs.implies(order)) return true;
        changed = true;
        return pairs.constrain(order);
      };
      for (const auto& [clock, v] : rows_) {
        const std::size_t simulator = situation_.node.row_of(clock);
        if (simulator == 0) continue;
        const ClockBounds& bounds = situation_.node.bounds[simulator];
        if (!follow(simulator, bounds.lower, v) || !follow(v, bounds.upper, simulator)) return {};
      }
    }
    return pairs;
  }

  [[nodiscard]] Constraints can_take(const semantics::Step& step) const {
    return where_possible(step.guard, situation_, [this](semantics::ClockId clock) { return rows_.at(clock); });
  }

  /// Parts that together make up `pairs`: in each, one atom of the invariant is the first to expire. Where each atom
  /// has a step that it forces, this spares a look at every order in which they can expire.
  [[nodiscard]] std::vector<Zone> by_first_deadline(const Zone& pairs) const {
    if (!situation_.may_delay || situation_.invariant.empty()) return {pairs};
    std::vector<Zone> parts;
    for (const Atom& first : situation_.invariant) {
      Constraints order;
      for (const Atom& other : situation_.invariant) {
        order.push_back({on_v(other).left, on_v(first).left, at_most(std::int64_t{other.constant} - first.constant)});
      }
      if (std::optional<Zone> part = narrowed(pairs, order)) parts.push_back(std::move(*part));
    }
    return parts;
  }

  /// Parts that together make up the pairs in which v breaks one of the constraints.
  [[nodiscard]] std::vector<Zone> outside(Zone pairs, const Constraints& constraints) const {
    std::vector<Zone> parts;
    for (const Constraint& constraint : constraints) {
      if (pairs.implies(constraint)) continue;
      const Constraint broken = constraint.negated();
      if (std::optional<Zone> part = narrowed(pairs, {&broken, 1})) parts.push_back(std::move(*part));
      if (!pairs.constrain(constraint)) break;
    }
    return parts;
  }

 private:
  const Situation& situation_;
  Atoms atoms_;
  std::map<semantics::ClockId, std::size_t> rows_;  ///< Of v.
};

}  // namespace

bool may_deadlock(const Situation& situation, Atoms atoms) {
  const auto unguarded = [](const semantics::Step& step) { return step.guard.empty(); };
  if (std::ranges::any_of(situation.steps, unguarded)) return false;

  const Pairs pairs(situation, atoms);
  const std::optional<Zone> all = pairs.all();
  if (!all) return false;
  std::vector<Constraints> ways_out;
  for (const semantics::Step& step : situation.steps) ways_out.push_back(pairs.can_take(step));
  const auto one_step_serves = [&](const Zone& part) {
    const auto implied = [&](const Constraint& constraint) { return part.implies(constraint); };
    return std::ranges::any_of(ways_out, [&](const Constraints& way) { return std::ranges::all_of(way, implied); });
  };
  if (one_step_serves(*all)) return false;

  // Takes from each part the step that leaves the fewest parts. These exclude that step, so the loop ends.
  for (std::vector<Zone> parts = pairs.by_first_deadline(*all); !parts.empty();) {
    const Zone part = std::move(parts.back());
    parts.pop_back();
    if (one_step_serves(part)) continue;
    std::optional<std::vector<Zone>> fewest;
    for (const Constraints& way : ways_out) {
      if (std::ranges::any_of(way, [&](const Constraint& constraint) { return part.excludes(constraint); })) continue;
      std::vector<Zone> rest = pairs.outside(part, way);
      if (!fewest || rest.size() < fewest->size()) fewest = std::move(rest);
      if (fewest->empty()) break;
    }
    if (!fewest) return true;
    std::ranges::move(*fewest, std::back_inserter(parts));
  }
  return false;
}

bool may_move(const Situation& situation, Atoms atoms) {
  const Pairs pairs(situation, atoms);
  const std::optional<Zone> all = pairs.all();
  return all && std::ranges::any_of(situation.steps, [&](const semantics::Step& step) {
           return pairs.narrowed(*all, pairs.can_take(step)).has_value();
         });
}

}  // namespace lazyta::certifier
