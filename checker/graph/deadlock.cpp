#include "checker/graph/deadlock.hpp"

#include <algorithm>

#include "checker/graph/merged_guards.hpp"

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
template <class Guards, class Refused, class GuardOf>
bool never_stuck(const SymbolicState& source, const Guards& enabled, const Refused& refused, const GuardOf& guard_of) {
  const auto waits_only_for = [&](const auto& comes_in_time) {
    return [&](Atoms guard) {
      return std::ranges::all_of(guard, [&](const Atom& atom) {
        return atom.upper() ? implied_by_invariant(atom, source) : comes_in_time(atom);
      });
    };
  };
  const bool endless = delays_endlessly(source);
  const auto eventually = [&](const Atom& lower) { return endless && runs(lower.clock, source); };
  if (std::ranges::any_of(enabled, waits_only_for(eventually), guard_of)) return true;
  if (endless || !source.clocks.may_delay) return false;

  return std::ranges::all_of(source.invariant, [&](const Atom& expiring) {
    const auto before_expiry = [&](const Atom& lower) {
      return lower.clock == expiring.clock && zones::plus(bound_of(lower), bound_of(expiring)) >= zones::at_most(0);
    };
    return !runs(expiring.clock, source) || std::ranges::any_of(enabled, waits_only_for(before_expiry), guard_of) ||
           std::ranges::any_of(refused, waits_only_for(before_expiry));
  });
}

/// Visits the atoms that D_t is made of.
template <class Visit>
void for_each_atom_of_past(Atoms guard, const SymbolicState& source, const Visit& visit) {
  const bool waits = source.clocks.may_delay && !std::ranges::all_of(guard, &Atom::upper);
  for (const Atom& atom : guard) {
    if (waits || !implied_by_invariant(atom, source)) visit(atom);
  }
  if (waits) std::ranges::for_each(source.invariant, visit);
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

bool find_piece(ZoneGraph& zone_graph, Dbm zone, const semantics::Term& term, const PieceVisit& visit) {
  Conjunction cut = conjunction_of(term.atoms);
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

/// For guards of which one holds only where some step is enabled.
std::optional<Conjunction> find_deadlock(ZoneGraph& zone_graph, Atoms atoms,
                                         std::span<const std::vector<Atom>> ways_out) {
  const SymbolicState& source = zone_graph.source;
  Conjunction cut = conjunction_of(atoms);
  Dbm zone = zone_graph.dbm();
  zone.constrain(cut);
  std::vector<Atoms> guards;
  std::vector<Conjunction> pasts;
  std::vector<ClockId> unseen;
  for (const Atoms guard : ways_out) {
    const std::size_t known = unseen.size();
    for_each_atom_of_past(guard, source, [&](const Atom& atom) {
      if (!source.sees(atom, !atom.upper())) unseen.push_back(atom.clock);
    });
    if (unseen.size() > known) continue;
    Conjunction past = past_of(conjunction_of(guard), source);
    const bool suffices =
        std::ranges::all_of(past, [&](const Constraint& constraint) { return zone.implies(constraint); });
    if (suffices) {
      guards.clear();
      pasts.clear();
    }
    guards.push_back(guard);
    pasts.push_back(std::move(past));
    if (suffices) break;
  }

  std::optional<Conjunction> found;
  if (find_outside(zone, pasts, cut, zone_graph.store.budget,
                   [&](const Dbm&, const Conjunction& piece) { return (found = piece).has_value(); })) {
    // If every step was looked at, whatever simulates a valuation of the piece is a deadlock too.
    if (unseen.empty()) return found;
    zone_graph.store.doubts.note(unseen);
  }
  zone_graph.bounds.take_all(atoms);
  for (const Atoms guard : guards)
    for_each_atom_of_past(guard, source, [&](const Atom& atom) { zone_graph.bounds.take_swapped(atom); });
  return std::nullopt;
}

std::optional<Conjunction> find_deadlock(ZoneGraph& zone_graph, Atoms atoms) {
  const std::span<const Transition> steps = zone_graph.transitions();
  if (steps.empty()) return conjunction_of(atoms);
  zone_graph.store.doubts.count_test();
  if (never_stuck(zone_graph.source, steps, zone_graph.refusals(), &Step::guard)) return std::nullopt;

  // A refused guard holds nowhere in the node, so it may complete the others.
  std::vector<std::vector<Atom>> guards;
  guards.reserve(steps.size() + zone_graph.refusals().size());
  for (const Step& step : steps) guards.emplace_back(step.guard.begin(), step.guard.end());
  for (const Atoms refusal : zone_graph.refusals()) guards.emplace_back(refusal.begin(), refusal.end());
  if (const semantics::DerivedInvariants* const derived = zone_graph.store.space.derived_invariants.get()) {
    for (std::vector<Atom>& guard : std::span(guards).first(steps.size()))
      std::erase_if(guard, [&](const Atom& atom) { return derived->imply(atom, zone_graph.state); });
  }
  merge_guards(guards);
  const std::span<const std::vector<Atom>> enabled(guards.data(), steps.size());
  if (never_stuck(zone_graph.source, enabled, std::span(guards).subspan(steps.size()), std::identity()))
    return std::nullopt;
  return find_deadlock(zone_graph, atoms, enabled);
}

}  // namespace

std::optional<Conjunction> find_satisfying_part(ZoneGraph& zone_graph, const semantics::Term& term) {
  if (term.fault != nullptr && find_satisfying_part(zone_graph, semantics::Term{term.atoms, term.deadlock}))
    throw Fault(*term.fault);
  if (term.deadlock == Deadlock::either) return conjunction_of(term.atoms);
  if (first_fault(zone_graph) != nullptr) return std::nullopt;  // Whoever takes the steps reports it.
  if (term.deadlock == Deadlock::required) return find_deadlock(zone_graph, term.atoms);

  std::optional<Conjunction> found;
  if (find_piece(zone_graph, zone_graph.dbm(), term,
                 [&](const Dbm&, const Conjunction& piece) { return (found = piece).has_value(); }))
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

void for_each_piece(ZoneGraph& zone_graph, const Dbm& zone, semantics::Property property, const PieceVisit& visit) {
  zone_graph.terms.find(property, zone_graph.filter, [&](const semantics::Term& term) {
    if (term.fault == nullptr) return find_piece(zone_graph, zone, term, visit);
    return find_piece(zone_graph, zone, term,
                      [&](const Dbm&, const Conjunction&) -> bool { throw Fault(*term.fault); });
  });
}

}  // namespace lazyta::checker
