#include "checker/shortcuts/guide.hpp"

#include <algorithm>
#include <bit>
#include <deque>

namespace lazyta::checker {
namespace {

using frontend::Op;

constexpr Guide::Distance one_step = 16;
constexpr Guide::Distance out_of_reach = 1000 * one_step;
constexpr int deepest_part = 64;

Op opposite(Op relation) {
  switch (relation) {
    case Op::less: return Op::greater_equal;
    case Op::less_equal: return Op::greater;
    case Op::equal: return Op::not_equal;
    case Op::not_equal: return Op::equal;
    case Op::greater_equal: return Op::less;
    default: return Op::less_equal;
  }
}

/// By how much `left - right` must change.
std::int64_t gap(Op relation, std::int64_t difference) {
  switch (relation) {
    case Op::less: return difference + 1;
    case Op::less_equal: return difference;
    case Op::equal: return std::abs(difference);
    case Op::not_equal: return difference == 0 ? 1 : 0;
    case Op::greater_equal: return -difference;
    default: return 1 - difference;
  }
}

/// One step for a gap of 1, and another for each doubling, with straight lines between them.
Guide::Distance distance_of_gap(std::int64_t signed_gap) {
  if (signed_gap <= 0) return 0;
  const auto size = static_cast<std::uint64_t>(signed_gap);
  const auto doublings = static_cast<int>(std::bit_width(size)) - 1;
  return one_step * doublings + (one_step * size >> doublings);
}

std::vector<Guide::Distance> distances_to(const frontend::Process& process, std::uint32_t goal) {
  std::vector<std::vector<std::uint32_t>> sources(process.locations.size());
  for (const frontend::Edge& edge : process.edges) sources[edge.target].push_back(edge.source);
  std::vector<Guide::Distance> distances(process.locations.size(), out_of_reach);
  distances[goal] = 0;
  for (std::deque<std::uint32_t> open{goal}; !open.empty(); open.pop_front()) {
    for (const std::uint32_t source : sources[open.front()]) {
      if (distances[source] <= distances[open.front()] + one_step) continue;
      distances[source] = distances[open.front()] + one_step;
      open.push_back(source);
    }
  }
  return distances;
}

}  // namespace

Guide::Guide(const frontend::Network& network, const frontend::Formula& formula, bool negated)
    : network_(network), evaluator_(network), goal_(part_for(formula, negated)) {}

Guide::Part Guide::part_for(const frontend::Formula& formula, bool negated) {
  using Kind = frontend::Formula::Kind;
  if (formula.kind == Kind::test) return part_for(formula.test, negated, 0);
  if (formula.kind == Kind::negation) return part_for(formula.parts[0], !negated);
  if (formula.parts.empty()) return {};
  Part whole{(formula.kind == Kind::conjunction) != negated ? Part::Kind::all : Part::Kind::any};
  for (const frontend::Formula& part : formula.parts) whole.parts.push_back(part_for(part, negated));
  return whole;
}

Guide::Part Guide::part_for(frontend::ExprId test, bool negated, int depth) {
  if (++parts_ > tuning::most_guide_parts || depth > deepest_part) return {};
  const frontend::Expr& expr = network_[test];
  if (expr.op == Op::logical_not) return part_for(expr.operands[0], !negated, depth + 1);
  if (expr.op == Op::logical_and || expr.op == Op::logical_or) {
    Part whole{(expr.op == Op::logical_and) != negated ? Part::Kind::all : Part::Kind::any};
    is_informed_ |= whole.kind == Part::Kind::all;
    for (const frontend::ExprId operand : expr.operands) whole.parts.push_back(part_for(operand, negated, depth + 1));
    return whole;
  }
  if (expr.op < Op::less || expr.op > Op::greater)
    return {.kind = Part::Kind::comparison, .relation = negated ? Op::equal : Op::not_equal, .left = test};

  const Op relation = negated ? opposite(expr.op) : expr.op;
  is_informed_ |= relation != Op::not_equal;
  if (relation == Op::equal || relation == Op::not_equal) {
    if (std::optional<Part> part = location_part(expr, relation == Op::equal)) return std::move(*part);
  }
  return {.kind = Part::Kind::comparison, .relation = relation, .left = expr.operands[0], .right = expr.operands[1]};
}

std::optional<Guide::Part> Guide::location_part(const frontend::Expr& comparison, bool is_equal) const {
  const frontend::Expr& load = network_[comparison.operands[0]];
  const frontend::Expr& location = network_[comparison.operands[1]];
  if (load.op != Op::load || network_[load.operands[0]].op != Op::constant || location.op != Op::constant)
    return std::nullopt;
  const auto cell = static_cast<frontend::Address>(network_[load.operands[0]].value);
  const auto process = std::ranges::find(network_.processes, cell, &frontend::Process::location_cell);
  if (process == network_.processes.end() || location.value < 0 || location.value >= std::ssize(process->locations))
    return std::nullopt;

  Part part{
      .kind = Part::Kind::location, .cell = cell, .by_location = std::vector<Distance>(process->locations.size())};
  part.by_location[location.value] = one_step;
  if (is_equal) part.by_location = distances_to(*process, location.value);
  return part;
}

Guide::Distance Guide::distance(const semantics::State& state) {
  has_memory_ = false;
  steps_left_ = tuning::guide_steps;
  const Distance found = distance(goal_, state);
  work_ +=
      tuning::work_for_guide_step * (std::min(parts_, tuning::most_guide_parts) + tuning::guide_steps - steps_left_);
  return found;
}

Guide::Distance Guide::distance(const Part& part, const semantics::State& state) {
  if (part.kind == Part::Kind::location) return part.by_location[state.machine.memory[part.cell]];
  if (part.kind == Part::Kind::comparison) {
    if (steps_left_ == 0) return one_step;
    try {
      return distance_of_gap(gap(part.relation, value_of(part.left, state) - value_of(part.right, state)));
    } catch (const semantics::Fault&) {
      return one_step;
    }
  }
  const bool all = part.kind == Part::Kind::all;
  Distance whole = all ? 0 : UINT32_MAX;
  for (const Part& each : part.parts)
    whole = all ? whole + distance(each, state) : std::min(whole, distance(each, state));
  return whole;
}

std::int64_t Guide::value_of(frontend::ExprId expression, const semantics::State& state) {
  if (expression == frontend::no_expr) return 0;
  const frontend::Expr& expr = network_[expression];
  if (expr.op == Op::constant) return expr.value;
  if (expr.op == Op::load && network_[expr.operands[0]].op == Op::constant)
    return state.machine.memory[network_[expr.operands[0]].value];
  if (!std::exchange(has_memory_, true)) {
    std::copy_n(state.machine.memory.begin(), network_.cells.size(), evaluator_.memory.begin());
    work_ += network_.cells.size() / 8;
  }
  return evaluator_.evaluate(expression, steps_left_);
}

}  // namespace lazyta::checker
