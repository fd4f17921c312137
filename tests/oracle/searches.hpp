// Searches in a graph of states: for the nodes of a goal, and for maximal paths.
#pragma once

#include <string>
#include <vector>

#include "oracle/state_graph.hpp"

namespace lazyta::oracle {

using Node = StateGraph::Node;
using NodeSet = std::vector<bool>;
using Successors = std::vector<std::vector<int>>;

[[nodiscard]] NodeSet where(const StateGraph& graph, const Formula& formula, bool truth = true);
/// For E<>, A[] and the extrema.
[[nodiscard]] NodeSet goal_of(const StateGraph& graph, const Query& query);
[[nodiscard]] bool meet(const NodeSet& some, const NodeSet& others);
[[nodiscard]] Successors successors_of(const StateGraph& graph);
/// The nodes from which a path stays `inside` for ever, or until a node of `ends`.
[[nodiscard]] NodeSet staying(const Successors& successors, NodeSet inside, const NodeSet& ends);
/// The nodes that paths from `starts` reach without leaving `inside`.
[[nodiscard]] NodeSet reached(const Successors& successors, const NodeSet& starts, const NodeSet& inside);
/// The fewest actions that lead to a node of `goal`, or `none`.
[[nodiscard]] int distance_to(const StateGraph& graph, const NodeSet& goal, bool waits_at_invalid_guards = true);

/// Every liveness query is decided by a maximal path from one of `starts` that stays `inside`.
struct PathSearch {
  PathSearch(const StateGraph& graph, const Query& query);
  NodeSet starts;
  NodeSet inside;
};

/// What holds on the runs without an invalid evaluation.
struct Answer {
  bool satisfied = true;
  bool has_witness = false;  ///< One run decides the query.
  bool may_fail = false;     ///< A search may meet an invalid evaluation.
  bool must_fail = false;    ///< No search can decide the query without meeting one.
  bool goal_first = false;   ///< The goal of an E<> or A[] query is fewer steps away than any invalid evaluation.
  bool open = false;         ///< Whether a state is a deadlock depends on an evaluation that is only perhaps made.
  /// For sup, inf and bounds, in the form of `Result::values`; or "none" if no state matches, or `endless_intervals`.
  std::string value;
};
inline constexpr const char* endless_intervals = "infinitely many intervals";

/// All but the value of an extremum, which counts as if it needed the whole graph.
[[nodiscard]] Answer verdict_in(const StateGraph& graph, const Query& query);

}  // namespace lazyta::oracle
