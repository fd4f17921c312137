// A breadth-first search, which starts again whenever it meets a constant that its model of time was too coarse for.
#include "oracle/state_graph.hpp"

#include <algorithm>
#include <string_view>
#include <type_traits>
#include <unordered_map>

namespace lazyta::oracle {
namespace {

struct StateHash {
  static_assert(std::has_unique_object_representations_v<State>);
  std::size_t operator()(const State& state) const {
    return std::hash<std::string_view>()({reinterpret_cast<const char*>(&state), sizeof state});
  }
};

void gather(const Formula& formula, std::vector<Comparison>& all) {
  if (formula.kind == Formula::Kind::comparison) all.push_back(formula.comparison);
  for (const Formula& part : formula.parts) gather(part, all);
}

/// Most comparisons are constant, and knowing them beforehand saves most new starts.
void note_constants(const Network& network, Time& time) {
  const auto note = [&](const Condition& condition) {
    for (const Comparison& one : condition.comparisons) {
      if (!one.clock.is_constant() || !one.bound.is_constant() || (one.minus && !one.minus->is_constant())) continue;
      time.note_comparison(one.clock.constant, one.minus ? one.minus->constant : none, one.bound.constant);
    }
  };
  for (const Process& process : network.processes) {
    for (const Location& location : process.locations) note(location.invariant);
    for (const Edge& edge : process.edges) note(edge.guard);
  }
  time.has_grown();
}

/// A deadlock is a state with no action, now or after any permitted delay.
void mark_deadlocks(std::vector<StateGraph::Node>& nodes) {
  for (StateGraph::Node& node : nodes) node.deadlock = !node.can_act;
  for (bool changed = true; std::exchange(changed, false);) {
    for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
      if (!node->deadlock || node->later == none || nodes[node->later].deadlock) continue;
      node->deadlock = false;
      changed = true;
    }
  }
}

}  // namespace

StateGraph::StateGraph(const Network& network, const std::vector<Query>& queries, std::unique_ptr<Time> time,
                       std::size_t node_limit)
    : network_(network), time_(std::move(time)) {
  std::vector<Comparison> asked;
  for (const Query& query : queries) {
    gather(query.formula, asked);
    gather(query.consequence, asked);
  }
  note_constants(network, *time_);
  const Metas metas(network, queries);
  const Rules rules(network, metas, *time_);
  while (!explore(rules, asked, node_limit)) {
    nodes.clear();
    fired.clear();
  }
  mark_deadlocks(nodes);
}

/// False if the model of time has grown on the way.
bool StateGraph::explore(const Rules& rules, const std::vector<Comparison>& asked, std::size_t node_limit) {
  std::unordered_map<State, int, StateHash> numbers;
  std::set<Values> seen;
  const auto number_of = [&](const State& state) {
    const auto [entry, is_new] = numbers.try_emplace(state, static_cast<int>(nodes.size()));
    if (is_new) nodes.push_back({state});
    if (is_new && seen.insert(state.discrete.variables).second) {
      Evaluation evaluation(network_, state.discrete.variables);
      for (const Comparison& comparison : asked) (void)oracle::holds(comparison, state.clocks, evaluation, *time_);
    }
    return entry->second;
  };
  number_of(rules.initial_state());
  for (std::size_t done = 0; done < nodes.size() && nodes.size() <= node_limit; ++done) {
    Node node{nodes[done].state};
    const Future future = rules.future(node.state);
    node.invalid = future.invalid;
    node.invalid_guard = future.invalid_guard;
    node.can_act = future.invalid == Invalid::surely || !future.actions.empty();
    node.cut = future.cut;
    if (future.later) node.later = number_of(*future.later);
    for (const Future::Action& action : future.actions) {
      if (node.state.clocks.off_grid) break;
      node.after_action.push_back(number_of(action.target));
      fired.insert(action.edges.begin(), action.edges.end());
    }
    nodes[done] = std::move(node);
    if (time_->has_grown()) return false;
  }
  return true;
}

bool StateGraph::is_complete() const { return std::ranges::none_of(nodes, &Node::cut); }

int StateGraph::value(const Term& term, const Node& node) const {
  return Evaluation(network_, node.state.discrete.variables).value(term);
}

bool StateGraph::holds(const Formula& formula, const Node& node) const {
  const auto part_holds = [&](const Formula& part) { return holds(part, node); };
  switch (formula.kind) {
    case Formula::Kind::location: return node.state.discrete.locations[formula.process] == formula.location;
    case Formula::Kind::test: return value(formula.test, node) != 0;
    case Formula::Kind::comparison: {
      Evaluation evaluation(network_, node.state.discrete.variables);
      return oracle::holds(formula.comparison, node.state.clocks, evaluation, *time_);
    }
    case Formula::Kind::deadlock: return node.deadlock;
    case Formula::Kind::negation: return !part_holds(formula.parts[0]);
    case Formula::Kind::conjunction: return std::ranges::all_of(formula.parts, part_holds);
    case Formula::Kind::disjunction: return std::ranges::any_of(formula.parts, part_holds);
  }
  return false;
}

}  // namespace lazyta::oracle
