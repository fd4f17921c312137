// Guards, invariants, urgency, actions and deadlock, for one exact valuation.
#include "replay/moment.hpp"

#include <algorithm>

namespace lazyta::replay {

using frontend::ExprId;
using frontend::no_expr;
using frontend::Op;
using frontend::Sync;

Moment::Moment(const frontend::Network& network, Time unit, const State& state)
    : network_(network), evaluator_(network), unit_(unit), now_{state, std::vector<int>(state.clocks.size(), 1)} {
  now_.slopes[0] = 0;
  for (const frontend::Process& process : network.processes) {
    for (const frontend::Rate& rate : process.locations[state.memory[process.location_cell]].rates) {
      if (!applies(rate.when, state)) continue;
      if (value(rate.rate, state) == 0) now_.slopes[value(rate.clock, state).value_or(0)] = 0;
    }
  }
}

bool Moment::advance(Time end) {
  const Time step = std::min(delay_ % 2 == 0 ? 1 : stable_for_, end - delay_);
  if (step == 0 || delay_ + step == never) return false;
  for (std::size_t x = 0; x < now_.slopes.size(); ++x) now_.state.clocks[x] += now_.slopes[x] * step;
  delay_ += step;
  stable_for_ = never;
  return true;
}

std::optional<std::int32_t> Moment::value(ExprId expression, const State& state) {
  if (network_[expression].op == Op::constant) return network_[expression].value;
  evaluator_.memory = state.memory;
  evaluator_.clock_assignments.clear();
  try {
    return evaluator_.evaluate(expression);
  } catch (const frontend::EvaluationFault& fault) {
    if (fault.kind == frontend::EvaluationFault::Kind::invalid) ++invalid_count_;
    return std::nullopt;
  }
}

bool Moment::applies(ExprId when, const State& state) { return when == no_expr || value(when, state).value_or(0) != 0; }

bool Moment::holds(const frontend::ClockComparison& comparison, const Sliding& at) {
  const std::optional left = value(comparison.left, at.state);
  const std::optional right = comparison.right == no_expr ? 0 : value(comparison.right, at.state);
  const std::optional bound = value(comparison.bound, at.state);
  if (!left || !right || !bound) return false;
  const Time slack = *bound * unit_ - (at.state.clocks[*left] - at.state.clocks[*right]);
  const Time until_equal = slack * (at.slopes[*left] - at.slopes[*right]);
  if (until_equal > 0) stable_for_ = std::min(stable_for_, until_equal);
  if (slack == 0) return comparison.relation == Op::less_equal || comparison.relation == Op::greater_equal;
  return (slack > 0) == (comparison.relation == Op::less || comparison.relation == Op::less_equal);
}

bool Moment::holds(const frontend::Conjunction& conjunction, const Sliding& at) {
  return std::all_of(conjunction.begin(), conjunction.end(), [&](const frontend::Conjunct& conjunct) {
    if (!applies(conjunct.when, at.state)) return true;
    return conjunct.test == no_expr ? holds(conjunct.comparison, at) : applies(conjunct.test, at.state);
  });
}

bool Moment::holds(const frontend::Formula& formula) {
  using Kind = frontend::Formula::Kind;
  const auto part_holds = [&](const frontend::Formula& part) { return holds(part); };
  switch (formula.kind) {
    case Kind::test: return applies(formula.test, now_.state);
    case Kind::comparison: return holds(formula.comparison, now_);
    case Kind::deadlock: return is_deadlock();
    case Kind::negation: return !holds(formula.parts[0]);
    case Kind::conjunction: return std::all_of(formula.parts.begin(), formula.parts.end(), part_holds);
    case Kind::disjunction: return std::any_of(formula.parts.begin(), formula.parts.end(), part_holds);
  }
  return false;
}

/// One that is false does not hide one that is invalid, since their order is open.
bool Moment::invariants_hold(const Sliding& at) {
  bool all = true;
  for (const frontend::Process& process : network_.processes) {
    all = holds(process.locations[at.state.memory[process.location_cell]].invariant, at) && all;
  }
  return all;
}

const frontend::Template::Location& Moment::place(std::size_t process) const {
  const frontend::Process& instance = network_.processes[process];
  return network_.template_of(instance).locations[now_.state.memory[instance.location_cell]];
}

bool Moment::is_urgent() {
  for (std::size_t process = 0; process < network_.processes.size(); ++process) {
    if (place(process).urgent || place(process).committed) return true;
  }
  return any_team([&](const Team& team) { return team[0].channel >= 0 && network_.channels[team[0].channel].urgent; });
}

std::vector<Move> Moment::moves() {
  std::vector<Move> all;
  faulty_.clear();
  for (std::size_t number = 0; number < network_.processes.size(); ++number) {
    const frontend::Process& process = network_.processes[number];
    for (const frontend::Edge& edge : process.edges) {
      if (static_cast<std::int32_t>(edge.source) != now_.state.memory[process.location_cell]) continue;
      const std::size_t invalid_before = invalid_count_;
      if (!holds(edge.guard, now_) && invalid_count_ == invalid_before) continue;
      const std::optional channel = edge.sync == Sync::none ? -1 : value(edge.channel, now_.state);
      if (invalid_count_ != invalid_before) {
        faulty_.push_back({number, &edge, channel.value_or(-1)});
      } else if (channel) {
        all.push_back({number, &edge, *channel});
      }
    }
  }
  return all;
}

bool Moment::receives(const Move& move, const Move& sender) {
  return move.edge->sync == Sync::receive && move.channel == sender.channel && move.process != sender.process;
}

bool Moment::respects_committed(const Team& team) const {
  if (std::any_of(team.begin(), team.end(), [&](const Move& move) { return place(move.process).committed; })) {
    return true;
  }
  for (std::size_t process = 0; process < network_.processes.size(); ++process) {
    if (place(process).committed) return false;
  }
  return true;
}

bool Moment::any_broadcast(Team& team, const std::vector<Move>& receivers, std::size_t next,
                           const std::function<bool(const Team&)>& accept) {
  if (next == receivers.size()) return accept(team);
  std::size_t end = next;
  while (end < receivers.size() && receivers[end].process == receivers[next].process) ++end;
  for (std::size_t choice = next; choice < end; ++choice) {
    team.push_back(receivers[choice]);
    if (any_broadcast(team, receivers, end, accept)) return true;
    team.pop_back();
  }
  return false;
}

bool Moment::any_team(const std::function<bool(const Team&)>& accept) {
  const auto permitted = [&](const Team& team) { return respects_committed(team) && accept(team); };
  const std::vector<Move> all = moves();
  return std::any_of(all.begin(), all.end(), [&](const Move& first) {
    Team team{first};
    if (first.edge->sync != Sync::send) return first.edge->sync == Sync::none && permitted(team);
    std::vector<Move> receivers = all;
    std::erase_if(receivers, [&](const Move& move) { return !receives(move, first); });
    if (network_.channels[first.channel].broadcast) return any_broadcast(team, receivers, 0, permitted);
    return std::any_of(receivers.begin(), receivers.end(), [&](const Move& move) { return permitted({first, move}); });
  });
}

bool Moment::run(ExprId update, Sliding& at) {
  if (update == no_expr || network_[update].op == Op::constant) return true;
  if (!value(update, at.state)) return false;
  at.state.memory = evaluator_.memory;
  for (const auto& [clock, assigned] : evaluator_.clock_assignments) {
    at.state.clocks[clock] = assigned * unit_;
    at.slopes[clock] = 0;
  }
  return true;
}

std::optional<State> Moment::take(const Team& team) {
  Sliding next = now_;
  if (!run(network_.before_update, next)) return std::nullopt;
  for (const Move& move : team) {
    if (!run(move.edge->update, next)) return std::nullopt;
  }
  for (const Move& move : team) {
    next.state.memory[network_.processes[move.process].location_cell] = static_cast<std::int32_t>(move.edge->target);
  }
  if (!run(network_.after_update, next) || !invariants_hold(next)) return std::nullopt;
  return next.state;
}

std::pair<int, int> Moment::priority(const Team& team) const {
  int highest = std::numeric_limits<int>::min();
  for (const Move& move : team) highest = std::max(highest, network_.processes[move.process].priority);
  return {team[0].channel < 0 ? 0 : network_.channels[team[0].channel].priority, highest};
}

bool Moment::is_blocked(const Team& team) {
  return any_team([&](const Team& other) { return priority(other) > priority(team) && take(other); });
}

/// An action with an invalid guard or update counts: it ends the verification, which is no deadlock.
bool Moment::can_act() {
  const bool acts = any_team([&](const Team& team) {
    const std::size_t invalid_before = invalid_count_;
    return take(team) || invalid_count_ != invalid_before;
  });
  if (acts) return true;
  const std::vector<Move> enabled = moves();
  return std::any_of(faulty_.begin(), faulty_.end(), [&](const Move& move) {
    if (move.edge->sync != Sync::receive) return respects_committed({move});
    return std::any_of(enabled.begin(), enabled.end(), [&](const Move& sender) {
      return sender.edge->sync == Sync::send && receives(move, sender) && respects_committed({sender, move});
    });
  });
}

bool Moment::is_deadlock() {
  if (can_act()) return false;
  if (is_urgent()) return true;
  invariants_hold();  // The answer is stable only while the invariants are.
  for (Moment later = *this; later.advance() && later.invariants_hold();) {
    if (later.can_act()) return false;
  }
  return true;
}

}  // namespace lazyta::replay
