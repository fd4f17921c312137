#include "oracle/rules.hpp"

#include <algorithm>

namespace lazyta::oracle {

bool holds(const Comparison& comparison, const Valuation& clocks, Evaluation& evaluation, Time& time) {
  if (comparison.when && !evaluation.holds(*comparison.when)) return !evaluation.invalid;
  const int clock = evaluation.clock(comparison.clock);
  const int minus = comparison.minus ? evaluation.clock(*comparison.minus) : none;
  const int bound = evaluation.value(comparison.bound);
  if (evaluation.invalid) return false;
  time.note_comparison(clock, minus, bound);
  return time.holds(clocks, clock, minus, comparison.relation, bound);
}

Rules::Rules(const Network& network, const Metas& metas, Time& time)
    : network_(network), metas_(metas), time_(time), ways_(network.processes.size()) {
  for (int process = 0; process < processes(); ++process) {
    const Process& owner = network.processes[process];
    for (const Edge& edge : owner.edges) {
      if (!owner.is_branch_point(edge.source)) add_ways(process, {&edge});
    }
  }
}

/// Weights play no part.
void Rules::add_ways(int process, const Way& start) {
  const Process& owner = network_.processes[process];
  if (!owner.is_branch_point(start.back()->target)) return ways_[process].push_back(start);
  for (const Edge& branch : owner.edges) {
    if (branch.source != start.back()->target) continue;
    Way longer = start;
    longer.push_back(&branch);
    add_ways(process, longer);
  }
}

State Rules::initial_state() const {
  State state;
  for (std::size_t i = 0; i < network_.variables.size(); ++i) {
    state.discrete.variables[i] = metas_.transient[i] ? 0 : network_.variables[i].initial;
  }
  for (int x = 0; x < static_cast<int>(network_.starts.size()); ++x) {
    time_.note_assignment(network_.starts[x]);
    time_.assign(state.clocks, x, network_.starts[x]);
  }
  return state;
}

Future Rules::future(const State& state) const {
  Moves enabled;
  Moves faulty;
  sort_moves(state, enabled, faulty);
  const std::vector<Moves> candidates = teams(enabled);
  Future found{.invalid = invalid_guards(state, enabled, faulty), .invalid_guard = !faulty.empty()};
  add_actions(state, candidates, found);
  add_delay(state, candidates, found);
  return found;
}

const Location& Rules::location(const State& state, int process) const {
  return network_.processes[process].locations[state.discrete.locations[process]];
}

/// From left to right, and no further than the first conjunct that is false or invalid.
bool Rules::holds(const Condition& condition, const State& state, Evaluation& evaluation) const {
  const auto passes = [&](const Term& conjunct) { return evaluation.holds(conjunct); };
  const auto in_time = [&](const Comparison& one) { return oracle::holds(one, state.clocks, evaluation, time_); };
  return std::ranges::all_of(condition.tests, passes) && std::ranges::all_of(condition.comparisons, in_time) &&
         std::ranges::all_of(condition.late_tests, passes);
}

/// The order of the processes' invariants is open, so one that is false may hide one that is invalid.
Rules::Outcome Rules::entering(const State& state) const {
  bool any_false = false;
  bool any_invalid = false;
  for (int process = 0; process < processes(); ++process) {
    Evaluation evaluation(network_, state.discrete.variables);
    if (!holds(location(state, process).invariant, state, evaluation)) {
      (evaluation.invalid ? any_invalid : any_false) = true;
    }
  }
  if (any_invalid) return {.invalid = any_false ? Invalid::perhaps : Invalid::surely};
  return any_false ? Outcome{} : Outcome{state};
}

void Rules::sort_moves(const State& state, Moves& enabled, Moves& faulty) const {
  for (int process = 0; process < processes(); ++process) {
    for (const Way& way : ways_[process]) {
      const Edge& edge = *way.front();
      if (edge.source != state.discrete.locations[process]) continue;
      for (int select = 0; select <= (edge.selects ? 1 : 0); ++select) {
        Evaluation guard(network_, state.discrete.variables, select);
        if (!holds(edge.guard, state, guard) && !guard.invalid) continue;
        Evaluation channel(network_, state.discrete.variables, select);
        const std::size_t size = edge.channel == none ? 0 : network_.channels[edge.channel].priorities.size();
        const int element = size > 1 ? channel.index(edge.channel_index, static_cast<int>(size)) : 0;
        (guard.invalid || channel.invalid ? faulty : enabled)
            .push_back({process, &way, select, channel.invalid ? none : element});
      }
    }
  }
}

/// A guard is surely evaluated if committed locations let its edge move, and a receiver's only if it has a sender.
Invalid Rules::invalid_guards(const State& state, const Moves& enabled, const Moves& faulty) const {
  for (const Move& move : faulty) {
    const auto sends_to_it = [&](const Move& sender) {
      return sender.edge().sends && receives(move, sender) && respects_committed(state, {sender, move});
    };
    const bool starts = move.edge().channel == none || move.edge().sends;
    if (starts ? respects_committed(state, {move}) : std::ranges::any_of(enabled, sends_to_it)) return Invalid::surely;
  }
  return faulty.empty() ? Invalid::no : Invalid::perhaps;
}

bool Rules::receives(const Move& move, const Move& sender) {
  return move.process != sender.process && move.edge().channel == sender.edge().channel &&
         move.element == sender.element && !move.edge().sends;
}

/// The sets of edges that guards and channels let move together, each with the sender first.
std::vector<Rules::Moves> Rules::teams(const Moves& moves) const {
  std::vector<Moves> all;
  for (const Move& first : moves) {
    if (first.edge().channel == none) all.push_back({first});
    if (first.edge().channel == none || !first.edge().sends) continue;
    if (network_.channels[first.edge().channel].broadcast) {
      const std::vector<Moves> some = broadcasts(first, moves);
      all.insert(all.end(), some.begin(), some.end());
      continue;
    }
    for (const Move& second : moves) {
      if (receives(second, first)) all.push_back({first, second});
    }
  }
  return all;
}

/// Each process that can receive does so, by any one of its edges.
std::vector<Rules::Moves> Rules::broadcasts(const Move& sender, const Moves& moves) const {
  std::vector<Moves> all{{sender}};
  for (int process = 0; process < processes(); ++process) {
    std::vector<Moves> longer;
    for (const Move& move : moves) {
      if (move.process != process || !receives(move, sender)) continue;
      for (const Moves& team : all) longer.emplace_back(team).push_back(move);
    }
    if (!longer.empty()) all = longer;
  }
  return all;
}

bool Rules::respects_committed(const State& state, const Moves& team) const {
  if (std::ranges::any_of(team, [&](const Move& move) { return location(state, move.process).committed; })) return true;
  for (int process = 0; process < processes(); ++process) {
    if (location(state, process).committed) return false;
  }
  return true;
}

/// The channel's, then the highest of the processes'.
std::pair<int, int> Rules::priority(const Moves& team) const {
  const int channel = team[0].edge().channel;
  int highest = 0;
  for (const Move& move : team) highest = std::max(highest, network_.processes[move.process].priority);
  return {channel == none ? 0 : network_.channels[channel].priorities[team[0].element], highest};
}

Rules::Outcome Rules::take(State state, const Moves& team) const {
  const auto set_clock = [&](int clock, int value) {
    time_.note_assignment(value);
    time_.assign(state.clocks, clock, value);
  };
  for (const Move& move : team) {
    Evaluation evaluation(network_, state.discrete.variables, move.select);
    for (const Edge* edge : *move.way) evaluation.run(edge->updates, metas_, set_clock);
    if (evaluation.invalid) return {.invalid = Invalid::surely};
    state.discrete.variables = evaluation.values;
    state.discrete.locations[move.process] = static_cast<std::uint8_t>(move.way->back()->target);
  }
  for (int i = 0; i < max_variables; ++i) {
    if (metas_.transient[i]) state.discrete.variables[i] = 0;
  }
  return entering(state);
}

/// An action that is invalid leads nowhere, but it blocks those of lower priority.
void Rules::add_actions(const State& state, const std::vector<Moves>& candidates, Future& future) const {
  std::vector<std::pair<const Moves*, Outcome>> tried;
  std::pair highest{-100, 0};
  for (const Moves& team : candidates) {
    if (!respects_committed(state, team)) continue;
    const Outcome& outcome = tried.emplace_back(&team, take(state, team)).second;
    if (outcome.target || outcome.invalid == Invalid::surely) highest = std::max(highest, priority(team));
  }
  for (const auto& [team, outcome] : tried) {
    if (priority(*team) < highest) continue;
    future.invalid = std::max(future.invalid, outcome.invalid);
    if (!outcome.target) continue;
    Future::Action& action = future.actions.emplace_back(Future::Action{*outcome.target});
    for (const Move& move : *team) {
      const Edge* const first = network_.processes[move.process].edges.data();
      for (const Edge* edge : *move.way) action.edges.emplace_back(move.process, static_cast<int>(edge - first));
    }
  }
}

void Rules::add_delay(const State& state, const std::vector<Moves>& candidates, Future& future) const {
  ClockSet stopped;
  bool urgent = std::ranges::any_of(candidates, [&](const Moves& team) {
    return team[0].edge().channel != none && network_.channels[team[0].edge().channel].urgent;
  });
  for (int process = 0; process < processes(); ++process) {
    const Location& place = location(state, process);
    urgent = urgent || place.urgent || place.committed;
    for (const Rate& rate : place.rates) {
      if (!Evaluation(network_, state.discrete.variables).holds(rate.rate)) stopped.set(rate.clock);
    }
  }
  if (stopped.any() && !time_.has_stopwatches()) throw StoppedClock();
  if (urgent) return;
  const std::optional<Valuation> next = time_.later(state.clocks, stopped);
  future.cut = !next;
  if (next) future.later = entering({state.discrete, *next}).target;
}

}  // namespace lazyta::oracle
