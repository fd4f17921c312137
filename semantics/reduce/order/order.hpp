// Stubborn sets, after Larsen, Mikučionis, Muñiz and Srba (ATVA 2020).
// docs/reductions.md has the conditions and the proof.
//
// While no time can pass, clocks are just variables, and independent actions commute. A node then follows only the
// steps that start with some *held* edges. They are chosen so that nothing which can happen without them lets time
// pass, or touches what they touch. One of those steps, the *key*, is enabled for every valuation of the node.
// Where time can pass, delays count among what can happen, so only edges that commute with them can be held.
#pragma once

#include <memory>

#include "semantics/code/state.hpp"
#include "semantics/reduce/effect_flag.hpp"
#include "semantics/reduce/next_state.hpp"
#include "semantics/reduce/order/progress.hpp"

namespace lazyta::semantics {

/// What is known of a network before the search. All threads share it.
struct Order {
  using EdgeId = Dependencies::EdgeId;
  using Edges = std::vector<EdgeId>;

  /// Whether stubborn sets keep the query's answer.
  [[nodiscard]] static bool keeps(const frontend::Query& query);

  /// `written` must be one that `Dependencies::can_describe`, and outlive this. Throws TooMuchWork.
  Order(const frontend::Network& written, std::span<const std::uint32_t> absent, StopFlag stop);

  const frontend::Network& network;
  Dependencies dependencies;
  Numbering numbering;

  std::vector<Edges> readers;  ///< By resource, like the next two.
  std::vector<Edges> writers;
  std::vector<Edges> moves;                 ///< For "in A": the edges from A to another location.
  std::vector<std::vector<bool>> leads_to;  ///< For "in A": by location, whether the process has a path there.
  Edges into_committed;
  Edges with_risky_action;  ///< It may have a fault.
  Edges with_risky_guard;
  std::vector<Edges> watchers;  ///< By edge: those with a risky guard whose fault it may hide.

 private:
  Order(const frontend::Network& written, std::span<const std::uint32_t> absent, Footprints&& footprints);
  void add_paths(std::uint32_t process, Footprints& footprints);
};

/// The same for one search.
struct StubbornSets {
  /// Throws TooMuchWork.
  StubbornSets(std::shared_ptr<const Order> of_network, std::span<const frontend::Query* const> queries, StopFlag stop);

  /// This must outlive the wrapper.
  [[nodiscard]] std::unique_ptr<NextState> wrap(std::unique_ptr<NextState> inner, State& current) const;

  std::shared_ptr<const Order> order;
  Dependencies::Resources observed;  ///< By the queries.
  bool observes_deadlock = false;
  EffectFlag has_left_out_steps;
};

}  // namespace lazyta::semantics
