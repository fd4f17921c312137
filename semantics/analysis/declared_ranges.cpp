// The ranges of expressions that follow from the declarations alone.
#include "semantics/analysis/declared_ranges.hpp"

#include "frontend/network/arithmetic.hpp"
#include "semantics/analysis/extents.hpp"
#include "semantics/analysis/ranges.hpp"

namespace lazyta::semantics {

Ranges Ranges::declared(const frontend::Network& network, StopFlag stop) {
  using frontend::Op;
  std::vector<Range> cells;
  cells.reserve(network.cells.size());
  for (const frontend::Cell& cell : network.cells) cells.push_back(DeclaredRanges::of(cell));
  Ranges ranges(network, std::move(cells));
  const Extents extents(network, stop);
  DeclaredRanges declared(network);

  for (const frontend::Expr& expression : network.expressions) {
    stop.check();
    const Op op = expression.op;
    const auto& operands = expression.operands;
    const auto operand = [&](std::size_t index) { return ranges.of(operands[index]); };
    // A reference's value says nothing here, so its extent bounds the address.
    const auto addresses = [&](std::size_t index, std::int32_t count = 1) {
      const CellSet extent = extents.of(operands[index], count);
      if (extent.empty()) return Range{};
      return (count == 1 ? operand(index) : Range::any_integer())
          .within(extent.intervals().front().first, extent.intervals().back().last);
    };

    Range values = frontend::is_binary(op) ? apply(op, operand(0), operand(1)) : Range::any_integer();
    bool fault = restricts_operand(op) && may_be_invalid(expression, operand(1));
    switch (op) {
      case Op::constant: values = Range::only(expression.value); break;
      case Op::load: values = declared.held(addresses(0)); break;
      case Op::element: values = element_addresses(expression, operand(0), operand(1)); break;
      case Op::negate: values = apply(Op::subtract, Range::only(0), operand(0)); break;
      case Op::logical_not:
      case Op::logical_and:
      case Op::logical_or:
      case Op::same:
      case Op::real_comparison: values = Range::between(0, 1); break;
      case Op::conditional: values = operand(1).joined(operand(2)); break;
      case Op::assign: fault = !declared.admits(addresses(0), operand(1)); [[fallthrough]];
      case Op::assign_clock:
      case Op::sequence: values = operands.empty() ? Range::only(0) : operand(operands.size() - 1); break;
      case Op::copy:
        fault = !declared.admits(addresses(0, expression.count), declared.held(addresses(1, expression.count)));
        break;
      case Op::invalid:
      case Op::unsupported:
      case Op::integer_of_real: fault = true; break;
      default: break;
    }
    ranges.expressions_.push_back(values);
    ranges.faults_.push_back(fault);
  }
  return ranges;
}

}  // namespace lazyta::semantics
