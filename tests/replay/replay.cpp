// Walks along a trace: each state, its delay and its action, and then the ending.
#include "replay/replay.hpp"

#include <algorithm>
#include <stdexcept>

#include "replay/moment.hpp"
#include "semantics/analysis/idle_metas.hpp"

namespace lazyta::replay {
namespace {

using Ending = Trace::Ending;
using Kind = frontend::Query::Kind;

struct Wrong : std::runtime_error {
  using std::runtime_error::runtime_error;
};

void require(bool condition, const char* otherwise) {
  if (!condition) throw Wrong(otherwise);
}

constexpr const char* wrong_variable = "a variable is not as stated";

class Replayer {
 public:
  Replayer(const frontend::Network& network, std::size_t query, const Trace& trace, bool compares_metas)
      : network_(network),
        query_(network.queries.at(query)),
        trace_(trace),
        unit_(2 * trace.ticks_per_unit),
        compares_metas_(compares_metas) {}

  std::string fault() {
    try {
      run();
    } catch (const Wrong& wrong) {
      return "state " + std::to_string(position_) + ": " + wrong.what();
    }
    return {};
  }

 private:
  void run() {
    require(!trace_.states.empty() && unit_ > 0, "the trace has no states or no unit of time");
    State state{frontend::Evaluator(network_).memory, {0}};
    for (const frontend::Named& clock : network_.clocks) state.clocks.push_back(clock.start * unit_);
    for (;; ++position_) {
      const Trace::State& shown = trace_.states[position_];
      Moment moment(network_, unit_, state);
      check_discrete(state, shown);
      check_clocks(state, shown.clocks);
      wait(moment, shown.delay);
      check_clocks(moment.state(), shown.clocks_after);
      check_zone(moment.state(), shown.zone);
      if (position_ + 1 == trace_.states.size()) {
        require(shown.edges.empty(), "the last state has edges");
        check_ending(moment);
        return;
      }
      state = act(moment, shown.edges);
    }
  }

  [[nodiscard]] bool is_meta(const frontend::Named& variable) const {
    return network_.cells[variable.cell].role == frontend::Cell::Role::meta;
  }

  void check_discrete(const State& state, const Trace::State& shown) const {
    require(
        std::equal(network_.processes.begin(), network_.processes.end(), shown.locations.begin(), shown.locations.end(),
                   [&](const frontend::Process& process, std::int64_t location) {
                     return state.memory[process.location_cell] == location;
                   }),
        "a location is not as stated");
    require(
        std::equal(network_.variables.begin(), network_.variables.end(), shown.variables.begin(), shown.variables.end(),
                   [&](const frontend::Named& variable, int value) {
                     return state.memory[variable.cell] == value || (!compares_metas_ && is_meta(variable));
                   }),
        wrong_variable);
  }

  static void check_clocks(const State& state, const std::vector<std::int64_t>& ticks) {
    require(std::equal(state.clocks.begin() + 1, state.clocks.end(), ticks.begin(), ticks.end(),
                       [](Time value, std::int64_t shown) { return value == 2 * shown; }),
            "a clock is not as stated");
  }

  void check_zone(const State& state, const std::vector<Trace::Constraint>& zone) const {
    std::vector<Time> clocks = state.clocks;
    clocks.push_back(elapsed_);
    for (const Trace::Constraint& bound : zone) {
      require(bound.left < clocks.size() && bound.right < clocks.size() &&
                  clocks[bound.left] - clocks[bound.right] + (bound.strict ? 1 : 0) <= bound.constant * unit_,
              "the clocks are outside the zone");
    }
  }

  [[nodiscard]] bool is_liveness() const {
    return query_.kind == Kind::potentially_always || query_.kind == Kind::eventually || query_.kind == Kind::leads_to;
  }

  /// Sees each moment of the run, for the sake of a liveness query.
  void observe(Moment& moment) {
    if (!is_liveness() || trace_.ending == Ending::invalid_evaluation) return;
    if (query_.kind != Kind::leads_to) {
      require(moment.holds(query_.formula) == (query_.kind == Kind::potentially_always),
              "the run leaves the states that it must stay in");
    } else if (moment.holds(query_.consequence)) {
      require(trace_.ending != Ending::loop || position_ <= trace_.loop_start, "the consequence holds in the loop");
      awaiting_ = false;
    } else {
      awaiting_ = awaiting_ || moment.holds(query_.formula);
    }
  }

  void wait(Moment& moment, std::int64_t ticks) {
    require(ticks >= 0, "the delay is negative");
    require(ticks == 0 || !moment.is_urgent(), "time passes in an urgent state");
    do {
      // The initial state is where every run starts, even if its invariant is invalid or false.
      require(moment.invariants_hold() || (position_ == 0 && ticks == 0), "the delay breaks an invariant");
      observe(moment);
    } while (moment.advance(2 * ticks));
    elapsed_ += 2 * ticks;
  }

