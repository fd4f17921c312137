// What only a region graph can tell: the exact values that a clock takes, optimal runs, and loops that can be repeated.
#include "oracle/oracle.hpp"

#include <algorithm>
#include <map>

#include "oracle/dice.hpp"
#include "oracle/region.hpp"

namespace lazyta::oracle {
namespace {

/// A set of natural numbers. After the listed ones, those from `period_start` on repeat.
struct Periodic {
  std::vector<bool> members;
  std::size_t period_start = 0;

  [[nodiscard]] bool repeats(bool member) const {
    return std::find(members.begin() + static_cast<int>(period_start), members.end(), member) != members.end();
  }
};

/// The values, in halves, that the watched clock has in the nodes of `goal`. Up to the ceiling a node shows the value.
/// Above it, the nodes for one value follow from those for the value before, so they repeat in the end.
Periodic clock_values(const StateGraph& graph, int clock, const NodeSet& goal) {
  const Successors successors = successors_of(graph);
  const auto showing = [&](int halves) {
    NodeSet set;
    for (const Node& node : graph.nodes) set.push_back(node.state.clocks.halves[clock] == halves);
    return set;
  };
  const int ceiling = 2 * graph.time().ceiling(clock);
  Periodic values;
  for (int halves = 0; halves < ceiling; ++halves) values.members.push_back(meet(showing(halves), goal));
  const std::array above{showing(ceiling + 1), showing(ceiling + 2)};
  std::map<NodeSet, std::size_t> seen;
  NodeSet layer = showing(ceiling);
  while (seen.try_emplace(layer, values.members.size()).second) {
    NodeSet entries(layer.size());
    for (std::size_t i = 0; i < layer.size(); ++i) {
      if (layer[i] && graph.nodes[i].later != none) entries[graph.nodes[i].later] = true;
    }
    const NodeSet& next = above[values.members.size() % 2];
    values.members.push_back(meet(layer, goal));
    layer = reached(successors, entries, next);
  }
  values.period_start = seen[layer];
  return values;
}

/// Sets of values. Those of a clock are in halves, as in a region.
class Description {
 public:
  explicit Description(bool in_halves) : in_halves_(in_halves) {}

  [[nodiscard]] std::string of(Query::Kind kind, const std::set<int>& values, bool unbounded) const {
    if (values.empty()) return "none";
    const int least = *values.begin();
    const int most = *values.rbegin();
    if (kind == Query::Kind::inf) return (!in_halves_ ? "" : open(least) ? ">" : ">=") + low(least);
    if (kind == Query::Kind::sup) {
      return unbounded ? "unbounded" : (!in_halves_ ? "" : open(most) ? "<" : "<=") + high(most);
    }
    std::string text;
    for (const int value : values) {
      if (value == least || !values.contains(value - 1)) {
        text.append(text.empty() ? "" : ",").append(open(value) ? "(" : "[").append(low(value)).append(",");
      }
      if (value == most || !values.contains(value + 1)) {
        text += unbounded && value == most ? "inf)" : high(value) + (open(value) ? ")" : "]");
      }
    }
    return text;
  }

 private:
  [[nodiscard]] bool open(int value) const { return in_halves_ && value % 2 != 0; }
  [[nodiscard]] std::string low(int value) const { return std::to_string(in_halves_ ? value >> 1 : value); }
  [[nodiscard]] std::string high(int value) const { return std::to_string(in_halves_ ? (value + 1) >> 1 : value); }

  bool in_halves_;
};

}  // namespace

Oracle::Oracle(Network network, const std::vector<Query>& queries, std::size_t node_limit)
    : network_(std::move(network)), node_limit_(node_limit), graph_(region_graph(queries, none)) {}

StateGraph Oracle::region_graph(const std::vector<Query>& queries, int watched) const {
  StateGraph graph(network_, queries, std::make_unique<Regions>(network_.clocks, watched), node_limit_);
  if (!graph.is_complete()) throw TooLarge();
  return graph;
}

Answer Oracle::answer(const Query& query) const {
  Answer right = verdict_in(graph_, query);
  if (!query.is_extremum()) return right;
  right.value = extremum(query);
  // A search may stop once it has found a value that nothing can improve on.
  const bool can_improve = query.kind == Query::Kind::bounds ||
                           (query.kind == Query::Kind::sup && query.measures_clock && right.value != "unbounded");
  right.must_fail = right.must_fail && (can_improve || right.value == "none");
  return right;
}

std::string Oracle::extremum(const Query& query) const {
  std::set<int> values;
  if (!query.measures_clock) {
    for (const Node& node : graph_.nodes) {
      if (graph_.holds(query.formula, node)) values.insert(node.state.discrete.variables[query.measured]);
    }
    return Description(false).of(query.kind, values, false);
  }
  const StateGraph graph = region_graph({query}, query.measured);
  std::map<int, NodeSet> goals_by_offset;
  for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
    if (!graph.holds(query.formula, graph.nodes[i])) continue;
    goals_by_offset.try_emplace(graph.value(query.offset, graph.nodes[i]), graph.nodes.size()).first->second[i] = true;
  }
  bool unbounded = false;
  for (const auto& [offset, goal] : goals_by_offset) {
    const Periodic found = clock_values(graph, query.measured, goal);
    if (query.kind == Query::Kind::bounds && found.repeats(true) && found.repeats(false)) return endless_intervals;
    unbounded = unbounded || found.repeats(true);
    for (std::size_t halves = 0; halves < found.members.size(); ++halves) {
      if (found.members[halves]) values.insert(static_cast<int>(halves) + 2 * offset);
    }
  }
  return Description(true).of(query.kind, values, unbounded);
}

