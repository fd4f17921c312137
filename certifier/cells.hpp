// Delays within a property that speaks of clocks or of `deadlock`.
//
// The constraints that the property depends on cut a zone into *cells*, in each of which it is true throughout or false
// throughout. A delay passes through finitely many, and of two that follow each other one has the instant between them.
//
// All this is done on the zone itself. It holds for whatever the node stands for, since each function refuses unless
// both of a clock's bounds take in each atom that it has looked at: a valuation then behaves just like its simulator.
#pragma once

#include <vector>

#include "certifier/node_view.hpp"

namespace lazyta::certifier {

class Cells {
 public:
  /// It speaks of the discrete state that `state` is in at the time. Each function throws Refusal or Fault.
  explicit Cells(semantics::PlainState& state) : view_(state), probe_(state) { view_.asked = probe_.asked = &asked_; }
  Cells(const Cells&) = delete;
  Cells& operator=(const Cells&) = delete;

  /// Convex parts that make up the property's part of the node.
  std::vector<Node> parts_within(const Node& node, semantics::PlainProperty property);
  /// Zones that hold whatever a delay within the property makes of the node.
  std::vector<Zone> stays(const Node& node, semantics::PlainProperty property);
  /// Whether from some valuation no permitted delay leaves the property, and either time has no bound or no step is
  /// possible.
  bool ends_a_path(const Node& node, semantics::PlainProperty property);

 private:
  struct Cell {
    Zone zone;
    Constraints sides;
    bool satisfies = false;
  };

  std::vector<Cell> cut(const Node& whole, semantics::PlainProperty property);
  std::vector<Cell> cut_future(const Node& node, semantics::PlainProperty property);
  /// Where each step is possible now or later.
  std::vector<Constraints> ways_out();
  void require_both_bounds(const Node& node);

  NodeView view_;
  NodeView probe_;
  Node future_;
  std::vector<semantics::Atom> asked_;
};

}  // namespace lazyta::certifier