  static Team team_of(const std::vector<Trace::Edge>& edges, const std::vector<Move>& moves) {
    Team team;
    for (auto first = edges.begin(); first != edges.end();) {
      const auto last =
          std::find_if(first, edges.end(), [&](const Trace::Edge& edge) { return edge.process != first->process; });
      const auto move = std::find_if(moves.begin(), moves.end(), [&](const Move& candidate) {
        return candidate.process == first->process &&
               std::equal(first, last, candidate.edge->parts.begin(), candidate.edge->parts.end(),
                          [](const Trace::Edge& edge, const frontend::Edge::Part& part) {
                            return edge.edge == part.edge && edge.select == part.select;
                          });
      });
      require(move != moves.end(), "an edge is not enabled");
      team.push_back(*move);
      first = last;
    }
    return team;
  }

  void check_partners(const Team& team, const std::vector<Move>& moves) const {
    require(!team.empty() && team[0].edge->sync != frontend::Sync::receive, "the action has no sender");
    std::vector<std::size_t> receivers;
    for (std::size_t i = 1; i < team.size(); ++i) {
      require(Moment::receives(team[i], team[0]), "an edge does not receive what is sent");
      receivers.push_back(team[i].process);
    }
    if (team[0].edge->sync == frontend::Sync::none) return;
    if (!network_.channels[team[0].channel].broadcast) {
      require(receivers.size() == 1, "a handshake needs one receiver");
      return;
    }
    std::vector<std::size_t> ready;
    for (const Move& move : moves) {
      if (Moment::receives(move, team[0])) ready.push_back(move.process);
    }
    ready.erase(std::unique(ready.begin(), ready.end()), ready.end());
    require(receivers == ready, "the receivers are not all the ready processes in order");
  }

  State act(Moment& moment, const std::vector<Trace::Edge>& edges) const {
    const std::vector<Move> moves = moment.moves();
    const Team team = team_of(edges, moves);
    check_partners(team, moves);
    require(moment.respects_committed(team), "a committed process must move first");
    require(!moment.is_blocked(team), "an action of higher priority is possible");
    const std::optional<State> target = moment.take(team);
    if (!target) throw Wrong("an update is invalid or breaks an invariant");
    return *target;
  }

  void check_ending(Moment& moment) {
    if (trace_.ending == Ending::invalid_evaluation) return check_invalid(moment);
    require(trace_.ending != Ending::deadlock || moment.is_deadlock(), "the last state is no deadlock");
    if (!is_liveness()) {
      require(trace_.ending == Ending::goal || trace_.ending == Ending::deadlock, "the ending does not suit the query");
      require(moment.holds(query_.formula) != (query_.kind == Kind::invariantly), "the last state is no goal");
      return;
    }
    require(trace_.ending != Ending::goal, "the ending does not suit the query");
    if (trace_.ending == Ending::loop) {
      check_loop();
    } else {
      const bool endless = wait_for_ever(moment);
      require(endless || trace_.ending == Ending::deadlock, "time cannot pass for ever");
    }
    require(query_.kind != Kind::leads_to || awaiting_, "no premise is left without its consequence");
  }

  /// Observes every permitted delay, and tells whether all are.
  bool wait_for_ever(Moment& moment) {
    if (moment.is_urgent()) return false;
    while (moment.advance()) {
      if (!moment.invariants_hold()) return false;
      observe(moment);
    }
    return true;
  }

  void check_loop() const {
    require(trace_.loop_start < position_, "the loop has no action");
    const Trace::State& first = trace_.states[trace_.loop_start];
    const Trace::State& last = trace_.states.back();
    bool closes = first.locations == last.locations;
    for (std::size_t i = 0; i < network_.variables.size(); ++i) {
      closes = closes && (is_meta(network_.variables[i]) || first.variables[i] == last.variables[i]);
    }
    require(closes, "the loop does not close");
  }

  void check_invalid(const Moment& last) const {
    Moment moment(network_, unit_, last.state());
    moment.invariants_hold();
    moment.holds(query_.consequence);
    if (moment.holds(query_.formula)) {
      for (const frontend::Measure& measure : query_.measures) moment.evaluate(measure.value);
    }
    moment.any_team([&](const Team& team) {
      moment.take(team);
      return moment.met_invalid();
    });
    require(moment.met_invalid(), "no evaluation is invalid");
  }

  const frontend::Network& network_;
  const frontend::Query& query_;
  const Trace& trace_;
  Time unit_;
  bool compares_metas_;
  Time elapsed_ = 0;
  std::size_t position_ = 0;
  bool awaiting_ = false;  ///< The premise of --> has held, and the consequence has not since.
};

}  // namespace

std::string fault_of(const frontend::Network& network, std::size_t query, const Trace& trace) {
  std::string fault = Replayer(network, query, trace, true).fault();
  const semantics::IdleMetas metas(network);
  const std::vector<frontend::Address> idle = metas.of(network.queries[query]);
  if (idle.empty() || fault.ends_with(wrong_variable)) return fault;
  // Meta variables that steer nothing may overflow. Their values are compared up to there, but the run counts without
  // them.
  const frontend::Network stripped = metas.without(idle);
  return Replayer(stripped, query, trace, false).fault();
}

}  // namespace lazyta::replay