int Oracle::fewest_steps(const Query& query) const { return distance_to(graph_, goal_of(graph_, query)); }

int Oracle::least_time(const Query& query) const {
  const StateGraph graph = region_graph({query}, network_.clocks);
  const std::vector<bool> times = clock_values(graph, network_.clocks, goal_of(graph, query)).members;
  const auto first = std::find(times.begin(), times.end(), true);
  return first == times.end() ? none : static_cast<int>(first - times.begin());
}

Discrete Oracle::without_metas(Discrete state) const {
  for (std::size_t i = 0; i < network_.variables.size(); ++i) {
    if (network_.variables[i].meta) state.variables[i] = 0;
  }
  return state;
}

bool Oracle::has_lasso(const Query& query, const std::vector<Discrete>& run, std::size_t loop_start) const {
  // The reachable part of the product of the graph and the positions in the run. Delays that change nothing are left
  // out, so every infinite path takes infinitely many actions.
  const PathSearch search(graph_, query);
  std::vector<std::pair<int, std::size_t>> pairs{{0, 0}};
  std::map<std::pair<int, std::size_t>, int> numbers{{pairs[0], 0}};
  Successors successors;
  NodeSet starts;
  NodeSet inside;
  while (successors.size() < pairs.size()) {
    const auto [node, position] = pairs[successors.size()];
    successors.emplace_back();
    starts.push_back(search.starts[node] && (query.kind == Query::Kind::leads_to || starts.empty()));
    inside.push_back(search.inside[node]);
    const auto link = [&](int next, std::size_t next_position) {
      if (without_metas(graph_.nodes[next].state.discrete) != without_metas(run[next_position])) return;
      const auto [entry, is_new] = numbers.try_emplace({next, next_position}, static_cast<int>(pairs.size()));
      if (is_new) pairs.push_back(entry->first);
      successors.back().push_back(entry->second);
    };
    if (const int later = graph_.nodes[node].later; later != none && later != node) link(later, position);
    for (const int next : graph_.nodes[node].after_action) {
      link(next, position + 2 == run.size() ? loop_start : position + 1);
    }
  }
  return meet(starts, staying(successors, inside, NodeSet(pairs.size())));
}

std::set<Discrete> Oracle::discrete_states() const {
  std::set<Discrete> states;
  for (const Node& node : graph_.nodes) states.insert(node.state.discrete);
  return states;
}

std::vector<Query> Oracle::probes(std::uint64_t seed) const {
  Dice dice(seed);
  std::vector<Query> queries;
  for (int count = 0; count < 4; ++count) {
    const State& state = graph_.nodes.rbegin()[dice.below(graph_.nodes.size() / 3 + 1)].state;
    std::vector<Formula>& parts = queries.emplace_back(Query{Query::Kind::possibly}).formula.parts;
    for (int process = 0; process < static_cast<int>(network_.processes.size()); ++process) {
      parts.push_back({Formula::Kind::location, {}, process, state.discrete.locations[process]});
    }
    const int missed = count % 2 == 1 ? dice.below(network_.clocks) : none;
    for (int x = 0; x < network_.clocks; ++x) {
      const int ceiling = graph_.time().ceiling(x);
      const int shift = x == missed ? dice.one_of({-2, -1, 1, 2}) : 0;
      const int halves = std::clamp(state.clocks.halves[x] + shift, 0, 2 * ceiling + 1);
      const auto compare = [&](Relation relation, int constant) {
        parts.push_back({.kind = Formula::Kind::comparison, .comparison = {{x}, relation, {constant}}});
      };
      const bool whole = halves % 2 == 0;
      if (dice.percent(65)) compare(whole ? Relation::greater_equal : Relation::greater, halves / 2);
      if (dice.percent(65) && halves <= 2 * ceiling) {
        compare(whole ? Relation::less_equal : Relation::less, (halves + 1) / 2);
      }
    }
  }
  return queries;
}

}  // namespace lazyta::oracle
