#include "semantics/reduce/order/order.hpp"

#include "semantics/reduce/order/closure.hpp"

namespace lazyta::semantics {
namespace {

class Selection final : public Reduction {
 public:
  Selection(std::unique_ptr<NextState> inner, const StubbornSets& sets, State& current)
      : Reduction(std::move(inner)), sets_(sets), closure_(sets, current) {}

  const StubbornSet* stubborn_set(std::span<const Step* const> enabled, Filter& filter, bool insist) override {
    credit_ += tuning::stubborn_credit_for_node;
    if (enabled.size() < 2 || (credit_ < 0 && !insist)) return nullptr;
    const StubbornSet* const set = closure_.find(enabled, filter);
    const std::int64_t edges = closure_.take_work();
    credit_ -= edges;
    count_work(edges * tuning::work_for_dependency);
    if (set == nullptr) return nullptr;
    credit_ += std::ranges::count(set->follows, false) * std::ssize(sets_.order->network.processes) *
               (closure_.time_passes() ? tuning::stubborn_credit_for_untimed_step : tuning::stubborn_credit_for_step);
    credit_ = std::min(credit_, tuning::most_stubborn_credit);
    sets_.has_left_out_steps.raise();
    return set;
  }

 private:
  const StubbornSets& sets_;
  StubbornClosure closure_;
  std::int64_t credit_ = tuning::initial_stubborn_credit;
};

}  // namespace

/// A step that is put first may lead into a deadlock, so the goal must not be one that a deadlock spoils.
bool Order::keeps(const frontend::Query& query) {
  using Kind = frontend::Query::Kind;
  if (query.kind != Kind::possibly && query.kind != Kind::invariantly && query.measures.empty()) return false;
  bool has_difference = false;
  query.formula.for_each(
      [&](const frontend::Formula& part) { has_difference |= part.comparison.right != frontend::no_expr; });
  return !has_difference && !query.formula.has_deadlock(query.kind == Kind::invariantly);
}

Order::Order(const frontend::Network& written, std::span<const std::uint32_t> absent, StopFlag stop)
    : Order(written, absent, Footprints(written, tuning::footprint_steps, stop)) {}

Order::Order(const frontend::Network& written, std::span<const std::uint32_t> absent, Footprints&& footprints)
    : network(written),
      dependencies(written, footprints, absent),
      numbering(number_locations(written, dependencies, footprints)),
      readers(dependencies.resource_count()),
      writers(readers.size()),
      moves(readers.size()),
      leads_to(readers.size()) {
  const std::vector<Dependencies::Edge>& edges = dependencies.edges();
  for (EdgeId id = 0; id < edges.size(); ++id) {
    const Dependencies::Edge& edge = edges[id];
    for (const Dependencies::Resource resource : edge.reads) readers[resource].push_back(id);
    for (const Dependencies::Resource resource : edge.read_by_higher) readers[resource].push_back(id);
    for (const Dependencies::Resource resource : edge.writes) writers[resource].push_back(id);
    if (edge.source != edge.target) moves[dependencies.in(edge.ref.process, edge.source)].push_back(id);
    if (edge.to_committed) into_committed.push_back(id);
    if (edge.action_may_fault) with_risky_action.push_back(id);
    if (edge.guard_may_fault) with_risky_guard.push_back(id);
  }
  for (const Dependencies::Edge& edge : edges) {
    footprints.spend(with_risky_guard.size());
    std::ranges::copy_if(with_risky_guard, std::back_inserter(watchers.emplace_back()),
                         [&](EdgeId watcher) { return dependencies.may_hide_fault(edge, edges[watcher]); });
  }
  for (std::uint32_t process = 0; process < written.processes.size(); ++process) add_paths(process, footprints);
}

void Order::add_paths(std::uint32_t process, Footprints& footprints) {
  const std::size_t locations = network.processes[process].locations.size();
  for (std::uint32_t start = 0; start < locations; ++start) {
    footprints.spend(locations / 16);
    std::vector<bool>& reached = leads_to[dependencies.in(process, start)];
    reached.resize(locations);
    reached[start] = true;
    for (std::vector<std::uint32_t> open{start}; !open.empty();) {
      const Edges& onward = moves[dependencies.in(process, open.back())];
      open.pop_back();
      footprints.spend(1 + onward.size());
      for (const EdgeId id : onward) {
        const std::uint32_t target = dependencies.edges()[id].target;
        if (!reached[target]) open.push_back(target);
        reached[target] = true;
      }
    }
  }
}

StubbornSets::StubbornSets(std::shared_ptr<const Order> of_network, std::span<const frontend::Query* const> queries,
                           StopFlag stop)
    : order(std::move(of_network)) {
  Footprints footprints(order->network, tuning::footprint_steps, stop);
  for (const frontend::Query* const query : queries) {
    for (const Dependencies::Resource resource : order->dependencies.read_by(*query, footprints))
      observed.push_back(resource);
    observes_deadlock |= query->formula.has_deadlock(query->kind != frontend::Query::Kind::invariantly);
  }
  make_set(observed);
}

std::unique_ptr<NextState> StubbornSets::wrap(std::unique_ptr<NextState> inner, State& current) const {
  return std::make_unique<Selection>(std::move(inner), *this, current);
}

}  // namespace lazyta::semantics
