#include "checker/reach/search.hpp"

#include <algorithm>
#include <chrono>
#include <exception>
#include <limits>
#include <map>
#include <thread>

#include "zones/profile.hpp"

namespace lazyta::checker {
namespace {

/// If no node was ever covered, the graph rests on the static bounds, and the nodes' own may be out of date.
ProofNode proof_node(const SimulationGraph& graph, const Node& node, ZoneGraph& zone_graph) {
  const StateClocks clocks = graph.store.clocks(node.at.state);
  const zones::Matrix zone = graph.store.zone(node.at.zone, clocks);
  ProofNode shown{graph.store.words(node.at.state)};
  for (const zones::Constraint& constraint : zones::constraints_of(zone, clocks.rows, clocks.columns))
    shown.zone.push_back(to_public(constraint));

  std::map<ClockId, semantics::ClockBounds> bounds;
  for (std::uint32_t row = 1; row < zone.rows; ++row) {
    const std::int32_t lower = graph.has_covered ? graph.bounds(node, zone).lower(row) : clocks.rows.bounds[row];
    if (lower >= 0) bounds[clocks.rows.clocks[row]].lower = lower;
  }
  for (std::uint32_t column = 1; column < zone.columns; ++column) {
    const std::int32_t upper =
        graph.has_covered ? graph.bounds(node, zone).upper(column) : clocks.columns.bounds[column];
    if (upper >= 0) bounds[clocks.columns.clocks[column]].upper = upper;
  }
  for (const auto& [clock, pair] : bounds) shown.bounds.push_back({clock, pair.lower, pair.upper});

  if (!node.reduced && !graph.store.space.symmetry) return shown;
  zone_graph.enter(node.at);
  if (node.reduced) shown.stubborn_set = zone_graph.stubborn_set(true);
  const std::span<const Transition> steps = zone_graph.transitions();
  for (std::size_t index = 0; graph.store.space.symmetry && index < steps.size(); ++index) {
    if (shown.stubborn_set != nullptr && !shown.stubborn_set->follows[index]) continue;
    zone_graph.successor(steps[index]);  // This settles the ties.
    shown.renamings.push_back(steps[index].renaming);
  }
  return shown;
}

}  // namespace

Search::Search(semantics::StateSpace space, const Strategy& strategy, Budget& budget)
    : graph_(std::move(space), strategy, budget) {
  budget.start_graph();
  workers_.push_back(std::make_unique<Worker>(graph_, 0));
}

std::optional<Finding> Search::find_among_reached(const Goal& goal) {
  if (!goal.in_state) return std::nullopt;
  return scan([&](semantics::State& state, unsigned) { return semantics::holds(*goal.in_state, state); });
}

bool Search::complete() const {
  return graph_.waiting.empty() &&
         std::ranges::none_of(workers_, [](const auto& worker) { return worker->has_own_work(); });
}

std::optional<Finding> Search::run(const Goal& goal, std::uint64_t visits) {
  for (const auto& worker : workers_) worker->finding.reset();
  Worker& first = *workers_[0];
  if (!started_) first.start(goal);
  started_ = true;
  graph_.store.budget.report(first.zone_graph.progress);

  const Strategy& strategy = graph_.strategy;
  const std::uint64_t last_visit = first.visits() + visits;
  while (!outcome() && !complete() && first.visits() < last_visit) {
    while (workers_.size() < strategy.threads && first.visits() >= strategy.solo_visits) {
      workers_.push_back(std::make_unique<Worker>(graph_, workers_.size()));
    }
    const std::uint64_t pause =
        workers_.size() < strategy.threads ? std::min(last_visit, strategy.solo_visits) : last_visit;
    busy_ = 0;
    on_all_threads([&](Worker& worker, unsigned thread) {
      work(worker, goal, thread == 0 ? pause : std::numeric_limits<std::uint64_t>::max());
    });
  }
  return outcome();
}

std::optional<Finding> Search::outcome() const {
  for (const auto member : {&Worker::finding, &Worker::model_fault}) {
    for (const auto& worker : workers_) {
      if ((*worker).*member) return (*worker).*member;
    }
  }
  return std::nullopt;
}

void Search::work(Worker& worker, const Goal& goal, std::uint64_t most_visits) {
  ++busy_;
  while (!ended_.load(std::memory_order_relaxed)) {
    if (!worker.advance(goal) && !wait_for_work(worker)) return;
    if (worker.finding || worker.model_fault || worker.visits() >= most_visits) ended_ = true;
  }
}

/// Only a busy thread adds work, and it stays busy until it has seen all lanes empty. So with none busy, none is left.
bool Search::wait_for_work(const Worker& worker) {
  --busy_;
  for (int round = 0; graph_.waiting.empty() && !worker.has_own_work(); ++round) {
    if (busy_ == 0 || ended_) return false;
    if (round < tuning::yields_before_sleeping) {
      std::this_thread::yield();
    } else {
      std::this_thread::sleep_for(tuning::idle_sleep);
    }
  }
  ++busy_;
  return true;
}

void Search::on_all_threads(const std::function<void(Worker&, unsigned)>& job) {
  std::vector<std::exception_ptr> failures(workers_.size());
  const auto attempt = [&](unsigned index) {
    try {
      job(*workers_[index], index);
    } catch (...) {
      failures[index] = std::current_exception();
      ended_ = true;
    }
    graph_.store.budget.report(workers_[index]->zone_graph.progress);
  };
  ended_ = false;
  graph_.store.concurrent = workers_.size() > 1;
  std::vector<std::jthread> threads;
  threads.reserve(workers_.size());
  try {
    for (unsigned index = 1; index < workers_.size(); ++index) threads.emplace_back(attempt, index);
  } catch (const std::system_error&) {
    // The jobs that got no thread run on this one.
  }
  attempt(0);
  for (auto index = static_cast<unsigned>(threads.size() + 1); index < workers_.size(); ++index) attempt(index);
  threads.clear();
  graph_.store.concurrent = false;

  // Any other failure comes before an interruption, after which the graph could be resumed.
  bool interrupted = false;
  for (const std::exception_ptr& failure : failures) {
    try {
      if (failure) std::rethrow_exception(failure);
    } catch (const semantics::Interrupted&) {
      interrupted = true;
    }
  }
  if (interrupted) throw semantics::Interrupted{};
}

std::optional<Finding> Search::scan(const std::function<bool(semantics::State&, unsigned)>& visit) {
  const Store& store = graph_.store;
  std::vector<std::optional<Finding>> findings(workers_.size());
  on_all_threads([&](Worker& worker, unsigned thread) {
    semantics::State state(store.space.product, store.budget.stop());
    store.any_state(worker.zone_graph.allocators, [&](StateId id) {
      store.budget.check();
      state.enter(store.words(id));
      try {
        if (visit(state, thread)) findings[thread] = {store.members<Member>(id)[0].node};
      } catch (const Fault& fault) {
        findings[thread] = {store.members<Member>(id)[0].node, {}, fault};
      }
      return findings[thread].has_value();
    });
  });
  const auto age = [&](const std::optional<Finding>& found) {
    return found ? graph_.node(found->node).at.state : StateId{std::numeric_limits<std::uint32_t>::max()};
  };
  return *std::ranges::min_element(findings, {}, age);
}

std::vector<SymbolicId> Search::nodes_towards(const Finding& finding) const {
  std::vector<SymbolicId> nodes;
  for (NodeId id = finding.node; id != NodeId::none; id = graph_.node(id).parent) nodes.push_back(graph_.node(id).at);
  std::ranges::reverse(nodes);
  return nodes;
}

Path Search::path_to(const Finding& finding) {
  assert(!graph_.strategy.keeps_hull);
  ZoneGraph& zone_graph = workers_[0]->zone_graph;
  const std::vector<SymbolicId> nodes = nodes_towards(finding);
  Path path{.ending = finding.fault ? Trace::Ending::invalid_evaluation : Trace::Ending::goal,
            .first_renaming = zone_graph.first_renaming()};
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    zone_graph.enter(nodes[index]);
    Path::Visit& visit = path.enter(zone_graph);
    if (index + 1 == nodes.size()) {
      visit.finish(finding.where);
      break;
    }
    const auto leads_on = [&](const Transition& step) {
      return std::ranges::equal(step.target, graph_.store.words(nodes[index + 1].state)) &&
             zone_graph.keep(zone_graph.successor(step)) == nodes[index + 1];
    };
    const std::span<const Transition> steps = zone_graph.transitions();
    const auto step = std::ranges::find_if(steps, leads_on);
    if (step == steps.end()) throw std::logic_error("a node is no successor of its parent");
    visit.leave(*step, graph_.store.space);
  }
  return path;
}

Proof Search::proof() {
  assert(complete());
  const auto for_each_node = [this](const std::function<void(const ProofNode&)>& visit) {
    const auto show_state = [&](StateId state) {
      for (const Member& member : graph_.store.members<Member>(state)) {
        const Node& node = graph_.node(member.node);
        if (node.status != Node::Status::covered) visit(proof_node(graph_, node, zone_graph()));
      }
      return false;
    };
    for (const auto& worker : workers_) graph_.store.any_state(worker->zone_graph.allocators, show_state);
  };
  return {zone_graph().first_renaming(), for_each_node};
}

}  // namespace lazyta::checker
