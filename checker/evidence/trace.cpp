// A path is followed twice. The first time ignores the clocks, and collects the constraints from which the delays are
// computed. The second time is a concrete run with those delays, which checks each step and gives the trace its values.
#include "checker/evidence/trace.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <stdexcept>

#include "checker/evidence/actions.hpp"
#include "checker/evidence/schedule.hpp"
#include "checker/evidence/zeno.hpp"
#include "internal/tuning.hpp"
#include "semantics/code/state.hpp"
#include "semantics/concrete/blocked.hpp"
#include "semantics/concrete/concrete_run.hpp"

namespace lazyta::checker {
namespace {

using zones::Dbm;

/// Fills in what the network says about time in each visit. Leaves `state` where it found it, in the initial state.
void follow_without_clocks(Path& path, semantics::State& state) {
  const std::vector<semantics::Word> initial(state.packed().begin(), state.packed().end());
  for (Path::Visit& visit : path.visits) {
    state.check_stop();
    visit.may_delay = state.may_delay();
    // The waypoints decide on which side of its thresholds each clock difference is.
    std::vector<semantics::Atom> bounds;
    std::ranges::copy_if(state.invariant(), std::back_inserter(bounds),
                         [](const semantics::Atom& atom) { return semantics::ClockPair::of(atom).right == 0; });
    visit.invariant = conjunction_of(bounds);
    visit.stopped.clear();
    if (visit.may_delay) std::ranges::copy(state.stopped_clocks(), std::back_inserter(visit.stopped));
    if (!visit.edges.empty()) visit.assignments = take_without_clocks(visit.edges, state);
  }
  state.enter(initial);
}

/// A clock's value is the time since it was assigned, plus what it was assigned.
struct Assigned {
  Schedule::Instant instant = 0;
  std::int64_t value = 0;
};

/// Fills in `ticks_per_unit` and the delays.
void add_delays(const Path& path, const semantics::Program& program, std::size_t dimension, Trace& trace) {
  if (path.ticks_per_unit) {
    trace.ticks_per_unit = *path.ticks_per_unit;
    for (std::size_t index = 0; index < path.visits.size(); ++index)
      trace.states[index].delay = path.visits[index].delay;
    return;
  }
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
    const std::vector<zones::Conjunction>& waypoints = visit.waypoints;
    require(waypoints.front());
    for (const zones::Conjunction& waypoint : std::span(waypoints).subspan(1)) {
      if (visit.may_delay) now = schedule.add_instant();
      require(waypoint);
    }
    require(visit.invariant);
    departures.push_back(now);
    for (const auto& [clock, value] : visit.assignments) clocks[clock] = {now, value};
  }

