// The unary and binary operators: on integers, strings, arrays and records here, on doubles and clocks in files of
// their own.
#include <algorithm>

#include "frontend/lowering/lower.hpp"
#include "frontend/network/arithmetic.hpp"

namespace lazyta::frontend {
namespace {

constexpr unsigned timed_kinds = Type::clock | Type::clock_term;

/// Doubles compare as numbers, not as bits: 0.0 equals -0.0, and a NaN equals nothing.
ExprId same_parts(Context& context, const Type& type, ExprId left, ExprId right) {
  Code& code = context.code;
  std::vector<ExprId> steps;
  left = code.frozen(left, steps);
  right = code.frozen(right, steps);
  std::vector<ExprId> tests;
  for_each_cell(type, [&](const Type& part, std::uint32_t offset) {
    const ExprId first = code.offset(left, offset);
    const ExprId second = code.offset(right, offset);
    tests.push_back(part.is(Type::real) ? code.real_comparison(Op::equal, code.load_real(first), code.load_real(second))
                                        : code.same(first, second, 1));
  });
  steps.push_back(code.junction(Op::logical_and, tests));
  return code.sequence(steps);
}

Value compare_wholes(Context& context, Op op, const Value& left, const Value& right, Place place) {
  Code& code = context.code;
  context.spend(left.type->size, place);
  if (!compatible(*left.type, *right.type, Match::layout))
    type_error(context, place, "two values of one type", *right.type);
  const char* const why = left.type->holds(Type::clock) ? obstacle::clock
                          : left.obstacle != nullptr    ? left.obstacle
                                                        : right.obstacle;
  if (why != nullptr) {
    const ExprId assignments = code.sequence({code.assignments_in(left.id), code.assignments_in(right.id)});
    return boolean_value(as_integer(context, unfollowed_real(assignments, why), place));
  }
  const ExprId same = left.type->holds(Type::real) ? same_parts(context, *left.type, left.id, right.id)
                                                   : code.same(left.id, right.id, left.type->size);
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
  if (clock.type->is(Type::real)) {
    record_assigned(context, clock, node.place);
    return boolean_value(code.constant(1));
  }
  ExprId value = as_integer(context, rate, node.place);
  if (!rate.type->is(Type::integral) && code[value].op == Op::unsupported) {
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
    if (i % deepest_run != 0) continue;
    if (code.is_real(result.id)) {
      result.id = code.frozen(result.id, steps);
    } else if (integers && !code.known(result.id)) {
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
  if ((op == Op::equal || op == Op::not_equal) && left.type->is(Type::string)) {
    const ExprId first = as_string(context, left, place);
    return boolean_value(context.code.binary(op, first, as_string(context, right, place), place));
  }
  for (const Value* const operand : {&left, &right}) {
    if (!operand->type->is(Type::numeric)) type_error(context, place, "a number", *operand->type);
  }
  if (left.type->is(timed_kinds) || right.type->is(timed_kinds)) {
    if (const auto result = apply_to_clocks(context, op, left, right, place)) return *result;
  }
  return apply_to_reals(context, op, left, right, place);
}

Value power(Context& context, const Value& base, const Value& exponent, Place place) {
  if (!base.type->is(Type::integral) || !exponent.type->is(Type::integral))
    return apply_real_function(context, "pow", {as_real(context, base, place), as_real(context, exponent, place)});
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
  // A product keeps the sign of a zero, which a sum would lose.
  if (operand.type->is(Type::real))
    return apply_to_reals(context, Op::multiply, operand, real_value(code.real(node[0].is("-") ? -1 : 1)), node.place);
  return apply_operator(context, node[0].is("-") ? Op::subtract : Op::add, integer_value(code.constant(0)), operand,
                        node.place);
}

}  // namespace lazyta::frontend
