// The network confined to the states that satisfy a property at every instant.
//
// Without clocks in the property, that only drops discrete states. With them, the property's part of a zone falls into
// convex pieces, and a delay may cross from one to another where they touch; a node then lies within one piece.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "checker/graph/path.hpp"

namespace lazyta::checker {

class Confinement {
 public:
  /// Constraints on successive instants of a delay: its start, each crossing, and last the piece that it ends in.
  using Route = std::vector<zones::Conjunction>;
  /// `step` is null for a start. Returns true to end the enumeration.
  using Visit = std::function<bool(const Successor& node, const Transition* step, const Route& route)>;

  struct End {
    Trace::Ending ending;
    zones::Conjunction where;
    std::optional<Fault> fault;
    /// If the fault is on a step out of a successor: the step into that, and the visit to it.
    std::optional<std::pair<Path::Visit, Path>> onward;
  };

  /// If `timed`, the store's bounds must be symmetric.
  Confinement(Store& store, semantics::Property property, bool timed, unsigned thread);

  /// The nodes that the initial state leads to by a delay. These three throw Fault.
  void start(const Visit& visit);
  /// The same from the part of another store's node, with the same bounds, where `premise` holds.
  void start(ZoneGraph& other, semantics::Property premise, const Visit& visit);
  void enter(SymbolicId node, bool is_worth_caching = false) {
    zone_graph.enter(node, {.cached = is_worth_caching && !timed_});
    entered_ = node.state;
  }
  /// Visits the successors of the node that was entered, unless a maximal path can end in it, or a step out of it has a
  /// fault. The caller may start the bounds rules in between.
  std::optional<End> expand(const Visit& visit) { return timed_ ? expand_timed(visit) : expand_untimed(visit); }

  /// Whether the property may fall into several pieces in the state that was entered, whatever the zone.
  [[nodiscard]] bool has_several_cases();

  /// After a fault in evaluating the property: the visit to the state where it was met, up to the step that has no
  /// value. Empty unless the fault is that of a step, which `deadlock` has looked at.
  Path visit_with(const Fault& fault);

  /// At the node last expanded, or at a zone that holds its future.
  ZoneGraph zone_graph;

 private:
  struct Stay {
    zones::Dbm zone;
    Route route;
  };

  std::optional<End> expand_untimed(const Visit& visit);
  std::optional<End> expand_timed(const Visit& visit);
  End failure_after(const Step& step, const Fault& fault);
  bool satisfies(const Successor& successor);
  /// Visits the nodes that `entry` leads to by a delay.
  bool stay(Successor place, const zones::Dbm& entry, const Transition* step, const Visit& visit,
            const zones::Conjunction& on_entry = {});
  static void look_ahead(ZoneGraph& at, Successor place, zones::Dbm zone);

  Store& store_;
  semantics::Property property_;
  bool timed_;
  StateId entered_ = StateId::none;
  bool has_looked_ahead_ = false;
  ZoneGraph lookout_;  ///< At the target, while `zone_graph` is at the source.
};

/// Of the current node's steps, one that has this fault, or null.
[[nodiscard]] const Step* step_with(const Fault& fault, ZoneGraph& zone_graph);

}  // namespace lazyta::checker
