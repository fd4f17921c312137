#include "semantics/analysis/extents.hpp"

namespace lazyta::semantics {

using frontend::Address;
using frontend::Op;

template <class TargetsOf>
CellSet Extents::starts(frontend::ExprId address, const TargetsOf& targets_of) const {
  const frontend::Expr& expression = network_[address];
  const auto& operands = expression.operands;
  const auto inner = [&](frontend::ExprId operand) { return starts(operand, targets_of); };
  const auto constant = [&](std::size_t operand) {
    return network_[operands[operand]].op == Op::constant ? &network_[operands[operand]].value : nullptr;
  };
  CellSet cells;
  switch (expression.op) {
    case Op::constant: cells.add({0, 0}); return moved(cells, expression.value, expression.value);
    case Op::element: return moved(inner(operands[0]), 0, std::int64_t{expression.count - 1} * expression.stride);
    case Op::add: return constant(1) != nullptr ? moved(inner(operands[0]), *constant(1), *constant(1)) : all_cells();
    case Op::load: return constant(0) != nullptr ? targets_of(*constant(0)) : all_cells();
    case Op::assign:
    case Op::sequence: return inner(operands.back());
    case Op::conditional:
      cells = inner(operands[1]);
      cells.add(inner(operands[2]));
      return cells;
    case Op::invalid:
    case Op::unsupported: return {};
    default: return all_cells();
  }
}

Extents::Extents(const frontend::Network& network, StopFlag stop) : network_(network) {
  // Only a reference parameter or a temporary holds an address. It has no bounds, and is assigned under its own name.
  Assignments assignments;
  for (const frontend::Expr& expression : network.expressions) {
    stop.check();
    if (expression.op != Op::assign || network[expression.operands[0]].op != Op::constant) continue;
    const auto target = static_cast<Address>(network[expression.operands[0]].value);
    if (network.cells[target].is_local() && network.cells[target].max == INT32_MAX)
      assignments.emplace(target, expression.operands[1]);
  }
  for (const frontend::Expr& expression : network.expressions) {
    stop.check();
    const Op op = expression.op;
    const std::size_t addresses = op == Op::copy || op == Op::same ? 2 : op == Op::load || op == Op::assign ? 1 : 0;
    for (std::size_t index = 0; index < addresses; ++index) {
      if (network[expression.operands[index]].op != Op::constant) resolve(expression.operands[index], assignments);
    }
  }
}

CellSet Extents::resolve(frontend::ExprId address, const Assignments& assignments) {
  return starts(address, [&](Address cell) {
    // Until it is known, a cell that refers to itself may hold anything.
    if (const auto [known, fresh] = targets_.try_emplace(cell, all_cells()); !fresh) return known->second;
    CellSet cells;
    for (auto [next, end] = assignments.equal_range(cell); next != end; ++next)
      cells.add(resolve(next->second, assignments));
    return targets_[cell] = cells;
  });
}

CellSet Extents::of(frontend::ExprId address, std::int32_t count) const {
  if (count == 0) return {};
  return moved(starts(address, [&](Address cell) { return targets_.at(cell); }), 0, count - 1);
}

CellSet Extents::moved(const CellSet& cells, std::int64_t least, std::int64_t most) const {
  CellSet result;
  for (const CellInterval& interval : cells.intervals()) {
    const std::int64_t first = std::max<std::int64_t>(interval.first + least, 0);
    const std::int64_t last = std::min(interval.last + most, std::ssize(network_.cells) - 1);
    if (first <= last) result.add({static_cast<Address>(first), static_cast<Address>(last)});
  }
  return result;
}

CellSet Extents::all_cells() const {
  CellSet cells;
  cells.add({0, static_cast<Address>(network_.cells.size() - 1)});
  return cells;
}

}  // namespace lazyta::semantics
