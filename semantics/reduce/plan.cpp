#include "semantics/reduce/plan.hpp"

#include <algorithm>

#include "semantics/reduce/dead/dead_variables.hpp"

namespace lazyta::semantics {
namespace {

/// Whether the work was done within its budget.
template <class Work>
bool within_budget(const Work& work) {
  try {
    work();
    return true;
  } catch (const TooMuchWork&) {
    return false;
  }
}

}  // namespace

Reductions Plan::effects() const {
  return {.dead = resets->has_reset_dead.is_raised(),
          .slice = resets->has_reset_sliced.is_raised() || !purpose.irrelevant.processes.empty(),
          .symmetry = representatives && representatives->has_permuted.is_raised(),
          .order = stubborn_sets && stubborn_sets->has_left_out_steps.is_raised()};
}

void reduce(StateSpace& space, const std::shared_ptr<const Plan>& plan) {
  using Inner = std::unique_ptr<NextState>;
  if (!plan->resets->empty())
    space.reductions.emplace_back([plan](Inner inner, State&) { return plan->resets->wrap(std::move(inner)); });
  if (plan->representatives) {
    space.reductions.emplace_back(
        [plan](Inner inner, State&) { return plan->representatives->wrap(std::move(inner)); });
    space.symmetry = plan->symmetry;
  }
  if (plan->stubborn_sets) {
    space.reductions.emplace_back(
        [plan](Inner inner, State& current) { return plan->stubborn_sets->wrap(std::move(inner), current); });
    space.has_stubborn_sets = true;
  }
}

const SymmetryDetector::Found& Planner::symmetry_of(std::size_t query) {
  if (!detector_) detector_.emplace(written_, stop_);
  return detector_->of_query(query);
}

std::vector<const frontend::Query*> Planner::queries_of(const Purpose& purpose) const {
  std::vector<const frontend::Query*> queries;
  for (const std::size_t query : purpose.queries) queries.push_back(&written_.queries[query]);
  return queries;
}

void Planner::add_slice(Purpose& purpose, const frontend::Network& searched, bool keeps_processes) const {
  if (!purpose.allowed.slice) return;
  const std::vector<const frontend::Query*> queries = queries_of(purpose);
  const auto needs_all_processes = [](const frontend::Query* query) {
    using Kind = frontend::Query::Kind;
    return (query->kind != Kind::possibly && query->kind != Kind::invariantly && query->measures.empty()) ||
           query->formula.has_deadlock(true) || query->formula.has_deadlock(false);
  };
  const bool may_drop = !keeps_processes && std::ranges::none_of(queries, needs_all_processes);
  within_budget([&] { purpose.irrelevant = find_irrelevant(written_, searched, queries, may_drop, stop_); });
}

Hiding Planner::hiding_for(const Purpose& purpose, const Program& program) const {
  Hiding hiding;
  if (purpose.allowed.dead) {
    CellSet observed;
    for (const frontend::Query* const query : queries_of(purpose)) observed.add(program.accesses.of(*query).may_read);
    within_budget([&] { hiding = find_dead_variables(program, observed); });
  }
  const Hiding::Cells& sliced = purpose.irrelevant.variables;
  for (std::vector<Hiding::Cells>& by_location : hiding.live) {
    for (Hiding::Cells& live : by_location)
      std::erase_if(live, [&](frontend::Address cell) { return std::ranges::binary_search(sliced, cell); });
  }
  hiding.optional.insert(hiding.optional.end(), sliced.begin(), sliced.end());
  std::ranges::copy(program.variables_left_out(), std::back_inserter(hiding.optional));
  make_set(hiding.optional);
  return hiding;
}

void Planner::add_stubborn_sets(Plan& plan) {
  const std::vector<const frontend::Query*> queries = queries_of(plan.purpose);
  if (!plan.purpose.allowed.order || written_.processes.size() < 2 || !Dependencies::can_describe(written_) ||
      !std::ranges::all_of(queries, [](const frontend::Query* query) { return Order::keeps(*query); }))
    return;
  const std::vector<std::uint32_t>& absent = plan.purpose.irrelevant.processes;
  if (!orders_.contains(absent)) {
    std::shared_ptr<const Order> order;
    within_budget([&] { order = std::make_shared<Order>(written_, absent, stop_); });
    orders_[absent] = order;
  }
  if (orders_[absent]) within_budget([&] { plan.stubborn_sets.emplace(orders_[absent], queries, stop_); });
}

std::shared_ptr<const Plan> Planner::plan(Purpose purpose, const StateSpace& space) {
  const auto plan = std::make_shared<Plan>();
  plan->purpose = std::move(purpose);
  const Irrelevant& irrelevant = plan->purpose.irrelevant;
  plan->hiding = hiding_for(plan->purpose, space.product.program);
  plan->resets.emplace(space.product, plan->hiding, irrelevant.variables);
  if (!plan->purpose.blocks.empty())
    plan->symmetry =
        detector_->for_search(plan->purpose.blocks, space, plan->hiding, irrelevant.processes, plan->obstacles);
  if (plan->symmetry && !within_budget([&] {
        plan->representatives.emplace(space.product, *plan->symmetry, *plan->resets, plan->hiding);
      }))
    plan->symmetry = nullptr;
  add_stubborn_sets(*plan);
  return plan;
}

}  // namespace lazyta::semantics
