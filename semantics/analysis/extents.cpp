#include "semantics/analysis/extents.hpp"

namespace lazyta::semantics {

using frontend::Address;
using frontend::Op;

Extents::Extents(const frontend::Network& network) : network_(network) {
  for (const frontend::Expr& expression : network.expressions) {
    if (expression.op != Op::assign) continue;
    const frontend::Expr& target = network[expression.operands[0]];
    if (target.op == Op::constant && network.cells[target.value].role >= frontend::Cell::Role::local)
      assigned_.emplace(target.value, expression.operands[1]);
  }
}

CellSet Extents::of(frontend::ExprId address, std::int32_t count) {
  if (count > 1) return moved(of(address), 0, count - 1);
  const frontend::Expr& expression = network_[address];
  const auto& operands = expression.operands;
  const auto constant = [&](std::size_t operand) {
    return network_[operands[operand]].op == Op::constant ? &network_[operands[operand]].value : nullptr;
  };
  CellSet cells;
  switch (expression.op) {
    case Op::constant: cells.add({0, 0}); return moved(cells, expression.value, expression.value);
    case Op::element: return moved(of(operands[0]), 0, std::int64_t{expression.count - 1} * expression.stride);
    case Op::add: return constant(1) != nullptr ? moved(of(operands[0]), *constant(1), *constant(1)) : all_cells();
    case Op::load: return constant(0) != nullptr ? held_by(*constant(0)) : all_cells();
    case Op::assign:
    case Op::sequence: return of(operands.back());
    case Op::conditional:
      cells = of(operands[1]);
      cells.add(of(operands[2]));
      return cells;
    case Op::invalid:
    case Op::unsupported: return {};
    default: return all_cells();
  }
}

/// Only a reference parameter or a temporary holds an address, and it gets that by a plain assignment.
CellSet Extents::held_by(Address cell) {
  // Until it is known, a cell that refers to itself may hold anything.
  if (const auto [known, fresh] = held_.try_emplace(cell, all_cells()); !fresh) return known->second;
  CellSet cells;
  for (auto [next, end] = assigned_.equal_range(cell); next != end; ++next) cells.add(of(next->second));
  return held_[cell] = cells;
}

CellSet Extents::moved(const CellSet& starts, std::int64_t least, std::int64_t most) const {
  CellSet cells;
  for (const CellSet::Interval& interval : starts.intervals()) {
    const std::int64_t first = std::max<std::int64_t>(interval.first + least, 0);
    const std::int64_t last = std::min(interval.last + most, std::ssize(network_.cells) - 1);
    if (first <= last) cells.add({static_cast<Address>(first), static_cast<Address>(last)});
  }
  return cells;
}

CellSet Extents::all_cells() const {
  CellSet cells;
  cells.add({0, static_cast<Address>(network_.cells.size() - 1)});
  return cells;
}

}  // namespace lazyta::semantics
