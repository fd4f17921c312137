// Where a node's LU bounds come from: the paper's `disabled` and `newbounds`, corrected.
//
// A node with zone Z stands for aLU(Z). Its bounds must keep each disabled step disabled in all of that, and keep the
// successor of all of that inside what the target node stands for. Both hold once the node *takes* enough of the
// step's atoms. To take `x > c` is to raise L(x) to c, and to take `x < c` is to raise U(x) to c.
//
// `lazy` and `otf` differ only here: the first takes the atoms that a disabled step depends on, and the second every
// atom that it meets. `static` has all bounds from the start, and never starts these rules.
#pragma once

#include <vector>

#include "checker/graph/symbolic_state.hpp"
#include "checker/graph/target_bounds.hpp"
#include "lazyta/options.hpp"
#include "zones/lu_bounds.hpp"

namespace lazyta::checker {

class BoundsRules {
 public:
  BoundsRules(const SymbolicState& source, std::size_t dimension) : source_(source), assigned_(dimension, unassigned) {}

  /// From here on, the rules raise `bounds`, which are those of the source.
  void start(Engine engine, zones::LuBounds bounds) {
    assert(engine != Engine::static_bounds && bounds.data() != nullptr);
    mode_ = engine == Engine::lazy ? Mode::lazy : Mode::on_the_fly;
    bounds_ = bounds;
    raised_ = false;
  }
  /// From here on, the rules do nothing.
  void stop() { mode_ = Mode::off; }
  /// Whether any bound has risen since `start`.
  [[nodiscard]] bool raised() const { return raised_; }

  /// For a guard that no valuation of the source satisfies.
  void disabled(Atoms guard);
  /// For a guard that some valuation satisfies, whatever comes of it.
  void enabled(Atoms guard) {
    if (mode_ == Mode::on_the_fly) take_all(guard);
  }
  /// For an enabled step that leads to a node with the bounds `target`.
  void new_bounds(Atoms guard, std::span<const semantics::Assignment> assignments, const TargetBounds& target);

  /// For another node of the same state that stands for the source's zone under these bounds.
  void take_bounds(const TargetBounds& other);
  /// Takes the atoms and the invariant.
  void take_all(Atoms atoms);
  /// Takes an upper atom as a lower one, or the reverse. If the atom holds throughout the zone, it then holds for all
  /// that the node stands for.
  void take_swapped(const Atom& atom);

  /// If set, the origin of every atom taken is marked here.
  std::vector<bool>* taken_origins = nullptr;

 private:
  enum class Mode { off, lazy, on_the_fly };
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

  void inherit(const TargetBounds& target);
  void consider(Tightest& tightest, Bound bound, const Atom& atom) const;
  void take_lower_atoms(Atoms guard, const TargetBounds& target);
  void take_upper_atoms(Atoms guard, const TargetBounds& target);

  const SymbolicState& source_;
  Mode mode_ = Mode::off;
  zones::LuBounds bounds_;
  bool raised_ = false;
  std::vector<std::int32_t> assigned_;  ///< By clock, during `new_bounds`.
  std::vector<Relevant> relevant_;
  std::vector<const Atom*> lacking_upper_;  ///< The upper atoms that the source has not taken yet.
};

}  // namespace lazyta::checker
