// The adaptive simulation graph of Herbreteau, Srivathsan and Walukiewicz: what all threads of a search share.
//
// When the search has ended, it has the paper's invariants I1 to I3, in this form:
//  - a covered node is inside aLU of an expanded node of its state, and has at least that node's bounds;
//  - for an expanded node, a step is disabled in all of aLU of its zone, or leads from there into aLU of a node;
//  - no node's bounds are above the static ones.
#pragma once

#include <atomic>

#include "checker/reach/steering.hpp"
#include "checker/reach/waiting.hpp"
#include "zones/lu_bounds.hpp"

namespace lazyta::checker {

struct SimulationGraph {
  SimulationGraph(semantics::StateSpace space, const Strategy& chosen, Budget& budget)
      : strategy(chosen),
        store(std::move(space), chosen.zones, budget, chosen.threads),
        waiting(store, strategy),
        depths(budget),
        record_ids(budget),
        bounds_records(budget),
        links(budget),
        has_covered(chosen.records_constraints()) {
    store.doubts.is_patient = chosen.is_patient;
    assert(chosen.engine == Engine::static_bounds ? !chosen.records_constraints()
                                                  : chosen.zones == Store::Zones::profiles);
  }

  [[nodiscard]] Node& node(NodeId id) const { return node_at(store, id); }
  [[nodiscard]] StateId state(NodeId id) const { return state_of(store, id); }
  [[nodiscard]] SymbolicId at(NodeId id) const { return {state(id), node(id).zone}; }
  [[nodiscard]] bool by_depth() const { return strategy.priority == Strategy::Priority::fewest_steps; }
  /// It is known only in a search for the fewest steps.
  [[nodiscard]] std::uint32_t depth(NodeId id) const { return by_depth() ? depths[id] : 0; }
  [[nodiscard]] Link& link(LinkId id) const { return *links.at<Link>(id); }
  [[nodiscard]] BoundsRecord& record(NodeId owner) const {
    assert(node(owner).has_record);
    return *bounds_records.at<BoundsRecord>(record_ids[owner]);
  }
  /// `shape` is that of the node's zone.
  [[nodiscard]] zones::LuBounds bounds(NodeId owner, const zones::Matrix& shape) const {
    return record(owner).bounds(shape);
  }

  const Strategy strategy;
  Store store;
  Waiting waiting;
  Column<NodeId, std::uint32_t> depths;
  Column<NodeId, BoundsId> record_ids;
  Arena<BoundsId> bounds_records;
  Arena<LinkId> links;
  Course course;  ///< It changes only while no thread runs.
  /// Some node has been covered. Until then the graph is complete under the static bounds, and the nodes' own need not
  /// be up to date.
  std::atomic<bool> has_covered;
};

}  // namespace lazyta::checker
