// The right answer to every kind of query, read off a region graph.
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "oracle/network.hpp"
#include "oracle/searches.hpp"

namespace lazyta::oracle {

/// The constructor, `answer` and `least_time` throw TooLarge, and the constructor StoppedClock.
class Oracle {
 public:
  /// It answers `queries`, and others without larger constants.
  Oracle(Network network, const std::vector<Query>& queries, std::size_t node_limit = 100000);
  Oracle(const Oracle&) = delete;
  Oracle& operator=(const Oracle&) = delete;

  [[nodiscard]] Answer answer(const Query& query) const;
  /// For an E<> or A[] query with a witness: the fewest actions on one.
  [[nodiscard]] int fewest_steps(const Query& query) const;
  /// Likewise the least time, in halves: 2n if it is n, and 2n + 1 if it is just above n.
  [[nodiscard]] int least_time(const Query& query) const;
  /// For a liveness query: whether some witness passes the discrete states of `run` and then repeats those from
  /// `loop_start` on for ever. The last of them repeats that one.
  [[nodiscard]] bool has_lasso(const Query& query, const std::vector<Discrete>& run, std::size_t loop_start) const;
  [[nodiscard]] std::set<Discrete> discrete_states() const;
  [[nodiscard]] Discrete without_metas(Discrete state) const;
  /// E<> queries for some of the regions that are found last, and for near misses of them. A search that loses a few
  /// valuations fails on these much sooner than on random formulas.
  [[nodiscard]] std::vector<Query> probes(std::uint64_t seed) const;
  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] const StateGraph& graph() const { return graph_; }

 private:
  [[nodiscard]] StateGraph region_graph(const std::vector<Query>& queries, int watched) const;
  [[nodiscard]] std::string extremum(const Query& query) const;

  Network network_;
  std::size_t node_limit_;
  StateGraph graph_;
};

}  // namespace lazyta::oracle
