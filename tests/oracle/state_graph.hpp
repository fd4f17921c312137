// The reachable states of a small network, one node for each region or each moment of a grid. It is slow and plain on
// purpose.
#pragma once

#include <cstddef>
#include <memory>
#include <set>
#include <utility>
#include <vector>

#include "oracle/rules.hpp"

namespace lazyta::oracle {

class StateGraph {
 public:
  struct Node {
    State state;
    int later = none;  ///< Where a delay leads first, if one is permitted.
    std::vector<int> after_action;
    Invalid invalid = Invalid::no;
    bool invalid_guard = false;
    bool can_act = false;  ///< Also by an action that is surely invalid, or that is not followed.
    bool deadlock = false;
    bool cut = true;  ///< Not all of its successors are known.
  };

  /// It stops at about `node_limit` nodes, and is fine enough for `queries`. The network must outlive it. Throws
  /// TooLarge and StoppedClock.
  StateGraph(const Network& network, const std::vector<Query>& queries, std::unique_ptr<Time> time,
             std::size_t node_limit);

  /// `deadlock` has its true value only if the graph `is_complete`.
  [[nodiscard]] bool holds(const Formula& formula, const Node& node) const;
  [[nodiscard]] int value(const Term& term, const Node& node) const;
  [[nodiscard]] bool is_complete() const;
  [[nodiscard]] const Time& time() const { return *time_; }

  std::vector<Node> nodes;              ///< In breadth-first order, from the initial state.
  std::set<std::pair<int, int>> fired;  ///< The process and the position of each edge that some action takes.

 private:
  bool explore(const Rules& rules, const std::vector<Comparison>& asked, std::size_t node_limit);

  const Network& network_;
  std::unique_ptr<Time> time_;
};

}  // namespace lazyta::oracle