  const Schedule::Solution solution = schedule.solve();
  trace.ticks_per_unit = solution.ticks_per_unit;
  for (std::size_t index = 0; index < path.visits.size(); ++index)
    trace.states[index].delay =
        solution.ticks[departures[index]] - (index == 0 ? 0 : solution.ticks[departures[index - 1]]);
}

/// Runs along a path of the sliced network with the trace's delays, and gives each broadcast the `absent` receivers
/// that take part in it then. Their guards join the waypoints, so that other delays keep the same steps.
void add_listeners(Path& path, std::span<const std::uint32_t> absent, const Trace& trace,
                   semantics::ConcreteRun<semantics::State> run) {
  std::vector<semantics::ConcreteRun<semantics::State>::Option> options;
  for (std::size_t index = 0; index + 1 < path.visits.size(); ++index) {
    Path::Visit& visit = path.visits[index];
    run.wait(trace.states[index].delay);
    const auto is_meant = [&](const auto& option) {
      std::vector<semantics::EdgeRef> edges(option.step.edges.begin(), option.step.edges.end());
      std::erase_if(edges, [&](semantics::EdgeRef edge) { return std::ranges::binary_search(absent, edge.process); });
      return option.step.fault == nullptr && option.delays.contains(0) && edges == visit.edges;
    };
    run.list_now(options);
    const auto found = std::ranges::find_if(options, is_meant);
    if (found == options.end()) throw std::logic_error("a path has a step that its listeners cannot follow");
    visit.edges.assign(found->step.edges.begin(), found->step.edges.end());
    visit.finish(conjunction_of(found->step.guard));
    run.take(found->step);
  }
}

/// Runs along the path with the trace's delays, and writes down what it passes.
void replay(const Path& path, semantics::ConcreteRun<semantics::State>& run, Trace& trace) {
  const auto clock_values = [&] {
    std::vector<std::int64_t> values;
    for (semantics::ClockId clock = 1; clock <= trace.clocks.size(); ++clock)
      values.push_back(static_cast<std::int64_t>(run.clock(clock).ticks));
    return values;
  };
  for (std::size_t index = 0; index < path.visits.size(); ++index) {
    Trace::State& shown = trace.states[index];
    const semantics::State& state = run.state();
    const frontend::Network& network = state.network();
    for (std::uint32_t process = 0; process < state.process_count(); ++process)
      shown.locations.push_back(state.location_index(process));
    for (const frontend::Named& variable : network.variables)
      shown.variables.push_back(state.machine.memory[variable.cell]);

    shown.clocks = clock_values();
    if (!run.permitted().contains(shown.delay)) throw std::logic_error("a path waits for longer than it may");
    run.wait(shown.delay);
    shown.clocks_after = clock_values();

    const std::vector<semantics::EdgeRef>& edges = path.visits[index].edges;
    for (const auto& [process, edge] : edges) {
      for (const auto& part : network.processes[process].edges[edge].parts)
        shown.edges.push_back({process, part.edge, part.select});
    }
    if (!edges.empty() && !run.try_take(edges)) throw std::logic_error("a path has a step that cannot be taken");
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
    path.visits[index].wait(zone);
    kind == TraceZones::reachable ? write(index, zone) : reached.push_back(zone);
    path.visits[index].fire(zone);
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
    for (const semantics::ClockId clock : visit.stopped) zone.forget(clock);
    zone.constrain(reached[index].constraints());
    write(index, zone);
  }
}

/// A meta variable that is no part of the state gets its values from running the updates of the model as written. Only
/// an idle one can make them fail, as by overflowing. The metas then stay as they were, and the result says so.
std::string add_passing_metas(const Path& path, const semantics::Program& program, const frontend::Network& network,
                              Trace& trace) {
  semantics::PlainState written(network, semantics::Differences::as_atoms());
  std::string remark;
  for (std::size_t index = 1; index < path.visits.size(); ++index) {
    program.stop.check();
    std::vector<semantics::PlainState::Edge> edges;
    for (const semantics::EdgeRef ref : path.visits[index - 1].edges) edges.push_back(written.edge(ref));
    std::vector<const semantics::PlainState::Edge*> action;
    action.reserve(edges.size());
    for (const auto& edge : edges) action.push_back(&edge);
    try {
      written.perform(action);
    } catch (const semantics::Fault& fault) {
      written.undo();
      if (remark.empty()) {
        remark = fmt::format(
            "From step {} on, the trace does not show the true values of meta variables that steer "
            "nothing. {}",
            index, fault.what());
      }
    }
    Trace::State& shown = trace.states[index];
    for (std::size_t variable = 0; variable < network.variables.size(); ++variable) {
      const frontend::Address cell = network.variables[variable].cell;
      if (!std::ranges::binary_search(program.state_variables, cell)) shown.variables[variable] = written.value(cell);
    }
    written.enter(shown.locations, shown.variables);
  }
  return remark;
}

/// Where the path only reaches a goal, the search has not run the updates out of its last state, and one of them may
/// never end.
bool ends_in_deadlock(const Path& path, const semantics::ConcreteRun<semantics::State>& run) {
  if (path.ending != Trace::Ending::goal) return path.ending == Trace::Ending::deadlock && run.is_deadlock();
  const semantics::Machine::RoundLimit limit(run.state().machine, tuning::rounds_in_deadlock_test);
  return run.is_deadlock();
}

}  // namespace

Realised realise(Path path, std::span<const std::uint32_t> absent, const semantics::Program& program,
                 const frontend::Network& network, const Budget& budget, TraceZones zones) {
  assert(!path.visits.empty() && !path.approximate);
  Trace trace{.ending = path.ending, .loop_start = path.loop_start};
  for (const frontend::Process& process : network.processes) {
    trace.processes.push_back({process.name});
    for (const auto& location : network.template_of(process).locations)
      trace.processes.back().locations.push_back(location.name);
  }
  for (const frontend::Named& variable : network.variables) trace.variables.push_back(variable.name);
  for (const frontend::Named& clock : network.clocks) trace.clocks.push_back(clock.name);

  trace.states.resize(path.visits.size());

  const semantics::Product exact(program, semantics::Differences::as_atoms());
  semantics::State state(exact, budget.stop());
  semantics::Successors successors(state);
  const std::size_t dimension = network.clocks.size() + 2;
  if (!absent.empty()) {
    const std::vector<Word> initial(state.packed().begin(), state.packed().end());
    follow_without_clocks(path, state);
    add_delays(path, program, dimension, trace);
    add_listeners(path, absent, trace, semantics::ConcreteRun(successors, trace.ticks_per_unit));
    state.enter(initial);
  }
  follow_without_clocks(path, state);
  add_delays(path, program, dimension, trace);
  trace.zeno = path.ending == Trace::Ending::loop && is_zeno(path);
  semantics::ConcreteRun run(successors, trace.ticks_per_unit);
  replay(path, run, trace);

  std::string remark;
  if (program.state_variables.size() != network.variables.size())
    remark = add_passing_metas(path, program, network, trace);
  if (zones != TraceZones::none) add_zones(path, program, dimension, zones, trace);
  if (ends_in_deadlock(path, run)) trace.blocked = semantics::explain_deadlock(network, trace);
  return {std::move(trace), std::move(remark)};
}

}  // namespace lazyta::checker
