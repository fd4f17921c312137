// Builds the code of doubles, folding constants as it goes.
#include "frontend/code/code.hpp"
#include "frontend/network/real_arithmetic.hpp"

namespace lazyta::frontend {

std::optional<double> Code::known_real(ExprId id) const {
  const Expr& expr = network_[id];
  if (expr.op != Op::real_of_halves) return std::nullopt;
  const auto low = known(expr.operands[0]);
  const auto high = known(expr.operands[1]);
  return low && high ? std::optional(from_halves(*low, *high)) : std::nullopt;
}

ExprId Code::real_of_halves(ExprId low, ExprId high) {
  return add({.op = Op::real_of_halves, .operands = {low, high}}, 0);
}

ExprId Code::real(double number) {
  const ExprId low = constant(low_half(number));
  return real_of_halves(low, constant(high_half(number)));
}

ExprId Code::real_of_integer(ExprId integer) {
  if (const auto value = known(integer)) return real(*value);
  return add({.op = Op::real_of_integer, .operands = {integer}}, 0);
}

ExprId Code::real_function(std::int32_t function, const std::vector<ExprId>& operands) {
  Reals arguments{};
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const auto number = known_real(operands[i]);
    if (!number) return add({.op = Op::real_function, .value = function, .operands = operands}, 0);
    arguments[i] = *number;
  }
  return real(real_functions()[function].compute(arguments));
}

ExprId Code::real_comparison(Op op, ExprId left, ExprId right) {
  if (const auto a = known_real(left), b = known_real(right); a && b)
    return constant(compare_reals(op, *a, *b) ? 1 : 0);
  return add({.op = Op::real_comparison, .value = static_cast<std::int32_t>(op), .operands = {left, right}},
             Traits::boolean);
}

ExprId Code::integer_of_real(ExprId real, Place place) {
  if (network_[real].op == Op::real_of_integer) return network_[real].operands[0];
  if (const auto number = known_real(real)) {
    const auto integer = exact_integer(*number);
    return integer ? constant(*integer) : unsupported(inexact_integer_fault(*number), place);
  }
  // It has no trait for its fault: that is no invalid evaluation, and matters only if the value is used.
  return add({.op = Op::integer_of_real, .operands = {real}, .place = place}, 0);
}

ExprId Code::half(Op op, ExprId real) {
  if (network_[real].op == Op::real_of_halves && is_inert(real) && !has(real, Traits::scratch | Traits::unsupported))
    return network_[real].operands[op == Op::low_half ? 0 : 1];
  return add({.op = op, .operands = {real}}, 0);
}

ExprId Code::real_temporary() {
  const ExprId low = temporary();
  temporary();
  return low;
}

ExprId Code::load_real(ExprId address) {
  std::vector<ExprId> steps;
  address = reusable(address, steps);
  steps.push_back(load(address));
  const ExprId low = sequence(steps);
  return real_of_halves(low, load(offset(address, 1)));
}

ExprId Code::with_frozen_operands(ExprId real, std::vector<ExprId>& steps) {
  if (known_real(real)) return real;
  Expr expr = network_[real];
  for (ExprId& operand : expr.operands)
    operand = is_real(operand) ? with_frozen_operands(operand, steps) : frozen(operand, steps);
  return add(std::move(expr), 0);
}

/// The double is computed once for each half, and may read the cells that it goes to.
ExprId Code::stash_real(ExprId address, ExprId real, Holders holders) {
  std::vector<ExprId> steps;
  address = frozen(address, steps);
  if (has(real, Traits::effect | Traits::scratch)) real = with_frozen_operands(real, steps);
  const ExprId low = frozen(half(Op::low_half, real), steps);
  const ExprId high = half(Op::high_half, real);
  steps.push_back(stash(offset(address, 1), high));
  steps.push_back(marked_as_writing(stash(address, low), holders));
  return sequence(steps);
}

}  // namespace lazyta::frontend
