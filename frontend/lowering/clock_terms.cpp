// Sums of clocks and integers, and how their comparisons become `x - y < bound`.
#include <algorithm>
#include <cstdlib>

#include "frontend/lowering/lower.hpp"
#include "frontend/network/arithmetic.hpp"

namespace lazyta::frontend {
namespace {

/// Nothing for a double that is not followed, that assigns something, or that is known to be no integer.
std::optional<Value> as_term(Context& context, const Value& value, Place place) {
  Code& code = context.code;
  if (value.type->is(Type::clock_term)) return value;
  if (value.type->is(Type::clock))
    return Value{.type = &types::clock_term, .id = code.constant(0), .plus = code.load(value.id)};
  const ExprId integer = as_integer(context, value, place);
  if (value.type->is(Type::real)) {
    if (code[integer].op == Op::unsupported || code.has(integer, Traits::effect)) return std::nullopt;
    context.clock_met_double = true;
  }
  return Value{.type = &types::clock_term, .id = integer};
}

/// The clocks of `left + right`, unless two of them have the same sign.
std::optional<Value> add_clocks(Value left, const Value& right) {
  if ((left.plus != no_expr && right.plus != no_expr) || (left.minus != no_expr && right.minus != no_expr))
    return std::nullopt;
  if (right.plus != no_expr) left.plus = right.plus;
  if (right.minus != no_expr) left.minus = right.minus;
  return left;
}

/// A bound on the absolute value, from the declared ranges of what lies near the top of the expression.
std::int64_t magnitude(const Context& context, ExprId id, int depth = 6) {
  constexpr std::int64_t any = std::int64_t{1} << 31;
  const Expr& expr = context.code[id];
  const auto of = [&](ExprId operand) { return depth == 0 ? any : magnitude(context, operand, depth - 1); };
  switch (expr.op) {
    case Op::constant: return std::abs(std::int64_t{expr.value});
    case Op::load: {
      const auto address = context.code.known(expr.operands[0]);
      if (!address) return any;
      const Cell& cell = context.network.cells[*address];
      return std::max<std::int64_t>(-std::int64_t{cell.min}, cell.max);
    }
    case Op::add:
    case Op::subtract: return std::min(any, of(expr.operands[0]) + of(expr.operands[1]));
    case Op::multiply: return std::min(any, of(expr.operands[0]) * of(expr.operands[1]));
    case Op::negate:
    case Op::divide:
    case Op::remainder: return of(expr.operands[0]);
    case Op::sequence: return of(expr.operands.back());
    default: return any;
  }
}

/// Adds or subtracts the integers of two clock terms. The model does not ask for this operation: `x - 2 <= n` only
/// becomes `x <= n + 2` here. So it must not wrap, and there is no value where it would.
ExprId combine_offsets(Context& context, Op op, ExprId left, ExprId right, Place place) {
  Code& code = context.code;
  if (code.known(right) == 0 || (op == Op::add && code.known(left) == 0) ||
      magnitude(context, left) + magnitude(context, right) <= INT32_MAX) {
    return code.binary(op, left, right, place);
  }
  std::vector<ExprId> steps;
  left = code.reusable(left, steps);
  right = code.reusable(right, steps);
  const ExprId result = code.binary(op, left, right, place);
  const ExprId should_fall = code.binary(op == Op::add ? Op::less : Op::greater, right, code.constant(0), place);
  const ExprId wraps = code.binary(Op::not_equal, code.binary(Op::less, result, left, place), should_fall, place);
  steps.push_back(code.conditional(
      wraps, code.unsupported_if_reached("The bound of a clock has more than 32 bits", place), result));
  return code.sequence(steps);
}

std::optional<Value> apply_to_terms(Context& context, Op op, const Value& left, Value right, Place place) {
  Code& code = context.code;
  if (op != Op::add) std::swap(right.plus, right.minus);
  std::optional<Value> sum = add_clocks(left, right);
  if (!sum) return std::nullopt;
  if (!is_comparison(op)) {
    sum->id = combine_offsets(context, op, left.id, right.id, place);
    return sum;
  }
  ClockComparison comparison{sum->plus, sum->minus, op, no_expr};
  if (comparison.left == no_expr) {
    comparison = {sum->minus, no_expr, mirrored(op), combine_offsets(context, Op::subtract, left.id, right.id, place)};
  } else {
    comparison.bound = combine_offsets(context, Op::subtract, right.id, left.id, place);
  }
  if (comparison.left == comparison.right)
    return boolean_value(code.binary(op, code.constant(0), comparison.bound, place));
  if (op == Op::not_equal) comparison.relation = Op::equal;
  const ExprId atom = code.atom({Atom::Kind::comparison, comparison}, obstacle::clock, place);
  return boolean_value(op == Op::not_equal ? code.logical_not(atom) : atom);
}

}  // namespace

std::optional<Value> apply_to_clocks(Context& context, Op op, const Value& left, const Value& right, Place place) {
  if (op != Op::add && op != Op::subtract && !is_comparison(op)) return std::nullopt;
  // An atom would hide the doubles that its operands assign.
  if (context.code.has(left.id, Traits::writes_stateless) || context.code.has(right.id, Traits::writes_stateless))
    return std::nullopt;
  const auto first = as_term(context, left, place);
  const auto second = as_term(context, right, place);
  return first && second ? apply_to_terms(context, op, *first, *second, place) : std::nullopt;
}

}  // namespace lazyta::frontend
