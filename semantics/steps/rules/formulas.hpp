// From a formula to its terms, with the order of evaluation deciding where a fault is met.
#pragma once

#include <algorithm>
#include <cassert>

#include "semantics/steps/nesting.hpp"
#include "semantics/steps/terms.hpp"

namespace lazyta::semantics {

template <DiscreteState State>
bool holds(BasicProperty<typename State::Formula> property, State& state) {
  using Kind = frontend::Formula::Kind;
  const auto& formula = *property.formula;
  assert(formula.kind != Kind::comparison && formula.kind != Kind::deadlock);
  if (formula.kind == Kind::test) return (state.evaluate(formula.test) != 0) != property.negated;
  if (formula.kind == Kind::negation) return holds({formula.parts.data(), !property.negated}, state);
  const bool deciding = formula.kind == Kind::disjunction;
  for (const auto& part : formula.parts) {
    if (holds({&part}, state) == deciding) return deciding != property.negated;
  }
  return deciding == property.negated;
}

template <DiscreteState State>
bool BasicTerms<State>::find(Property property, Filter& filter, const Visit& visit) {
  if (!faults_.empty()) faults_.clear();
  const Residue residue = reduce(*property.formula, property.negated);
  atoms_.clear();
  return residue.kind != Residue::Kind::no && expand({&residue}, Term::Deadlock::either, filter, visit);
}

template <DiscreteState State>
auto BasicTerms<State>::reduce(const Formula& formula, bool negated) -> Residue {
  using Kind = typename Residue::Kind;
  if (formula.kind == Formula::Kind::negation) return reduce(formula.parts[0], !negated);
  if (formula.kind != Formula::Kind::conjunction && formula.kind != Formula::Kind::disjunction)
    return reduce_leaf(formula, negated);

  const bool all = (formula.kind == Formula::Kind::conjunction) != negated;
  const Kind deciding = all ? Kind::no : Kind::yes;
  const Kind neutral = all ? Kind::yes : Kind::no;
  Residue whole{all ? Kind::all : Kind::any};

  const std::size_t earlier_faults = faults_.size();
  for (const Formula& part : formula.parts) {
    state_.check_stop();
    const std::size_t faults = faults_.size();
    Residue residue = reduce(part, negated);
    if (residue.kind == neutral) continue;
    const bool last = residue.kind == deciding || residue.kind == Kind::fault;
    if (residue.kind == deciding && faults_.size() == earlier_faults) return residue;
    if (!all && faults_.size() != faults && !whole.parts.empty()) {
      // A fault is met only where the alternatives before it are false.
      Residue reached{.kind = Kind::all, .shielded = true};
      for (const Residue& before : whole.parts) reached.parts.push_back(opposite(before));
      reached.parts.push_back(std::move(residue));
      residue = std::move(reached);
    }
    whole.parts.push_back(std::move(residue));
    if (last) break;
  }
  if (whole.parts.empty()) return {neutral};
  return whole.parts.size() == 1 ? std::move(whole.parts[0]) : std::move(whole);
}

/// Where the residue is false, which it is not at a fault.
template <DiscreteState State>
auto BasicTerms<State>::opposite(const Residue& residue) -> Residue {
  using Kind = typename Residue::Kind;
  if (residue.shielded) return opposite(residue.parts.back());
  switch (residue.kind) {
    case Kind::no: return {Kind::yes};
    case Kind::yes:
    case Kind::fault: return {Kind::no};
    case Kind::atom: return {Kind::atom, residue.atom.negated()};
    case Kind::deadlock: return {Kind::no_deadlock};
    case Kind::no_deadlock: return {Kind::deadlock};
    default: break;
  }
  Residue dual{residue.kind == Kind::all ? Kind::any : Kind::all};
  for (const Residue& part : residue.parts) dual.parts.push_back(opposite(part));
  return dual;
}

template <DiscreteState State>
auto BasicTerms<State>::reduce_leaf(const Formula& formula, bool negated) -> Residue {
  using Kind = typename Residue::Kind;
  if (formula.kind == Formula::Kind::deadlock) return {negated ? Kind::no_deadlock : Kind::deadlock};
  try {
    atoms_.clear();
    const bool possible = formula.kind == Formula::Kind::test ? state_.evaluate(formula.test) != 0
                                                              : state_.collect(formula.comparison, atoms_);
    if (!atoms_.empty()) return {Kind::atom, negated ? atoms_[0].negated() : atoms_[0]};
    return {possible != negated ? Kind::yes : Kind::no};
  } catch (const Fault& fault) {
    return {.kind = Kind::fault, .fault = &faults_.emplace_back(fault)};
  }
}

/// Visits the terms of `atoms_` and all of `pending`, which is a stack.
template <DiscreteState State>
bool BasicTerms<State>::expand(std::vector<const Residue*> pending, Term::Deadlock deadlock, Filter& filter,
                               const Visit& visit) {
  using Kind = typename Residue::Kind;
  state_.check_stop();
  const std::size_t admitted = atoms_.size();
  const auto admits = [&] {
    keep_tightest(atoms_, admitted);
    return atoms_.size() == admitted || filter.decide(atoms_);
  };
  while (!pending.empty()) {
    const Residue& residue = *pending.back();
    pending.pop_back();
    switch (residue.kind) {
      case Kind::no: return false;
      case Kind::yes: break;
      case Kind::atom: atoms_.push_back(residue.atom); break;
      case Kind::deadlock:
      case Kind::no_deadlock: {
        const auto wanted = residue.kind == Kind::deadlock ? Term::Deadlock::required : Term::Deadlock::excluded;
        if (deadlock != Term::Deadlock::either && deadlock != wanted) return false;
        deadlock = wanted;
        break;
      }
      case Kind::fault:
        if (!admits()) return false;
        if (deadlock == Term::Deadlock::either) throw Fault(*residue.fault);
        return visit({atoms_, deadlock, residue.fault});
      case Kind::all:
        std::for_each(residue.parts.rbegin(), residue.parts.rend(),
                      [&](const Residue& part) { pending.push_back(&part); });
        break;
      case Kind::any: {
        if (!admits()) return false;
        const Nesting nesting(depth_);
        const std::size_t size = atoms_.size();
        for (const Residue& part : residue.parts) {
          pending.push_back(&part);
          if (expand(pending, deadlock, filter, visit)) return true;
          pending.pop_back();
          atoms_.resize(size);
        }
        return false;
      }
    }
  }
  return admits() && visit({atoms_, deadlock});
}

}  // namespace lazyta::semantics
