// What each edge of a network depends on and what it changes, for partial-order reduction. Two actions that run while
// no time passes commute if neither writes a resource that the other reads or writes.
//
// A *resource* is a variable, a clock, or the fact that a process is in a location. An edge from A to B reads and
// writes "in A" and writes "in B"; a self-loop only reads "in A". Besides its guard, channel and update, an edge reads
//  - its target's invariant, and each other process's invariant that it could break, with "in" that location;
//  - as a broadcast sender, what decides whether each receiver takes part.
// An internal or sending edge also depends on all that the edges of a higher priority read, since those can block it.
//
// A delay writes every clock. An edge *commutes with delays* if taking it earlier leaves each of them possible: it
// touches no clock, and neither its target nor a variable that it writes can bring in an invariant or urgency.
#pragma once

#include <vector>

#include "semantics/steps/footprints.hpp"
#include "semantics/steps/step.hpp"

namespace lazyta::semantics {

/// For two ascending lists.
[[nodiscard]] bool overlap(std::span<const std::uint32_t> first, std::span<const std::uint32_t> second);

class Dependencies {
 public:
  using Resource = std::uint32_t;
  using Resources = std::vector<Resource>;  ///< Ascending.
  using EdgeId = std::uint32_t;
  using Priority = std::pair<int, int>;  ///< Of the channel, then the highest of the processes.

  struct Edge {
    EdgeRef ref;
    std::uint32_t source = 0;
    std::uint32_t target = 0;
    frontend::Sync sync = frontend::Sync::none;
    std::vector<std::uint32_t> channels;  ///< That it may use.
    bool may_broadcast = false;
    bool is_urgent = false;
    bool from_committed = false;
    bool to_committed = false;
    bool leaves_committed_partner = false;  ///< It leaves a committed location that has an edge with a channel.
    bool commutes_with_delays = false;

    Resources reads;
    Resources writes;
    Priority least_priority;
    Resources read_by_higher;
    bool action_may_fault = false;  ///< In an update or an invariant.
    bool guard_may_fault = false;   ///< Or the channel.
    Resources guard_reads;          ///< Of the channel too.
    // A guard that may fault stays false only while all that is evaluated on the way stays as it is.
    std::vector<Resources> test_causes;  ///< By conjunct: it stays false while these stay as they are.
    Resources clock_cause;               ///< The same for a guard that the clocks do not satisfy.
  };

  /// Throws TooMuchWork. The network must have no rates and compare no clock differences. The edges of the `absent`
  /// processes are left out.
  Dependencies(const frontend::Network& network, Footprints& footprints, std::span<const std::uint32_t> absent = {});
  /// Whether a network is such.
  [[nodiscard]] static bool can_describe(const frontend::Network& network);

  [[nodiscard]] const std::vector<Edge>& edges() const { return edges_; }
  [[nodiscard]] EdgeId id_of(EdgeRef ref) const { return first_edge_[ref.process] + ref.edge; }
  [[nodiscard]] std::size_t resource_count() const { return network_.cells.size() + invariants_.size(); }
  [[nodiscard]] const Resources& clocks() const { return clocks_; }
  [[nodiscard]] Resource in(std::uint32_t process, std::uint32_t location) const {
    return first_location_[process] + location;
  }
  [[nodiscard]] const Resources& invariant_reads(std::uint32_t process, std::uint32_t location) const {
    return invariants_[in(process, location) - first_location_[0]].reads;
  }
  /// The edges with the other direction that may use the channel.
  [[nodiscard]] const std::vector<EdgeId>& partners(const Edge& edge, std::uint32_t channel) const {
    return (edge.sync == frontend::Sync::send ? receivers_ : senders_)[channel];
  }
  /// Whether two such edges can fire together. `committed` tells whether some process is in a committed location.
  [[nodiscard]] static bool may_pair(const Edge& first, const Edge& second, bool committed) {
    return first.ref.process != second.ref.process &&
           (!committed || first.from_committed || second.from_committed || first.may_broadcast);
  }
  /// At least the step's.
  [[nodiscard]] Priority priority_of(const Step& step) const;
  /// Whether taking `edge` first could take away a fault in the guard of `watcher`: by changing what that reads, or,
  /// among committed locations, whether it is evaluated at all.
  [[nodiscard]] bool may_hide_fault(const Edge& edge, const Edge& watcher) const;
  [[nodiscard]] Resources read_by(const frontend::Query& query, Footprints& footprints) const;

 private:
  void add_edge(EdgeRef ref, const Footprint& hooks, Footprints& footprints);
  void add_invariants(Footprints& footprints);
  void add_broadcasts(Footprints& footprints);
  void add_priorities(Footprints& footprints);
  void add_delays(Footprints& footprints);

  const frontend::Network& network_;
  std::vector<Edge> edges_;
  std::vector<EdgeId> first_edge_;        ///< By process.
  std::vector<Resource> first_location_;  ///< By process. The cells come first.
  std::vector<Footprint> invariants_;
  Resources clocks_;
  std::vector<std::vector<EdgeId>> senders_;  ///< By channel.
  std::vector<std::vector<EdgeId>> receivers_;
};

}  // namespace lazyta::semantics
