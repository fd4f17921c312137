#include "checker/evidence/trace.hpp"

#include <algorithm>

#include "checker/evidence/schedule.hpp"
#include "semantics/concrete/blocked.hpp"

namespace lazyta::checker {
namespace {

using zones::Dbm;

/// A clock's value is the time since it was assigned, plus what it was assigned.
struct Assigned {
  Schedule::Instant instant = 0;
  std::int64_t value = 0;
};

/// Fills in the delays and the clocks.
void add_times(const Path& path, const semantics::Program& program, std::size_t dimension, Trace& trace) {
  Schedule schedule;
  std::vector<Assigned> clocks(dimension);
  for (const auto& [clock, value] : program.clock_starts) clocks[clock].value = value;
  std::vector<Schedule::Instant> departures;
  Schedule::Instant now = 0;
  const auto require = [&](const zones::Conjunction& constraints) {
    clocks[0].instant = now;
    for (const auto& [left, right, bound] : constraints) {
      schedule.require(clocks[right].instant, clocks[left].instant,
                       bound + 2 * (clocks[right].value - clocks[left].value));
    }
  };
  for (const Path::Visit& visit : path.visits) {
    require(visit.waypoints.front());
    for (std::size_t index = 1; index < visit.waypoints.size(); ++index) {
      if (visit.may_delay) now = schedule.add_instant();
      require(visit.waypoints[index]);
    }
    require(visit.invariant);
    departures.push_back(now);
    for (const auto& [clock, value] : visit.assignments) clocks[clock] = {now, value};
  }

  const Schedule::Solution solution = schedule.solve();
  trace.ticks_per_unit = solution.ticks_per_unit;
  std::vector<std::int64_t> values(trace.clocks.size());
  for (const auto& [clock, value] : program.clock_starts) values[clock - 1] = value * trace.ticks_per_unit;
  for (std::size_t index = 0; index < path.visits.size(); ++index) {
    Trace::State& state = trace.states[index];
    state.clocks = values;
    state.delay = solution.ticks[departures[index]] - (index == 0 ? 0 : solution.ticks[departures[index - 1]]);
    for (ClockId clock = 1; clock <= values.size(); ++clock) {
      if (!std::ranges::binary_search(path.visits[index].stopped, clock)) values[clock - 1] += state.delay;
    }
    state.clocks_after = values;
    for (const auto& [clock, value] : path.visits[index].assignments) values[clock - 1] = value * trace.ticks_per_unit;
  }
}

void add_zones(const Path& path, const semantics::Program& program, std::size_t dimension, TraceZones kind,
               Trace& trace) {
  const auto write = [&](std::size_t index, const Dbm& zone) {
    for (const zones::Constraint& constraint : zone.constraints())
      trace.states[index].zone.push_back(to_public(constraint));
  };
  std::vector<Dbm> reached;
  Dbm zone = initial_zone(program, dimension);
  for (std::size_t index = 0; index < path.visits.size(); ++index) {
    const Path::Visit& visit = path.visits[index];
    visit.wait(zone);
    kind == TraceZones::reachable ? write(index, zone) : reached.push_back(zone);
    visit.fire(zone);
  }

  // Backwards: `zone` becomes the valuations on entering a state that can finish the path.
  zone = Dbm::of(dimension, {});
  for (std::size_t index = reached.size(); index-- > 0;) {
    const Path::Visit& visit = path.visits[index];
    for (const auto& [clock, value] : visit.assignments) {
      zone.constrain({{{clock, 0, zones::at_most(value)}, {0, clock, zones::at_most(-value)}}});
    }
    for (const auto& assignment : visit.assignments) zone.forget(assignment.clock);
    zone.constrain(visit.waypoints.back());
    zone.constrain(reached[index].constraints());
    if (visit.may_delay) zone.add_past();
    for (const ClockId clock : visit.stopped) zone.forget(clock);
    zone.constrain(reached[index].constraints());
    write(index, zone);
  }
}

/// A meta variable that is no part of the state gets its values from running the updates once more. Only an idle one
/// can make them fail, as by overflowing; the metas then stay as they were.
void add_passing_metas(const Path& path, const semantics::Program& program, const frontend::Network& network,
                       Trace& trace) {
  frontend::Evaluator evaluator(network);
  const auto run = [&](frontend::ExprId update) {
    if (update != frontend::no_expr) evaluator.evaluate(update);
  };
  for (std::size_t index = 0; index + 1 < path.visits.size(); ++index) {
    program.stop.check();
    bool valid = true;
    try {
      run(network.before_update);
      for (const auto& [process, edge] : path.visits[index].edges) run(network.processes[process].edges[edge].update);
      run(network.after_update);
    } catch (const Fault&) {
      valid = false;
    }
    for (std::size_t variable = 0; variable < network.variables.size(); ++variable) {
      const frontend::Address cell = network.variables[variable].cell;
      std::int32_t& shown = trace.states[index + 1].variables[variable];
      if (!std::ranges::binary_search(program.state_variables, cell))
        shown = valid ? evaluator.memory[cell] : trace.states[index].variables[variable];
      evaluator.memory[cell] = shown;
    }
  }
}

/// Admits what holds at one valuation, now or after a permitted delay.
class Horizon final : public semantics::Filter {
 public:
  Horizon(const Path::Visit& visit, const Trace& trace) : visit_(visit), trace_(trace) {}

