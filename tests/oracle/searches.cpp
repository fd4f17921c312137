#include "oracle/searches.hpp"

#include <algorithm>
#include <deque>

namespace lazyta::oracle {

NodeSet where(const StateGraph& graph, const Formula& formula, bool truth) {
  NodeSet set;
  for (const Node& node : graph.nodes) set.push_back(graph.holds(formula, node) == truth);
  return set;
}

bool meet(const NodeSet& some, const NodeSet& others) {
  for (std::size_t i = 0; i < some.size(); ++i) {
    if (some[i] && others[i]) return true;
  }
  return false;
}

Successors successors_of(const StateGraph& graph) {
  Successors all;
  for (const Node& node : graph.nodes) {
    all.push_back(node.after_action);
    if (node.later != none) all.back().push_back(node.later);
  }
  return all;
}

NodeSet staying(const Successors& successors, NodeSet inside, const NodeSet& ends) {
  for (bool changed = true; std::exchange(changed, false);) {
    for (std::size_t i = successors.size(); i-- > 0;) {
      if (!inside[i] || ends[i]) continue;
      if (std::any_of(successors[i].begin(), successors[i].end(), [&](int next) { return inside[next]; })) continue;
      inside[i] = false;
      changed = true;
    }
  }
  return inside;
}

NodeSet reached(const Successors& successors, const NodeSet& starts, const NodeSet& inside) {
  NodeSet seen(starts.size());
  std::vector<int> stack;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    if (starts[i]) stack.push_back(static_cast<int>(i));
  }
  while (!stack.empty()) {
    const int node = stack.back();
    stack.pop_back();
    if (seen[node] || !inside[node]) continue;
    seen[node] = true;
    stack.insert(stack.end(), successors[node].begin(), successors[node].end());
  }
  return seen;
}

NodeSet goal_of(const StateGraph& graph, const Query& query) {
  return where(graph, query.formula, query.kind != Query::Kind::invariantly);
}

int distance_to(const StateGraph& graph, const NodeSet& goal, bool waits_at_invalid_guards) {
  NodeSet seen(goal.size());
  for (std::deque<std::pair<int, int>> queue{{0, 0}}; !queue.empty();) {
    const auto [node, steps] = queue.front();
    queue.pop_front();
    if (goal[node]) return steps;
    if (seen[node]) continue;
    seen[node] = true;
    if (graph.nodes[node].later != none && (waits_at_invalid_guards || !graph.nodes[node].invalid_guard))
      queue.emplace_front(graph.nodes[node].later, steps);
    for (const int next : graph.nodes[node].after_action) queue.emplace_back(next, steps + 1);
  }
  return none;
}

PathSearch::PathSearch(const StateGraph& graph, const Query& query) {
  if (query.kind == Query::Kind::leads_to) {
    starts = where(graph, query.formula);
    inside = where(graph, query.consequence, false);
  } else {
    starts.resize(graph.nodes.size());
    starts[0] = true;
    inside = where(graph, query.formula, query.kind == Query::Kind::potentially_always);
  }
}

Answer verdict_in(const StateGraph& graph, const Query& query) {
  using enum Query::Kind;
  const NodeSet all(graph.nodes.size(), true);
  NodeSet suspect;
  NodeSet invalid;
  NodeSet ends;
  Answer right;
  for (const Node& node : graph.nodes) {
    suspect.push_back(node.invalid != Invalid::no);
    invalid.push_back(node.invalid == Invalid::surely);
    ends.push_back(node.later == none && !node.can_act && !node.cut);
    right.open = right.open || (node.invalid == Invalid::perhaps && node.deadlock && query.mentions_deadlock());
  }
  right.may_fail = meet(suspect, all);
  NodeSet searched = all;
  if (query.is_reachability()) {
    const NodeSet goal = goal_of(graph, query);
    right.has_witness = meet(goal, all);
    // The step out of a suspect node is the invalid one, so it counts. But `deadlock` takes that step to be decided.
    // Whether time may pass where an urgent channel has no value is not known.
    const int distance = distance_to(graph, goal, false);
    const int steps_needed = distance + (query.mentions_deadlock() ? 1 : 0);
    right.goal_first = distance != none && right.may_fail && steps_needed <= distance_to(graph, suspect);
  } else if (!query.is_extremum()) {
    // A delay without end is a loop.
    const PathSearch search(graph, query);
    const Successors successors = successors_of(graph);
    right.has_witness = meet(search.starts, staying(successors, search.inside, ends));
    if (query.kind != leads_to) searched = reached(successors, search.starts, search.inside);
  }
  right.satisfied = right.has_witness == (query.kind == possibly || query.kind == potentially_always);
  right.must_fail = !right.has_witness && meet(invalid, searched);
  return right;
}

}  // namespace lazyta::oracle
