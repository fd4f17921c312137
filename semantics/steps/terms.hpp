// A state formula in one discrete state: a disjunction of terms that speak only of clocks and of deadlock.
// The definitions are in rules/formulas.hpp.
#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "semantics/steps/discrete_state.hpp"

namespace lazyta::semantics {

/// A formula or its negation.
template <class Formula>
struct BasicProperty {
  const Formula* formula = nullptr;
  bool negated = false;

  BasicProperty operator!() const { return {formula, !negated}; }
};

/// For a formula without clocks and `deadlock`. Throws Fault.
template <DiscreteState State>
[[nodiscard]] bool holds(BasicProperty<typename State::Formula> property, State& state);

struct Term {
  enum class Deadlock : std::uint8_t { either, required, excluded };
  Atoms atoms;
  Deadlock deadlock = Deadlock::either;
  const Fault* fault = nullptr;  ///< If set, the formula has no value where the term holds.
};

template <DiscreteState State>
class BasicTerms {
 public:
  using Formula = typename State::Formula;
  using Property = BasicProperty<Formula>;
  /// Returns true to end the enumeration.
  using Visit = std::function<bool(const Term&)>;

  explicit BasicTerms(State& state) : state_(state) {}

  /// For a formula without clocks and `deadlock`. Throws Fault.
  bool holds(Property property) { return semantics::holds(property, state_); }
  /// Visits the terms that `filter` admits, which may overlap, and returns whether a visit ended it. Throws Fault for
  /// an invalid evaluation that the filter admits, unless that depends on `deadlock`. A visit may list the state's
  /// successors.
  bool find(Property property, Filter& filter, const Visit& visit);

 private:
  /// What is left of a formula once its tests are evaluated, with negations moved to the leaves.
  struct Residue {
    enum class Kind : std::uint8_t { no, yes, atom, deadlock, no_deadlock, fault, all, any };
    Kind kind = Kind::no;
    Atom atom;
    const Fault* fault = nullptr;
    std::vector<Residue> parts;
    bool shielded = false;  ///< All parts but the last only repeat that the earlier alternatives are false.
  };

  Residue reduce(const Formula& formula, bool negated);
  static Residue opposite(const Residue& residue);
  Residue reduce_leaf(const Formula& formula, bool negated);
  bool expand(std::vector<const Residue*> pending, Term::Deadlock deadlock, Filter& filter, const Visit& visit);

  State& state_;
  int depth_ = 0;
  std::vector<Atom> atoms_;
  std::deque<Fault> faults_;
};

}  // namespace lazyta::semantics
