#include "semantics/steps/footprints.hpp"

#include <algorithm>

#include "semantics/steps/step.hpp"

namespace lazyta::semantics {

using frontend::Address;

void make_set(std::vector<std::uint32_t>& numbers) {
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
}

void Footprint::add(const Footprint& other) {
  for (const auto cells : {&Footprint::reads, &Footprint::writes}) {
    if ((other.*cells).empty()) continue;
    std::vector<Address> both;
    std::ranges::set_union(this->*cells, other.*cells, std::back_inserter(both));
    this->*cells = std::move(both);
  }
  may_fault |= other.may_fault;
}

Footprints::Footprints(const frontend::Network& network, std::uint64_t budget, StopFlag stop)
    : network_(network), budget_(budget), stop_(stop), evaluator_(network, budget) {
  const auto is_state = [&network](Address cell) {
    return network.cells[cell].is_variable() || network.cells[cell].role == frontend::Cell::Role::location;
  };
  for (Address cell = 0; cell < network.cells.size(); ++cell) {
    if (is_state(cell)) evaluator_.memory[cell] = evaluator_.any_value(cell);
  }
  evaluator_.observer.on_read = [this, is_state](Address cell) {
    if (is_state(cell)) reads_.push_back(cell);
  };
  evaluator_.observer.on_write = [this, is_state](Address cell) {
    if (is_state(cell)) writes_.push_back(cell);
  };
}

Footprint Footprints::of(frontend::ExprId expression, Range* values) {
  if (expression == frontend::no_expr) return {};
  reads_.clear();
  writes_.clear();
  try {
    const Range found = evaluator_.survey(expression).range;
    if (values != nullptr) *values = found;
  } catch (const Fault&) {
    throw TooMuchWork();
  }
  spend(evaluator_.steps_taken());
  for (const Address cell : writes_) evaluator_.memory[cell] = evaluator_.any_value(cell);
  for (const auto& assignment : evaluator_.clock_assignments)
    writes_.push_back(network_.clocks[assignment.first - 1].cell);
  make_set(reads_);
  make_set(writes_);
  return {reads_, writes_, evaluator_.may_fault};
}

Footprint Footprints::of_clock(frontend::ExprId number) {
  Range clocks;
  Footprint footprint = of(number, &clocks);
  clocks.within(1, std::ssize(network_.clocks)).for_each([&](ClockId clock) {
    footprint.reads.push_back(network_.clocks[clock - 1].cell);
  });
  make_set(footprint.reads);
  return footprint;
}

Footprint Footprints::of(const frontend::ClockComparison& comparison) {
  Range bounds;
  Footprint footprint = of(comparison.bound, &bounds);
  footprint.may_fault |=
      bounds.max > max_clock_constant || (comparison.right != frontend::no_expr && bounds.min < -max_clock_constant);
  footprint.add(of_clock(comparison.left));
  footprint.add(of_clock(comparison.right));
  return footprint;
}

Footprint Footprints::of(const frontend::Conjunct& conjunct) {
  Footprint footprint = conjunct.test != frontend::no_expr ? of(conjunct.test) : of(conjunct.comparison);
  footprint.add(of(conjunct.when));
  return footprint;
}

Footprint Footprints::of(const frontend::Conjunction& conjunction) {
  Footprint footprint;
  for (const frontend::Conjunct& conjunct : conjunction) footprint.add(of(conjunct));
  return footprint;
}

Footprint Footprints::of(const frontend::Query& query) {
  Footprint footprint;
  const auto add_part = [&](const frontend::Formula& part) {
    footprint.add(of(part.test));
    footprint.add(of(part.comparison));
  };
  query.formula.for_each(add_part);
  query.consequence.for_each(add_part);
  for (const frontend::Measure& measure : query.measures) {
    footprint.add(measure.is_clock ? of_clock(measure.value) : of(measure.value));
    footprint.add(of(measure.offset));
  }
  return footprint;
}

}  // namespace lazyta::semantics