  [[nodiscard]] bool admits(Atoms conjunction) const override {
    // Bounds on the delay, in ticks.
    zones::Bound least = zones::at_most(0);
    zones::Bound most = visit_.may_delay ? zones::infinity : zones::at_most(0);
    zones::Conjunction constraints = conjunction_of(conjunction);
    constraints.insert(constraints.end(), visit_.invariant.begin(), visit_.invariant.end());
    for (const auto& [left, right, bound] : constraints) {
      const std::int64_t value = trace_.states.back().clocks_after[left + right - 1];
      const zones::Bound slack =
          2 * (zones::constant_of(bound) * trace_.ticks_per_unit + (right == 0 ? -value : value)) + (bound & 1);
      zones::Bound& side = right == 0 ? most : least;
      side = std::min(side, slack);
    }
    return zones::plus(least, most) >= zones::at_most(0);
  }

 private:
  const Path::Visit& visit_;
  const Trace& trace_;
};

}  // namespace

Trace realise(const Path& path, const semantics::Product& product, const frontend::Network& network,
              const Budget& budget, TraceZones zones) {
  Trace trace{.ending = path.ending, .loop_start = path.loop_start};
  for (const frontend::Process& process : network.processes) {
    trace.processes.push_back({process.name});
    for (const auto& location : network.template_of(process).locations)
      trace.processes.back().locations.push_back(location.name);
  }
  for (const frontend::Named& variable : network.variables) trace.variables.push_back(variable.name);
  for (const frontend::Named& clock : network.clocks) trace.clocks.push_back(clock.name);

  semantics::State state(product, budget.stop());
  for (const Path::Visit& visit : path.visits) {
    budget.check();
    state.enter(visit.state);
    Trace::State& shown = trace.states.emplace_back();
    for (std::uint32_t process = 0; process < state.process_count(); ++process)
      shown.locations.push_back(state.location_index(process));
    for (const frontend::Named& variable : network.variables)
      shown.variables.push_back(state.machine.memory[variable.cell]);
    for (const semantics::EdgeRef& edge : visit.edges) {
      for (const auto& part : network.processes[edge.process].edges[edge.edge].parts)
        shown.edges.push_back({edge.process, part.edge, part.select});
    }
  }
  if (product.program.state_variables.size() != network.variables.size())
    add_passing_metas(path, product.program, network, trace);
  const std::size_t dimension = network.clocks.size() + 2;
  add_times(path, product.program, dimension, trace);
  if (zones != TraceZones::none) add_zones(path, product.program, dimension, zones, trace);

  const bool may_be_stuck = path.ending == Trace::Ending::goal || path.ending == Trace::Ending::deadlock;
  Horizon horizon(path.visits.back(), trace);
  if (may_be_stuck && semantics::Successors(state).list(horizon).empty())
    trace.blocked = semantics::explain_deadlock(network, trace);
  return trace;
}

}  // namespace lazyta::checker
