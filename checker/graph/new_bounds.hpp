// Where a node's LU bounds come from: the paper's `disabled` and `newbounds`, corrected.
//
// A node with zone Z stands for aLU(Z). Its bounds must keep each disabled step disabled in all of that, and keep the
// successor of all of that inside what the target node stands for. Both hold once the node *takes* enough of the
// step's atoms, which is to raise L or U of the atom's clock to its constant.
#pragma once

#include <vector>

#include "checker/graph/source.hpp"
#include "zones/lu_bounds.hpp"

namespace lazyta::checker {

enum class Rule {
  fixed,  ///< The static bounds: there is nothing to take.
  otf,    ///< Every atom of every step met.
  lazy,   ///< Only those that a disabled step depends on.
};

class NewBounds {
 public:
  NewBounds(const Source& source, std::size_t dimension) : source_(source), assigned_(dimension, unassigned) {}

  /// Starts to raise the bounds of the node in the source.
  void start(Rule rule, zones::LuBounds bounds) {
    rule_ = rule;
    bounds_ = bounds;
    raised_ = false;
  }
  [[nodiscard]] bool raised() const { return raised_; }

  /// The source's zone and invariant do not meet the guard.
  void disabled(Atoms guard);
  /// They do, and the step leads to a node that has `target` as its bounds.
  void back(Atoms guard, std::span<const semantics::Assignment> assignments, const Frame& frame,
            const zones::LuBounds& target);
  /// They do, whatever comes of it.
  void enabled(Atoms guard) {
    if (rule_ == Rule::otf) take_all(guard);
  }

  /// Takes the atoms and the invariant.
  void take_all(Atoms atoms);
  /// Takes an upper atom as a lower one or the reverse. What a valuation in aLU(Z) simulates then satisfies it too.
  void take_swapped(const Atom& atom);

  /// If set, the origin of every atom taken is marked here.
  std::vector<bool>* taken_origins = nullptr;

 private:
  static constexpr std::int32_t unassigned = -1;
  struct Tightest {
    Bound bound;
    const Atom* atom = nullptr;  ///< Null if the zone's own bound is the tightest.
  };
  /// A column whose clock may be within its bound U at the target.
  struct Relevant {
    std::uint32_t column;
    Bound lb;
  };

  void take(const Atom& atom);
  void mark(const Atom& atom) const;
  [[nodiscard]] bool has(const Atom& atom) const;

  void consider(Tightest& tightest, Bound bound, const Atom& atom) const;
  void take_lower_atoms(Atoms guard, const zones::Axis& columns, const zones::LuBounds& target);
  void take_upper_atoms(Atoms guard, const Frame& frame, const zones::LuBounds& target);

  const Source& source_;
  Rule rule_ = Rule::fixed;
  zones::LuBounds bounds_;
  bool raised_ = false;
  std::vector<std::int32_t> assigned_;  ///< By clock, during `back`.
  std::vector<Relevant> relevant_;
  std::vector<const Atom*> lacking_upper_;  ///< Those that taking would change anything for.
};

}  // namespace lazyta::checker
