// A state formula in one discrete state: a disjunction of terms that speak only of clocks and of deadlock.
#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "semantics/code/state.hpp"

namespace lazyta::semantics {

/// A formula or its negation.
struct Property {
  const Formula* formula = nullptr;
  bool negated = false;

  Property operator!() const { return {formula, !negated}; }
};

/// For a formula that is not `timed`. Throws Fault.
[[nodiscard]] bool holds(Property property, State& state);

struct Term {
  enum class Deadlock : std::uint8_t { either, required, excluded };
  Atoms atoms;
  Deadlock deadlock = Deadlock::either;
  const Fault* fault = nullptr;  ///< If set, the formula has no value where the term holds.
};

class Terms {
 public:
  /// Returns true to end the enumeration.
  using Visit = std::function<bool(const Term&)>;

  explicit Terms(State& state) : state_(state) {}

  /// For a formula that is not `timed`. Throws Fault.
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
