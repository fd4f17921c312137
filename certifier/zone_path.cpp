#include "certifier/zone_path.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "certifier/edges.hpp"
#include "certifier/wording.hpp"

namespace lazyta::certifier {
namespace {

using semantics::Atom;
using semantics::ClockId;

Constraints read_waypoint(Reader& reader, std::int64_t last_clock) {
  Constraints waypoint;
  for (std::int64_t left = reader.number("the number of constraints"); left > 0; --left) {
    Constraint& constraint = waypoint.emplace_back();
    constraint.left = reader.number("a clock", last_clock);
    constraint.right = reader.number("a clock", last_clock);
    constraint.bound = reader.signed_number("a bound of a waypoint", -at_most(INT32_MAX), at_most(INT32_MAX));
  }
  return waypoint;
}

}  // namespace

ZonePath::ZonePath(semantics::PlainState& state)
    : state_(state), view_(state), clocks_(state.network().clocks.size() + 2) {
  view_.asked = &asked_;
  std::vector<semantics::Assignment> first_values;
  for (ClockId clock = 1; clock < clocks_.size(); ++clock) {
    first_values.push_back({clock, clock + 1 < clocks_.size() ? state.network().clocks[clock - 1].start : 0});
    clocks_[clock].needed = {clock, -1, -1};
  }
  const Node nothing;
  node_ = Image(nothing, nothing.zone, first_values, clocks_.size() - 1).as_node();
  state.enter(state.initial());
  state.check_initial();
}

std::size_t ZonePath::follow(Reader& reader, const Watch& watch) {
  const std::int64_t start = reader.number("the start of a loop");
  const std::int64_t end = reader.number("the end of a loop");
  if (end < start || (end > 0 && end == start)) reader.damaged("the end of a loop");
  for (std::int64_t steps = 0;; ++steps) {
    try {
      if (end > 0 && steps == start) {
        for (Clock& clock : clocks_) clock.is_assigned = false;
        loop_start_ = mark();
      }
      if (end > 0 && steps == end) loop_end_ = mark();
      const std::int64_t waypoints = reader.number("the number of waypoints");
      if (waypoints == 0) reader.damaged("the number of waypoints");
      for (std::int64_t index = 0; index < waypoints; ++index)
        pass_waypoint(read_waypoint(reader, std::ssize(clocks_) - 1), index > 0, watch);

      const bool ticks = reader.number("the mark of a tick", 1) == 1;
      std::vector<semantics::EdgeRef> edges;
      for (std::int64_t left = reader.number("the number of edges"); left > 0; --left)
        edges.push_back(read_edge(reader, state_.network()));
      if (edges.empty() && steps < end) throw Refusal("the path ends before its loop does");
      if (edges.empty()) return steps;
      take_step(edges, ticks);
    } catch (const std::runtime_error& cause) {
      throw Refusal(fmt::format("state {} of the path ({}): {}", steps + 1, describe(state_), cause.what()));
    }
  }
}

ZonePath::Mark ZonePath::mark() const {
  return {{state_.packed().begin(), state_.packed().end()}, node_.zone, clocks_};
}

void ZonePath::pass_waypoint(const Constraints& waypoint, bool waits, const Watch& watch) {
  waits = waits && state_.may_delay();
  // Even where it does not wait, since `deadlock` speaks of the delays that are still to come.
  for (const ClockId clock : state_.may_delay() ? state_.stopped_clocks() : std::span<const ClockId>()) {
    clocks_[clock].has_stopped = true;
    for (const semantics::Difference& difference : state_.differences().all()) {
      if (difference.left == clock || difference.right == clock) require_running(clock);
    }
  }
  const Node before = node_;
  if (!view_.enter(before)) throw Refusal("the invariant does not hold");
  rely_on(view_.invariant(), Truth::holds);
  node_.zone = waits ? view_.future() : view_.inside();
  if (!node_.zone.constrain(waypoint)) throw Refusal("no run passes its waypoint");

  Zone on_the_way = node_.zone;
  if (waits) on_the_way.add_past();
  for (std::size_t row = 1; row < on_the_way.rows(); ++row) {
    if (!on_the_way.constrain({0, row, before.zone(0, row)})) throw std::logic_error("a waypoint has no past");
  }
  watch(on_the_way, node_.zone);
}

void ZonePath::take_step(std::span<const semantics::EdgeRef> edges, bool ticks) {
  const auto tick_clock = static_cast<ClockId>(clocks_.size() - 1);
  asked_.clear();
  if (!view_.enter(node_)) throw Refusal("the invariant does not hold");
  for (const semantics::Step& step : view_.steps()) {
    std::vector<Atom> guard(step.guard.begin(), step.guard.end());
    std::vector<semantics::Assignment> assignments(step.assignments.begin(), step.assignments.end());
    if (ticks) {
      guard.push_back({tick_clock, Atom::Relation::greater_equal, 1});
      assignments.push_back({tick_clock, 0});
    }
    if (step.fault != nullptr || !std::ranges::equal(step.edges, edges)) continue;
    const std::optional<Zone> part = view_.part_within(guard);
    if (!part) continue;

    rely_on(guard, Truth::holds);
    rely_on_abstainers(step);
    for (const semantics::Assignment& assigned : assignments) {
      clocks_[assigned.clock].has_stopped = false;
      clocks_[assigned.clock].is_assigned = true;
    }
    loop_ticks_ |= ticks && loop_start_ && !loop_end_;
    node_ = Image(node_, *part, assignments, tick_clock).as_node();
    return state_.enter(step.target);
  }
  throw Refusal(
      fmt::format("step {}: it cannot be taken", describe(state_.network(), semantics::Step{.edges = edges})));
}

/// A step's guard does not mention the higher steps and the receivers that the zone itself rules out. A simulator
/// must not enable those either.
void ZonePath::rely_on_abstainers(const semantics::Step& step) {
  if (state_.has_priorities()) {
    rely_on(view_.invariant(), Truth::either);
    return rely_on(asked_, Truth::either);
  }
  const semantics::PlainState::Edge sender = state_.edge(step.edges[0]);
  if (sender.channel == frontend::no_expr) return;
  const std::int32_t channel = state_.evaluate(sender.channel);
  if (!state_.network().channels[channel].broadcast) return;
  for (std::uint32_t process = 0; process < state_.process_count(); ++process) {
    const semantics::PlainState::Location& location = state_.location(process);
    for (const auto receivers : {location.receivers_on(channel), std::span(location.computed_receivers)}) {
      for (const semantics::PlainState::Edge& receiver :
           process == sender.ref.process ? receivers.first(0) : receivers) {
        std::vector<Atom> atoms;
        try {
          if (!state_.collect(receiver.guard, atoms) || state_.evaluate(receiver.channel) != channel) continue;
        } catch (const semantics::Fault&) {
          continue;  // It cannot receive.
        }
        rely_on(atoms, Truth::fails);
      }
    }
  }
}

void ZonePath::require_running(ClockId clock) const {
  if (clocks_[clock].has_stopped)
    throw Refusal("it relies on the stopwatch " + state_.network().clocks[clock - 1].name);
}

void ZonePath::rely_on(semantics::Atoms atoms, Truth truth) {
  for (const Atom& atom : atoms) {
    require_running(atom.clock);
    if (!loop_start_ || clocks_[atom.clock].is_assigned) continue;
    ClockBounds& needed = clocks_[atom.clock].needed;
    if (truth != (atom.upper() ? Truth::fails : Truth::holds))
      needed.upper = std::max<std::int64_t>(needed.upper, atom.constant);
    if (truth != (atom.upper() ? Truth::holds : Truth::fails))
      needed.lower = std::max<std::int64_t>(needed.lower, atom.constant);
  }
}

/// A simulator must break each conjunction of the opposite that the zone breaks. For `deadlock` it must behave alike.
bool ZonePath::holds_throughout(const Zone& zone, semantics::PlainProperty property) {
  const Node part{node_.bounds, zone};
  asked_.clear();
  if (!view_.enter(part) || view_.may_satisfy(!property)) return false;
  const bool has_deadlock = property.formula->has_deadlock(true) || property.formula->has_deadlock(false);
  rely_on(asked_, has_deadlock ? Truth::either : Truth::fails);
  rely_on(view_.invariant(), has_deadlock ? Truth::either : Truth::holds);
  return true;
}

bool ZonePath::holds_somewhere(semantics::PlainProperty property, semantics::Atoms more) {
  asked_.clear();
  const bool holds = view_.enter(node_) && view_.may_satisfy(property, more);
  rely_on(asked_, Truth::either);
  return holds;
}

bool ZonePath::waits_out(const Watch& watch) {
  pass_waypoint({}, true, watch);
  asked_.clear();
  if (!view_.enter(node_)) return false;
  const bool ends = view_.delays_endlessly() || !view_.may_meet({.deadlock = semantics::Term::Deadlock::excluded});
  rely_on(asked_, Truth::either);
  return ends;
}

void ZonePath::check_loop() const {
  if (!loop_start_ || !loop_end_) return;
  if (loop_start_->state != loop_end_->state) throw Refusal("the loop does not come back to its discrete state");
  Node end;
  for (ClockId clock = 1; clock < clocks_.size(); ++clock) {
    const ClockBounds& needed = clocks_[clock].needed;
    if (needed.lower < 0 && needed.upper < 0) continue;
    if (loop_end_->clocks[clock].has_stopped) throw Refusal("the loop relies on a stopwatch");
    end.bounds.push_back(needed);
  }
  end.zone = Zone(end.bounds.size(), [&](std::size_t y, std::size_t x) {
    return loop_end_->zone(end.bounds[y].clock, end.bounds[x].clock);
  });
  if (Image(node_, loop_start_->zone, {}, clocks_.size() - 1).cover_by(end) != Cover::holds)
    throw Refusal("the loop may die out: its zone at the start is not inside that at the end");
}

}  // namespace lazyta::certifier
