#include "checker/graph/deadlock.hpp"

#include <algorithm>

namespace lazyta::checker {
namespace {

using Deadlock = semantics::Term::Deadlock;
using zones::Conjunction;
using zones::Constraint;
using zones::Dbm;

bool implied_by_invariant(const Atom& atom, const SymbolicState& source) {
  return atom.upper() && std::ranges::any_of(source.invariant, [&](const Atom& bound) {
           return bound.clock == atom.clock && bound_of(bound) <= bound_of(atom);
         });
}

/// Whether the invariant alone rules out a deadlock, at no cost in bounds. It does if some step is always possible, or
/// if for each of its atoms some guard holds by the time that the atom expires. A refused guard serves too: it shows
/// that the atom is not the first to expire.
bool never_stuck(ZoneGraph& zone_graph) {
  const SymbolicState& source = zone_graph.source;
  const auto waits_only_for = [&](const auto& comes_in_time) {
    return [&](Atoms guard) {
      return std::ranges::all_of(guard, [&](const Atom& atom) {
        return atom.upper() ? implied_by_invariant(atom, source) : comes_in_time(atom);
      });
    };
  };
  const bool endless = delays_endlessly(source);
  const auto eventually = [&](const Atom& lower) { return endless && runs(lower.clock, source); };
  if (std::ranges::any_of(zone_graph.transitions(), waits_only_for(eventually), &Step::guard)) return true;
  if (endless || !source.clocks.may_delay) return false;

  return std::ranges::all_of(source.invariant, [&](const Atom& expiring) {
    const auto before_expiry = [&](const Atom& lower) {
      return lower.clock == expiring.clock && zones::plus(bound_of(lower), bound_of(expiring)) >= zones::at_most(0);
    };
    return !runs(expiring.clock, source) ||
           std::ranges::any_of(zone_graph.transitions(), waits_only_for(before_expiry), &Step::guard) ||
           std::ranges::any_of(zone_graph.refusals(), waits_only_for(before_expiry));
  });
}

/// Whether `holds` is true of every atom that D_t is made of.
template <class Holds>
bool all_atoms_of_past(Atoms guard, const SymbolicState& source, const Holds& holds) {
  const bool waits = source.clocks.may_delay && !std::ranges::all_of(guard, &Atom::upper);
  const auto needless_or_holds = [&](const Atom& atom) {
    return (!waits && implied_by_invariant(atom, source)) || holds(atom);
  };
  return std::ranges::all_of(guard, needless_or_holds) && (!waits || std::ranges::all_of(source.invariant, holds));
}

std::vector<Conjunction> pasts_of_steps(ZoneGraph& zone_graph) {
  std::vector<Conjunction> pasts;
  for (const Step& step : zone_graph.transitions())
    pasts.push_back(past_of(conjunction_of(step.guard), zone_graph.source));
  return pasts;
}

/// With a step that cannot be evaluated, neither `deadlock` nor its negation is known to hold.
const Fault* first_fault(ZoneGraph& zone_graph) {
  const std::span<const Transition> steps = zone_graph.transitions();
  const auto faulty = std::ranges::find_if(steps, &Step::fault);
  return faulty == steps.end() ? nullptr : faulty->fault;
}

bool find_piece(ZoneGraph& zone_graph, const semantics::Term& term, const PieceVisit& visit) {
  Conjunction cut = conjunction_of(term.atoms);
  Dbm zone = zone_graph.dbm();
  if (!zone.constrain(cut)) return false;
  if (term.deadlock == Deadlock::either) return visit(zone, cut);
  if (const Fault* fault = first_fault(zone_graph)) throw Fault(*fault);
  if (term.deadlock == Deadlock::required)
    return find_outside(zone, pasts_of_steps(zone_graph), cut, zone_graph.store.budget, visit);
  for (Conjunction& past : pasts_of_steps(zone_graph)) {
    past.insert(past.begin(), cut.begin(), cut.end());
    if (Dbm live = zone; live.constrain(past) && visit(live, past)) return true;
  }
  return false;
}

std::optional<Conjunction> find_deadlock(ZoneGraph& zone_graph, Atoms atoms) {
  Conjunction cut = conjunction_of(atoms);
  if (zone_graph.transitions().empty()) return cut;
  if (never_stuck(zone_graph)) return std::nullopt;

  const SymbolicState& source = zone_graph.source;
  Dbm zone = zone_graph.dbm();
  zone.constrain(cut);
  std::vector<Atoms> guards;
  std::vector<Conjunction> pasts;
  for (const Step& step : zone_graph.transitions()) {
    if (!all_atoms_of_past(step.guard, source, [&](const Atom& atom) { return source.sees(atom, !atom.upper()); }))
      continue;
    Conjunction past = past_of(conjunction_of(step.guard), source);
    const bool suffices =
        std::ranges::all_of(past, [&](const Constraint& constraint) { return zone.implies(constraint); });
    if (suffices) {
      guards.clear();
      pasts.clear();
    }
    guards.push_back(step.guard);
    pasts.push_back(std::move(past));
    if (suffices) break;
  }

  std::optional<Conjunction> found;
  if (find_outside(zone, pasts, cut, zone_graph.store.budget,
                   [&](const Dbm&, const Conjunction& piece) { return (found = piece).has_value(); })) {
    if (!zone_graph.store.space.bounds.symmetric()) throw NeedsSymmetricBounds{};
    return found;
  }
  zone_graph.bounds.take_all(atoms);
  for (const Atoms guard : guards) {
    all_atoms_of_past(guard, source, [&](const Atom& atom) {
      zone_graph.bounds.take_swapped(atom);
      return true;
    });
  }
  return std::nullopt;
}

}  // namespace

std::optional<Conjunction> find_satisfying_part(ZoneGraph& zone_graph, const semantics::Term& term) {
  if (term.fault != nullptr && find_satisfying_part(zone_graph, semantics::Term{term.atoms, term.deadlock}))
    throw Fault(*term.fault);
  if (term.deadlock == Deadlock::either) return conjunction_of(term.atoms);
  if (first_fault(zone_graph) != nullptr) return std::nullopt;  // Whoever takes the steps reports it.
  if (term.deadlock == Deadlock::required) return find_deadlock(zone_graph, term.atoms);

  std::optional<Conjunction> found;
  if (find_piece(zone_graph, term, [&](const Dbm&, const Conjunction& piece) { return (found = piece).has_value(); }))
    return found;
  // Simulation keeps a step possible.
  zone_graph.bounds.take_all(term.atoms);
  for (const Step& step : zone_graph.transitions()) zone_graph.bounds.take_all(step.guard);
  return std::nullopt;
}

std::optional<Conjunction> find_satisfying_part(ZoneGraph& zone_graph, const semantics::Term& term, const Atom& atom) {
  std::vector<Atom> atoms(term.atoms.begin(), term.atoms.end());
  atoms.push_back(atom);
  return zone_graph.filter.decide(atoms) ? find_satisfying_part(zone_graph, {atoms, term.deadlock, term.fault})
                                         : std::nullopt;
}

std::optional<Conjunction> find_satisfying_part(ZoneGraph& zone_graph, semantics::Property property) {
  std::optional<Conjunction> found;
  zone_graph.terms.find(property, zone_graph.filter, [&](const semantics::Term& term) {
    return (found = find_satisfying_part(zone_graph, term)).has_value();
  });
  return found;
}

void for_each_piece(ZoneGraph& zone_graph, semantics::Property property, const PieceVisit& visit) {
  zone_graph.terms.find(property, zone_graph.filter, [&](const semantics::Term& term) {
    if (term.fault == nullptr) return find_piece(zone_graph, term, visit);
    return find_piece(zone_graph, term, [&](const Dbm&, const Conjunction&) -> bool { throw Fault(*term.fault); });
  });
}

}  // namespace lazyta::checker
