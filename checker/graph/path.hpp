// A symbolic run: steps, and what the clocks must satisfy on the way. Every path that a search gives has a real run,
// unless time passes on it with a stopped clock.
#pragma once

#include <vector>

#include "checker/graph/deadlock.hpp"
#include "lazyta/trace.hpp"

namespace lazyta::checker {

/// The one valuation of the initial state.
inline zones::Dbm initial_zone(const semantics::Program& program, std::size_t dimension) {
  zones::Dbm zone = zones::Dbm::origin(dimension);
  for (const auto& [clock, value] : program.clock_starts) zone.assign(clock, value);
  return zone;
}

struct Path {
  struct Visit {
    std::vector<Word> state;
    bool may_delay = true;
    zones::Conjunction invariant;
    std::vector<ClockId> stopped;  ///< The dead ones too.
    /// What holds at successive instants. The first is that of entry, and the last that of leaving.
    std::vector<zones::Conjunction> waypoints{2};
    std::vector<semantics::Assignment> assignments;
    std::vector<semantics::EdgeRef> edges;

    void finish(const zones::Conjunction& where) {
      waypoints.back().insert(waypoints.back().end(), where.begin(), where.end());
    }
    /// From the valuations on entry to all that a delay reaches.
    void wait(zones::Dbm& zone) const {
      if (may_delay) zone.delay(stopped);
      zone.constrain(invariant);
    }
    /// From those to the valuations on entering the next state.
    void fire(zones::Dbm& zone) const {
      zone.constrain(waypoints.back());
      for (const auto& [clock, value] : assignments) zone.assign(clock, value);
    }

    void leave(const Step& step) {
      finish(conjunction_of(step.guard));
      assignments.assign(step.assignments.begin(), step.assignments.end());
      edges.assign(step.edges.begin(), step.edges.end());
    }
  };

  /// Appends the zone graph's state.
  Visit& enter(ZoneGraph& zone_graph) {
    approximate |= !zone_graph.source.clocks.stopped.empty();
    const std::span<const Word> words = zone_graph.state.packed();
    visits.push_back({{words.begin(), words.end()},
                      zone_graph.source.clocks.may_delay,
                      conjunction_of(zone_graph.source.invariant)});
    if (visits.back().may_delay) {
      const std::span<const ClockId> stopped = zone_graph.state.stopped_clocks();
      visits.back().stopped.assign(stopped.begin(), stopped.end());
    }
    return visits.back();
  }

  /// The valuations that the path's runs end in, with no abstraction.
  [[nodiscard]] zones::Dbm exact_zone(const semantics::Program& program, std::size_t dimension) const {
    zones::Dbm zone = initial_zone(program, dimension);
    for (const Visit& visit : visits) {
      visit.wait(zone);
      visit.fire(zone);
    }
    return zone;
  }

  std::vector<Visit> visits;  ///< Empty if there is no initial state.
  Trace::Ending ending = Trace::Ending::goal;
  std::size_t loop_start = 0;
  bool approximate = false;
};

inline Trace::Constraint to_public(const zones::Constraint& constraint) {
  return {constraint.left, constraint.right, zones::constant_of(constraint.bound), zones::is_strict(constraint.bound)};
}

}  // namespace lazyta::checker
