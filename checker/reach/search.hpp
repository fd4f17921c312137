// The one search behind the three engines. It can be stopped and resumed with another goal, which is how queries share
// a graph.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "checker/graph/path.hpp"
#include "checker/reach/proof.hpp"
#include "checker/reach/worker.hpp"

namespace lazyta::checker {

class Search {
 public:
  Search(semantics::StateSpace space, const Strategy& strategy, Budget& budget);

  /// Explores until it finds the goal or a fault, or the graph is complete, or the first thread has made `visits` more.
  /// Only a search that has never had a `Goal::in_node` may go on with another goal.
  std::optional<Finding> run(const Goal& goal, std::uint64_t visits = std::uint64_t{1} << 62);
  /// Tests `Goal::in_state` on the states that earlier runs have reached.
  std::optional<Finding> find_among_reached(const Goal& goal);
  [[nodiscard]] bool complete() const;
  /// These two are of the first thread, and so go with the time that has passed.
  [[nodiscard]] Effort effort() const { return workers_[0]->effort(); }
  [[nodiscard]] std::uint64_t visits() const { return workers_[0]->visits(); }

  /// Visits every discrete state, on all threads at once, with the number of the thread. A visit returns true to end
  /// that thread's part. Gives the oldest state at which one did so or threw a Fault.
  std::optional<Finding> scan(const std::function<bool(semantics::State&, unsigned)>& visit);

  /// The finding's node and its ancestors, the initial one first.
  [[nodiscard]] std::vector<SymbolicId> nodes_towards(const Finding& finding) const;
  /// From the initial state to where the finding is.
  [[nodiscard]] Path path_to(const Finding& finding);
  /// After `path_to`, at the finding's node.
  [[nodiscard]] ZoneGraph& zone_graph() { return workers_[0]->zone_graph; }
  /// For a complete graph.
  [[nodiscard]] Proof proof();
  [[nodiscard]] const Store& store() const { return graph_.store; }

 private:
  void on_all_threads(const std::function<void(Worker&, unsigned)>& job);
  void work(Worker& worker, const Goal& goal, std::uint64_t most_visits);
  void review();
  bool wait_for_work(const Worker& worker);
  [[nodiscard]] std::optional<Finding> outcome() const;

  SimulationGraph graph_;
  std::vector<std::unique_ptr<Worker>> workers_;
  Steering steering_;
  bool started_ = false;
  alignas(64) std::atomic<bool> ended_ = false;  ///< All threads are to return.
  alignas(64) std::atomic<unsigned> busy_ = 0;
};

}  // namespace lazyta::checker
