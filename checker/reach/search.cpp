#include "checker/reach/search.hpp"

#include <algorithm>
#include <chrono>
#include <limits>
#include <thread>

#include "checker/platform/threads.hpp"

namespace lazyta::checker {

Search::Search(semantics::StateSpace space, const Strategy& strategy, Budget& budget)
    : graph_(std::move(space), strategy, budget), steering_(strategy) {
  graph_.course = steering_.course();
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
    if (std::ranges::any_of(workers_, &Worker::calls_for_review)) review();
    const std::uint64_t pause =
        workers_.size() < strategy.threads ? std::min(last_visit, strategy.solo_visits) : last_visit;
    busy_ = 0;
    on_all_threads([&](Worker& worker, unsigned thread) {
      work(worker, goal, thread == 0 ? pause : std::numeric_limits<std::uint64_t>::max());
    });
  }
  return outcome();
}

void Search::review() {
  Tally tally;
  for (const auto& worker : workers_) tally += worker->tally();
  steering_.review(tally);
  for (const auto& worker : workers_)
    worker->call_for_review_after(1 + steering_.load_until_review(tally) / std::ssize(workers_));

  const Course& course = steering_.course();
  graph_.waiting.set_breadth_first(course.is_breadth_first);
  if (std::exchange(graph_.course, course).keeps_bounds == course.keeps_bounds) return;
  for (const auto& worker : workers_) course.keeps_bounds ? worker->begin_bounds() : worker->forget_bounds();
  graph_.bounds_records.clear();
  graph_.links.clear();
  graph_.has_covered = false;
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
    if (worker.finding || worker.model_fault || worker.visits() >= most_visits || worker.calls_for_review())
      ended_ = true;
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
  ended_ = false;
  graph_.store.concurrent = workers_.size() > 1;
  run_together(workers_.size(), ended_, [&](unsigned index) {
    const Reporting reporting(graph_.store.budget, workers_[index]->zone_graph.progress);
    job(*workers_[index], index);
  });
  graph_.store.concurrent = false;
}

std::optional<Finding> Search::scan(const std::function<bool(semantics::State&, unsigned)>& visit) {
  const Store& store = graph_.store;
  std::vector<std::optional<Finding>> findings(workers_.size());
  on_all_threads([&](Worker& worker, unsigned thread) {
    semantics::State state(store.space.product, store.budget.stop());
    worker.zone_graph.allocators.states.find([&](StateId id) {
      store.budget.check();
      assert(graph_.node(first_node_of(id)).zone != ZoneId::none);  // No limit comes between a state and its node.
      state.enter(worker.zone_graph.words_of(id));
      try {
        if (visit(state, thread)) findings[thread] = {first_node_of(id)};
      } catch (const Fault& fault) {
        findings[thread] = {first_node_of(id), {}, fault};
      }
      return findings[thread].has_value();
    });
  });
  const auto age = [&](const std::optional<Finding>& found) {
    return found ? graph_.state(found->node) : StateId{std::numeric_limits<std::uint32_t>::max()};
  };
  return *std::ranges::min_element(findings, {}, age);
}

std::vector<SymbolicId> Search::nodes_towards(const Finding& finding) const {
  std::vector<SymbolicId> nodes;
  for (NodeId id = finding.node; id != NodeId::none; id = graph_.node(id).parent) nodes.push_back(graph_.at(id));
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
      return std::ranges::equal(step.target, zone_graph.words_of(nodes[index + 1].state)) &&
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
    const auto show_node = [&](NodeId id) {
      const Node& node = graph_.node(id);
      if (node.status == Node::Status::covered) return;
      // If no node was ever covered, the graph rests on the static bounds, and the nodes' own may be out of date.
      const zones::LuBounds own = graph_.has_covered && !node.saturated
                                      ? graph_.bounds(id, graph_.store.shape(graph_.store.clocks(graph_.state(id))))
                                      : zones::LuBounds();
      visit(proof_node(zone_graph(), graph_.at(id), own, node.reduced ? Follows::stubborn_set : Follows::all_steps));
    };
    const auto show_state = [&](StateId state) {
      const std::span<const Member> members = graph_.store.members<Member>(state);
      if (members.empty() && graph_.node(first_node_of(state)).zone != ZoneId::none) show_node(first_node_of(state));
      for (const Member& member : members) show_node(member.node);
      return false;
    };
    for (const auto& worker : workers_) worker->zone_graph.allocators.states.find(show_state);
  };
  return {zone_graph().first_renaming(), for_each_node};
}

}  // namespace lazyta::checker
