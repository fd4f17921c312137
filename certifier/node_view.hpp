// A node in its discrete state: which conjunctions, steps and terms its valuations may meet. Every answer errs on the
// side of "may", and is exact under the highest bounds.
#pragma once

#include <functional>
#include <optional>

#include "certifier/deadlock.hpp"
#include "semantics/steps/derived_invariants.hpp"
#include "semantics/steps/plain_state.hpp"

namespace lazyta::certifier {

class NodeView final : public semantics::Filter {
 public:
  /// With `derived`, a valuation that breaks those invariants is not taken for a deadlock.
  explicit NodeView(semantics::PlainState& viewed, const semantics::DerivedInvariants* derived = nullptr)
      : state(viewed), derived_(derived), successors_(viewed), terms_(viewed) {}

  /// The node must outlive its use, and `state` must be in its discrete state. False if it is outside the invariant.
  [[nodiscard]] bool enter(const Node& node);
  /// The same, but throws Refusal then, or if a clock is stopped.
  void enter_in_graph(const Node& node);

  [[nodiscard]] const Node& node() const { return *node_; }
  [[nodiscard]] semantics::Atoms invariant() const { return invariant_; }
  [[nodiscard]] bool delays_endlessly() const;
  /// A zone that simulates every valuation that the node stands for within the invariant and the atoms. Absent only if
  /// there is none.
  [[nodiscard]] std::optional<Zone> part_within(semantics::Atoms atoms) const { return part_of(inside_, atoms); }
  [[nodiscard]] bool admits(semantics::Atoms atoms) const override;
  /// The zone and its future, within the invariant.
  [[nodiscard]] const Zone& future() const { return future_; }
  [[nodiscard]] const Zone& inside() const { return inside_; }

  /// Those that are possible now or later.
  std::span<const semantics::Step> steps();
  Situation situation() { return {*node_, invariant_, may_delay_, steps()}; }

  /// Visits the terms that the node admits, until a visit returns true. Throws Fault.
  bool find_term(semantics::PlainProperty property, const semantics::PlainTerms::Visit& visit) {
    return terms_.find(property, *this, visit);
  }
  /// These throw Refusal or Fault where there may be no value.
  bool may_meet(const semantics::Term& term, semantics::Atoms more = {});
  bool may_satisfy(semantics::PlainProperty property, semantics::Atoms more = {});

  semantics::PlainState& state;
  std::vector<semantics::Atom>* asked = nullptr;  ///< If set, it gets the atoms of each conjunction that is looked at.

 private:
  [[nodiscard]] std::optional<Zone> part_of(const Zone& zone, semantics::Atoms atoms) const;
  bool may_be_stuck(semantics::Atoms atoms);

  const semantics::DerivedInvariants* derived_;
  semantics::PlainSuccessors successors_;
  semantics::PlainTerms terms_;
  const Node* node_ = nullptr;
  semantics::Atoms invariant_;
  bool may_delay_ = false;
  Zone inside_;
  Zone future_;
  bool looks_ahead_ = false;  ///< The filter speaks for the future.
  std::optional<std::span<const semantics::Step>> steps_;
};

}  // namespace lazyta::certifier
