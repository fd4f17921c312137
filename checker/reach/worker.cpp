#include "checker/reach/worker.hpp"

#include <cstring>

namespace lazyta::checker {

Worker::Worker(SimulationGraph& graph, unsigned lane)
    : zone_graph(graph.store, lane),
      graph_(graph),
      store_(graph.store),
      strategy_(graph.strategy),
      lane_(lane),
      passed_(graph, zone_graph, lane),
      predecessor_(store_.space.bounds.dimension()),
      predecessor_bounds_(predecessor_, store_.space.bounds.dimension()),
      target_bounds_(store_.space.bounds.dimension()),
      renamed_bounds_(store_.space.bounds.dimension()) {
  zone_graph.state.machine.limit_rounds(strategy_.most_rounds);
  zone_graph.fresh_state().machine.limit_rounds(strategy_.most_rounds);
  zone_graph.state.relied_on = strategy_.used_constraints;
  zone_graph.bounds.taken_origins = strategy_.used_constraints;
  predecessor_bounds_.taken_origins = strategy_.used_constraints;
}

void Worker::start(const Goal& goal) {
  try {
    insert({zone_graph.initial()}, goal);
  } catch (const Fault& fault) {
    model_fault = {.fault = fault};
  }
}

bool Worker::has_own_work() const { return expanding_ != NodeId::none || !unlinked_.empty() || must_propagate(); }

/// Expanding a node twice does no harm, since the second time finds its successors stored.
bool Worker::advance(const Goal& goal) {
  store_.budget.check();
  if (expanding_ != NodeId::none) {
    expand(expanding_, goal, Expansion::first);
  } else if (!unlinked_.empty()) {
    const NodeId id = unlinked_.front();
    unlinked_.pop_front();
    expand(id, goal, Expansion::again_for_links);
  } else if (!explore(goal)) {
    return false;
  }
  expanding_ = NodeId::none;
  return true;
}

Effort Worker::effort() {
  const semantics::Product& product = store_.space.product;
  const auto steps = static_cast<std::uint64_t>(passed_.credit.steps);
  const std::uint64_t rounds = zone_graph.state.machine.rounds_run() + zone_graph.fresh_state().machine.rounds_run();
  const Work listing = work_of_listing(product, visits(), steps, rounds) + zone_graph.next_state().work();

  // A DBM is closed again after each step, and a delay with stopped clocks is not vectorised.
  const std::uint64_t passes = store_.kind == Store::Zones::extrapolated_dbms ? 1 + store_.space.bounds.dimension() / 8
                               : product.program.has_stopwatches              ? 4
                                                                              : 1;
  const Work one_zone = tuning::work_for_zone + passes * zone_bytes_ / (steps + 1) / tuning::bytes_for_work;
  const Work zones = (steps + passed_.credit.links) * one_zone + passed_.comparisons * tuning::work_for_comparison;

  const std::size_t bytes = zone_graph.bytes_stored() + passed_.bytes();
  const Work one_node = tuning::work_for_node + tuning::work_for_process * product.program.processes.size();
  return {listing + zones + passed_.additions * one_node + (bytes + passed_.forgotten_bytes) / tuning::bytes_for_work,
          bytes};
}

void Worker::begin_bounds() {
  passed_.for_each_own_node([&](NodeId id) {
    if (graph_.node(id).status == Node::Status::expanded) unlinked_.push_back(id);
  });
}

void Worker::forget_bounds() {
  const Reporting reporting(store_.budget, zone_graph.progress);
  unlinked_.clear();
  passed_.forget_bounds();
}

void Worker::count_visit() {
  ++zone_graph.progress.visited;
  ++(graph_.waiting.is_breadth_first() ? passed_.breadth_first : passed_.by_ranks).visits;
  if (visits() % tuning::visits_between_reports == 0) store_.budget.report(zone_graph.progress);
}

/// Whether a set is looked for depends on how the search has gone, so the node remembers it. The set itself depends
/// only on the node, and a second expansion or a certificate finds it again.
const semantics::StubbornSet* Worker::choose_steps(NodeId id, Expansion expansion) {
  Node& node = graph_.node(id);
  if (expansion == Expansion::again_for_links) {
    const bool was_reduced = [&] {
      const auto lock = store_.lock(graph_.state(id));
      return node.reduced;
    }();
    return was_reduced ? zone_graph.stubborn_set(true) : nullptr;
  }
  const semantics::StubbornSet* const set = zone_graph.stubborn_set(false);
  const auto lock = store_.lock(graph_.state(id));
  node.reduced = set != nullptr;
  return set;
}

/// Returns whether the goal wants the node's successors.
bool Worker::show_node(NodeId id, const Goal& goal) {
  if (!goal.in_node) return true;
  Finding here{id};
  Goal::Then then = Goal::Then::stop;
  try {
    then = goal.in_node(zone_graph, graph_.depth(id), here);
  } catch (const Fault& fault) {
    here.fault = fault;
    if (strategy_.skips_faults) then = Goal::Then::expand;
  }
  if (then == Goal::Then::stop) finding = std::move(here);
  return then == Goal::Then::expand;
}

void Worker::show_fresh_state(NodeId id, const Goal& goal) {
  if (!goal.in_state || finding) return;
  try {
    if (semantics::holds(*goal.in_state, zone_graph.fresh_state())) finding = {id};
  } catch (const Fault& fault) {
    finding = {id, {}, fault};
  }
}

/// For the node that the zone graph is at, under its lock: a copy of its bounds, which the rules raise from now on.
zones::LuBounds Worker::start_bounds(NodeId id) {
  const SymbolicState& source = zone_graph.source;
  const std::size_t size = zones::LuBounds::bytes(source.zone);
  if (own_bounds_.size() < size) own_bounds_.resize(size);
  zones::LuBounds bounds(own_bounds_.data(), source.zone);
  const Node& node = graph_.node(id);
  if (node.has_record) {
    std::memcpy(bounds.data(), graph_.bounds(id, source.zone).data(), size);
  } else {
    bounds.clear();
  }
  if (node.saturated) {
    bounds.set(source.clocks.rows, source.clocks.columns);
  } else {
    zone_graph.bounds.start(strategy_.engine, bounds);
  }
  return bounds;
}

/// A raise needs the node's invariant, and should not have to run the model's code for it.
void Worker::prepare_for_raises(NodeId id) {
  const ListId invariant = store_.intern_list(zone_graph.source.invariant, zone_graph.allocators);
  const auto lock = store_.lock(graph_.state(id));
  passed_.record_of(id, zone_graph.source.zone).invariant = invariant;
}

}  // namespace lazyta::checker
