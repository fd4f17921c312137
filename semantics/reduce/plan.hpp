// The reductions of one search, put together. To take one out, delete its folder and its lines in plan.cpp.
#pragma once

#include <memory>
#include <optional>

#include "lazyta/reductions.hpp"
#include "semantics/reduce/order/order.hpp"
#include "semantics/reduce/slice/slice.hpp"
#include "semantics/reduce/symmetry/detection.hpp"
#include "semantics/reduce/symmetry/representatives.hpp"

namespace lazyta::semantics {

/// What a search is reduced for.
struct Purpose {
  std::vector<std::size_t> queries;  ///< It must keep the answers to all of these.
  Reductions allowed;
  Blocks blocks;          ///< These queries are symmetric under them.
  Irrelevant irrelevant;  ///< The search's program lacks the edges of these processes.
};

struct Plan {
  /// Those that have changed the search so far.
  [[nodiscard]] Reductions effects() const;

  Purpose purpose;
  Hiding hiding;  ///< With the meta variables that are no part of the state.
  std::optional<Resets> resets;
  std::shared_ptr<const Symmetry> symmetry;
  std::optional<Representatives> representatives;
  std::optional<StubbornSets> stubborn_sets;
  std::vector<Obstacle> obstacles;
};

/// Adds the plan's wrappers, which keep it alive.
void reduce(StateSpace& space, const std::shared_ptr<const Plan>& plan);
[[nodiscard]] inline StateSpace reduced(StateSpace space, const std::shared_ptr<const Plan>& plan) {
  reduce(space, plan);
  return space;
}

/// Keeps what is known of one network from query to query. An analysis that is too much work only costs its reduction.
class Planner {
 public:
  /// The network must outlive the planner and its plans.
  Planner(const frontend::Network& written, StopFlag stop) : written_(written), stop_(stop) {}

  [[nodiscard]] const SymmetryDetector::Found& symmetry_of(std::size_t query);
  /// Fills in what is irrelevant. `searched` may lack the code of idle meta variables.
  void add_slice(Purpose& purpose, const frontend::Network& searched, bool keeps_processes) const;
  /// For a space that has no reductions yet.
  [[nodiscard]] std::shared_ptr<const Plan> plan(Purpose purpose, const StateSpace& space);

 private:
  [[nodiscard]] std::vector<const frontend::Query*> queries_of(const Purpose& purpose) const;
  [[nodiscard]] Hiding hiding_for(const Purpose& purpose, const Program& program) const;
  void add_stubborn_sets(Plan& plan);

  const frontend::Network& written_;
  StopFlag stop_;
  std::optional<SymmetryDetector> detector_;
  std::map<std::vector<std::uint32_t>, std::shared_ptr<const Order>> orders_;  ///< By the absent processes.
};

}  // namespace lazyta::semantics
