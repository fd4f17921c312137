// The unary and binary operators on integers, doubles, clock terms, arrays and records.
#include <algorithm>
#include <cmath>

#include "frontend/arithmetic.hpp"
#include "frontend/lower.hpp"

namespace lazyta::frontend {
namespace {

constexpr unsigned timed_kinds = Type::clock | Type::clock_term;

/// Nothing for a double that is no constant integer.
std::optional<Value> as_term(Context& context, const Value& value, Place place) {
  Code& code = context.code;
  if (value.type->is(Type::clock_term)) return value;
  if (value.type->is(Type::clock))
    return Value{.type = &types::clock_term, .id = code.constant(0), .plus = code.load(value.id)};
  const ExprId integer = as_integer(context, value, place);
  if (value.type->is(Type::real) && !code.known(integer)) return std::nullopt;
  context.clock_met_double = context.clock_met_double || value.type->is(Type::real);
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
  steps.push_back(code.conditional(wraps, code.invalid("The bound of a clock has more than 32 bits", place), result));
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

double apply_to_numbers(Op op, double left, double right) {
  switch (op) {
    case Op::add: return left + right;
    case Op::subtract: return left - right;
    case Op::multiply: return left * right;
    case Op::divide: return left / right;
    case Op::minimum: return std::min(left, right);
    case Op::maximum: return std::max(left, right);
    case Op::less: return left < right ? 1 : 0;
    case Op::less_equal: return left <= right ? 1 : 0;
    case Op::equal: return left == right ? 1 : 0;
    case Op::not_equal: return left != right ? 1 : 0;
    case Op::greater_equal: return left >= right ? 1 : 0;
    default: return left > right ? 1 : 0;
  }
}

/// `integer op number`, exactly: `v < 2.5` is `v < 3`.
ExprId compare_with_number(Code& code, Op op, ExprId integer, double number, Place place) {
  const bool rounds_up = op == Op::less || op == Op::greater_equal;
  const double bound = rounds_up ? std::ceil(number) : std::floor(number);
  const bool never_equal = (op == Op::equal || op == Op::not_equal) && bound != number;
  if (bound >= INT32_MIN && bound <= INT32_MAX && !never_equal) {
    return code.binary(op, integer, code.constant(static_cast<std::int32_t>(bound)), place);
  }
  return code.sequence(
      {code.discard(integer), code.constant(static_cast<std::int32_t>(apply_to_numbers(op, 0, number)))});
}

/// Why a result that comes from these two is not known.
const char* obstacle_of(const Value& left, const Value& right) {
  for (const char* const why :
       {obstacle::random, obstacle::imported, obstacle::hybrid, obstacle::nonlinear, obstacle::clock}) {
    if ((!left.number && left.obstacle == why) || (!right.number && right.obstacle == why)) return why;
  }
  return obstacle::real;
}

Value apply_to_reals(Context& context, Op op, const Value& left, const Value& right, Place place) {
  Code& code = context.code;
  if (op >= Op::remainder && op <= Op::bit_xor) {
    const ExprId first = as_integer(context, left, place);
    return integer_value(code.binary(op, first, as_integer(context, right, place), place));
  }
  const Value a = as_real(context, left, place);
  const Value b = as_real(context, right, place);
  const ExprId effects = code.sequence({a.id, b.id});
  std::optional<double> number;
  if (a.number && b.number) number = apply_to_numbers(op, *a.number, *b.number);
  const char* why = obstacle_of(a, b);
  if (why == obstacle::clock) {
    // The clock is not at fault if only the other side keeps this from being a clock term.
    const Value& other = left.type->is(Type::real) ? a : b;
    const bool one_double =
        left.type->is(Type::real) != right.type->is(Type::real) && other.obstacle != obstacle::clock;
    const bool is_linear = op == Op::add || op == Op::subtract || is_comparison(op);
    why = !one_double || !is_linear ? obstacle::nonlinear : other.number ? obstacle::fraction : other.obstacle;
  }
  const Value result = real_value(effects, number, why);
  if (!is_comparison(op)) return result;
  if (!number && !code.has(effects, Traits::effect)) {
    if (left.type->is(Type::integral) && b.number) {
      return boolean_value(compare_with_number(code, op, as_integer(context, left, place), *b.number, place));
    }
    if (right.type->is(Type::integral) && a.number) {
      return boolean_value(
          compare_with_number(code, mirrored(op), as_integer(context, right, place), *a.number, place));
    }
  }
  return boolean_value(as_integer(context, result, place));
}

Value compare_wholes(Context& context, Op op, const Value& left, const Value& right, Place place) {
  Code& code = context.code;
  context.spend(left.type->size, place);
  if (!compatible(*left.type, *right.type, Match::layout))
    type_error(context, place, "two values of one type", *right.type);
  if (left.type->holds(Type::real | Type::string | Type::clock)) {
    return boolean_value(code.unsupported(left.type->holds(Type::clock) ? obstacle::clock : obstacle::real, place));
  }
  const ExprId same = code.same(left.id, right.id, left.type->size);
  return boolean_value(op == Op::equal ? same : code.logical_not(same));
}

/// `x' == rate`, or the other way round.
Value lower_rate(Context& context, const Node& node) {
  const std::size_t side = node[0].is(Syntax::rate) ? 0 : 1;
  const Value clock = lower(context, node[side][0]);
  const Value rate = lower(context, node[1 - side]);
  if (!clock.addressed || !clock.type->is(Type::clock | Type::real))
    type_error(context, node[side].place, "a clock", *clock.type);
  if (!rate.type->is(Type::numeric)) type_error(context, node[1 - side].place, "a number", *rate.type);
  Code& code = context.code;
  if (clock.type->is(Type::real)) return boolean_value(code.constant(1));
  ExprId value = as_integer(context, rate, node.place);
  if (!rate.type->is(Type::integral) && !code.known(value)) {
    value = code.unsupported(
        "A clock that is not hybrid has a rate that is not an integer, which needs statistical model checking",
        node.place);
  }
  return boolean_value(code.atom({Atom::Kind::rate, {.left = code.load(clock.id), .bound = value}},
                                 "Only an invariant can set a clock's rate", node.place));
}

Value lower_junction(Context& context, const Node& node) {
  Code& code = context.code;
  const Op op = node[1].joiner->level == Level::conjunction ? Op::logical_and : Op::logical_or;
  std::vector<ExprId> operands;
  for_all(node.children, [&](const Node& part) {
    const ExprId operand = lower_condition(context, part);
    if (operands.empty() || part.joiner->op == op) {
      operands.push_back(operand);
    } else if (part.joiner->spelling == "imply") {
      operands = {code.logical_not(code.junction(op, operands)), operand};
    } else {
      operands = {code.binary(Op::not_equal, code.junction(op, operands), code.truth(operand), part.place)};
    }
  });
  return boolean_value(code.junction(op, operands));
}

Value negation_of(Context& context, const Value& value, Place place) {
  return boolean_value(context.code.logical_not(as_condition(context, value, place)));
}

/// By repeated squaring, which wraps as repeated multiplication does. A negative exponent divides 1 by the base.
ExprId integer_power(Context& context, ExprId base, ExprId exponent, Place place) {
  Code& code = context.code;
  if (const auto known_base = code.known(base), known_exponent = code.known(exponent);
      known_base && known_exponent >= 0) {
    auto square = static_cast<std::uint32_t>(*known_base);
    std::uint32_t product = 1;
    for (std::int32_t rest = *known_exponent; rest != 0; rest /= 2, square *= square) {
      if (rest % 2 != 0) product *= square;
    }
    return code.constant(static_cast<std::int32_t>(product));
  }
  const ExprId square = code.temporary();
  const ExprId rest = code.temporary();
  const ExprId product = code.temporary();
  const ExprId one = code.constant(1);
  const auto update = [&](ExprId cell, Op op, ExprId operand) {
    return code.stash(cell, code.binary(op, code.load(cell), operand, place));
  };
  const ExprId odd = code.binary(Op::bit_and, code.load(rest), one, place);
  // The quotient is -1, 0 or 1, so only the exponent's parity matters.
  const ExprId invert = code.sequence({code.stash(square, code.binary(Op::divide, one, code.load(square), place)),
                                       code.stash(rest, code.binary(Op::add, odd, code.constant(2), place))});
  const ExprId round =
      code.sequence({code.conditional(odd, update(product, Op::multiply, code.load(square)), code.nothing()),
                     update(square, Op::multiply, code.load(square)), update(rest, Op::shift_right, one)});
  return code.sequence(
      {code.stash(square, base), code.stash(rest, exponent),
       code.conditional(code.binary(Op::less, code.load(rest), code.constant(0), place), invert, code.nothing()),
       code.stash(product, one), code.loop(code.load(rest), round, place), code.load(product)});
}

/// Folds from the left. A long chain keeps its value in a cell now and then, so that the code stays shallow.
Value fold_chain(Context& context, const Node& node, const std::vector<Value>& operands) {
  constexpr std::uint16_t deepest_run = 128;
  Code& code = context.code;
  const bool integers =
      std::all_of(operands.begin(), operands.end(), [](const Value& value) { return value.type->is(Type::integral); });
  Value result = operands[0];
  std::vector<ExprId> steps;
  ExprId cell = no_expr;
  for (std::size_t i = 1; i < operands.size(); ++i) {
    const Place place = span(node[0].place, node[i].place);
    result = node[i].joiner->level == Level::power
                 ? power(context, result, operands[i], place)
                 : apply_operator(context, node[i].joiner->op, result, operands[i], place);
    if (integers && i % deepest_run == 0 && !code.known(result.id)) {
      if (cell == no_expr) cell = code.temporary();
      steps.push_back(code.stash(cell, result.id));
      result.id = code.load(cell);
    }
  }
  if (steps.empty()) return result;
  steps.push_back(result.id);
  result.id = code.sequence(steps);
  return result;
}

}  // namespace

Value apply_operator(Context& context, Op op, const Value& left, const Value& right, Place place) {
  if (left.type->is(Type::integral) && right.type->is(Type::integral)) {
    const ExprId first = as_integer(context, left, place);
    const ExprId id = context.code.binary(op, first, as_integer(context, right, place), place);
    return is_comparison(op) ? boolean_value(id) : integer_value(id);
  }
  if ((op == Op::equal || op == Op::not_equal) && left.type->is(Type::aggregate | Type::channel)) {
    return compare_wholes(context, op, left, right, place);
  }
  for (const Value* const operand : {&left, &right}) {
    if (!operand->type->is(Type::numeric)) type_error(context, place, "a number", *operand->type);
  }
  if ((left.type->is(timed_kinds) || right.type->is(timed_kinds)) &&
      (op == Op::add || op == Op::subtract || is_comparison(op))) {
    const auto first = as_term(context, left, place);
    const auto second = as_term(context, right, place);
    if (const auto result = first && second ? apply_to_terms(context, op, *first, *second, place) : std::nullopt)
      return *result;
  }
  return apply_to_reals(context, op, left, right, place);
}

Value power(Context& context, const Value& base, const Value& exponent, Place place) {
  Code& code = context.code;
  if (!base.type->is(Type::integral) || !exponent.type->is(Type::integral)) {
    const Value a = as_real(context, base, place);
    const Value b = as_real(context, exponent, place);
    const auto number = a.number && b.number ? std::optional(std::pow(*a.number, *b.number)) : std::nullopt;
    return real_value(code.sequence({a.id, b.id}), number, obstacle_of(a, b));
  }
  const ExprId factor = as_integer(context, base, place);
  return integer_value(integer_power(context, factor, as_integer(context, exponent, place), place));
}

Value lower_chain(Context& context, const Node& node) {
  const Level level = node[1].joiner->level;
  if (level == Level::conjunction || level == Level::disjunction) return lower_junction(context, node);
  if (node.size() == 2 && node[1].joiner->op == Op::equal && (node[0].is(Syntax::rate) || node[1].is(Syntax::rate))) {
    return lower_rate(context, node);
  }
  // `not x > 5` has a meaning only where `not` binds loosely, as it does up to UPPAAL 4.0.
  bool loose_not =
      (level == Level::order || level == Level::equality) && node[0].is(Syntax::prefix) && node[0][0].is("not");
  std::vector<Value> operands;
  operands.reserve(node.size());
  for_all(node.children, [&](const Node& part) {
    const bool negated = loose_not && &part == &node[0];
    operands.push_back(lower(context, negated ? part[1] : part));
    if (!negated || operands[0].type->is(timed_kinds | Type::aggregate)) return;
    operands[0] = negation_of(context, operands[0], part[1].place);
    loose_not = false;
  });
  const Value result = fold_chain(context, node, operands);
  return loose_not ? negation_of(context, result, node.place) : result;
}

Value lower_sign(Context& context, const Node& node) {
  Code& code = context.code;
  if (node[0].is("-") && node[1].is(Syntax::integer) && node[1].text == "2147483648")
    return integer_value(code.constant(INT32_MIN));
  const Value operand = lower(context, node[1]);
  if (node[0].is("!") || node[0].is("not")) return negation_of(context, operand, node[1].place);
  if (node[0].is("-") && operand.type->is(Type::integral)) {
    return integer_value(code.negate(as_integer(context, operand, node.place), node.place));
  }
  return apply_operator(context, node[0].is("-") ? Op::subtract : Op::add, integer_value(code.constant(0)), operand,
                        node.place);
}

}  // namespace lazyta::frontend
