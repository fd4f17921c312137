// A symbolic run: steps, and what the clocks must satisfy on the way. Every path that a search gives has a real run,
// unless time passes on it with a stopped clock.
#pragma once

#include <optional>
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

/// Applies a renaming to the clocks. It is empty without symmetry.
inline void rename(zones::Dbm& zone, std::span<const SlotSource> renaming, const semantics::StateSpace& space) {
  if (!renaming.empty()) zone.rename(clock_sources(*space.symmetry, renaming.data()));
}
inline std::span<const SlotSource> renaming_of(const Step& step, const semantics::StateSpace& space) {
  return {step.renaming, step.renaming == nullptr ? 0 : space.symmetry->slots()};
}

/// Under symmetry, each visit has the names of its own state.
struct Path {
  struct Visit {
    bool may_delay = true;
    zones::Conjunction invariant;
    std::vector<ClockId> stopped;  ///< The dead ones too.
    /// What holds at successive instants. The first is that of entry, and the last that of leaving.
    std::vector<zones::Conjunction> waypoints{2};
    std::vector<semantics::Assignment> assignments;
    std::vector<semantics::EdgeRef> edges;
    std::vector<SlotSource> renaming;
    std::int64_t delay = 0;  ///< In ticks, if the path is timed.
    bool ticks = false;      ///< The step needs the checker's own clock to be at least 1, and resets it.

    /// The last waypoint is one of several under which the same edges would do, so a run need not keep to it.
    bool is_one_case = false;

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

    void leave(const Step& step, const semantics::StateSpace& space) {
      finish(conjunction_of(step.guard));
      assignments.assign(step.assignments.begin(), step.assignments.end());
      for (const semantics::Difference& difference : space.product.differences.all()) {
        for (const auto& assigned : assignments)
          is_one_case |= assigned.clock == difference.left || assigned.clock == difference.right;
      }
      edges.assign(step.edges.begin(), step.edges.end());
      const std::span<const SlotSource> sources = renaming_of(step, space);
      renaming.assign(sources.begin(), sources.end());
    }
  };

  /// Appends the zone graph's state.
  Visit& enter(ZoneGraph& zone_graph) {
    approximate |= !zone_graph.source.clocks.stopped.empty();
    visits.push_back({zone_graph.source.clocks.may_delay, conjunction_of(zone_graph.source.invariant)});
    if (visits.back().may_delay) {
      const std::span<const ClockId> stopped = zone_graph.state.stopped_clocks();
      visits.back().stopped.assign(stopped.begin(), stopped.end());
    }
    return visits.back();
  }

  /// The valuations that the path's runs end in, with no abstraction.
  [[nodiscard]] zones::Dbm exact_zone(const semantics::StateSpace& space) const {
    zones::Dbm zone = initial_zone(space.product.program, space.bounds.dimension());
    rename(zone, first_renaming, space);
    for (const Visit& visit : visits) {
      visit.wait(zone);
      visit.fire(zone);
      rename(zone, visit.renaming, space);
    }
    return zone;
  }

  std::vector<Visit> visits;  ///< Empty if there is no initial state.
  Trace::Ending ending = Trace::Ending::goal;
  std::size_t loop_start = 0;
  std::optional<std::size_t> loop_end;  ///< If the path goes on after its loop: the visit that repeats `loop_start`.
  bool approximate = false;
  std::vector<SlotSource> first_renaming;
  /// If set, the path is *timed*: a run of the unreduced network that has its delays already.
  std::optional<std::int64_t> ticks_per_unit;
};

inline Trace::Constraint to_public(const zones::Constraint& constraint) {
  return {constraint.left, constraint.right, zones::constant_of(constraint.bound), zones::is_strict(constraint.bound)};
}

}  // namespace lazyta::checker
