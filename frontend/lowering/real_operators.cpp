// The operators and functions on doubles. A result that is not followed names the most telling cause.
#include <algorithm>
#include <cmath>

#include "frontend/lowering/lower.hpp"
#include "frontend/network/arithmetic.hpp"
#include "frontend/network/real_arithmetic.hpp"

namespace lazyta::frontend {
namespace {

std::string_view function_of(Op op) {
  switch (op) {
    case Op::add: return "+";
    case Op::subtract: return "-";
    case Op::multiply: return "*";
    case Op::divide: return "/";
    case Op::minimum: return "<?";
    default: return ">?";
  }
}

/// `integer op number`, exactly: `v < 2.5` is `v < 3`.
ExprId compare_with_number(Code& code, Op op, ExprId integer, double number, Place place) {
  const bool rounds_up = op == Op::less || op == Op::greater_equal;
  const auto bound = exact_integer(rounds_up ? std::ceil(number) : std::floor(number));
  if (bound && (*bound == number || (op != Op::equal && op != Op::not_equal)))
    return code.binary(op, integer, code.constant(*bound), place);
  return code.sequence({code.discard(integer), code.constant(compare_reals(op, 0, number) ? 1 : 0)});
}

/// For two doubles that are followed.
ExprId compare(Code& code, Op op, ExprId left, ExprId right, Place place) {
  if (const auto number = code.known_real(right); number && code[left].op == Op::real_of_integer)
    return compare_with_number(code, op, code[left].operands[0], *number, place);
  if (const auto number = code.known_real(left); number && code[right].op == Op::real_of_integer)
    return compare_with_number(code, mirrored(op), code[right].operands[0], *number, place);
  return code.real_comparison(op, left, right);
}

/// The result of an operation on `arguments`, unless they are all followed.
std::optional<Value> unfollowed_result(Code& code, const std::vector<Value>& arguments) {
  const auto first = std::ranges::find_if(arguments, &Value::obstacle);
  if (first == arguments.end()) return std::nullopt;
  const char* why = first->obstacle;
  for (const char* const graver :
       {obstacle::clock, obstacle::nonlinear, obstacle::hybrid, obstacle::imported, obstacle::random}) {
    if (std::ranges::find(arguments, graver, &Value::obstacle) != arguments.end()) why = graver;
  }
  std::vector<ExprId> steps;
  steps.reserve(arguments.size());
  for (const Value& argument : arguments) steps.push_back(code.assignments_in(argument.id));
  return unfollowed_real(code.sequence(steps), why);
}

}  // namespace

Value apply_real_function(Context& context, std::string_view name, const std::vector<Value>& arguments) {
  if (const auto result = unfollowed_result(context.code, arguments)) return *result;
  std::vector<ExprId> operands;
  operands.reserve(arguments.size());
  for (const Value& argument : arguments) operands.push_back(argument.id);
  return real_value(context.code.real_function(find_real_function(name).value(), operands));
}

Value apply_to_reals(Context& context, Op op, const Value& left, const Value& right, Place place) {
  Code& code = context.code;
  if (op >= Op::remainder && op <= Op::bit_xor) {
    const ExprId first = as_integer(context, left, place);
    return integer_value(code.binary(op, first, as_integer(context, right, place), place));
  }
  const std::vector<Value> reals{as_real(context, left, place), as_real(context, right, place)};
  std::optional<Value> result = unfollowed_result(code, reals);
  if (!result) {
    return is_comparison(op) ? boolean_value(compare(code, op, reals[0].id, reals[1].id, place))
                             : apply_real_function(context, function_of(op), reals);
  }
  constexpr unsigned timed = Type::clock | Type::clock_term;
  if (result->obstacle == obstacle::clock && (left.type->is(timed) || right.type->is(timed))) {
    // The clock is not at fault if only the other side keeps this from being a clock term.
    const Value& other = reals[left.type->is(timed) ? 1 : 0];
    const bool is_linear = op == Op::add || op == Op::subtract || is_comparison(op);
    if (!is_linear || (left.type->is(timed) && right.type->is(timed))) {
      result->obstacle = obstacle::nonlinear;
    } else if (other.obstacle != nullptr) {
      result->obstacle = other.obstacle;
    } else if (const auto number = code.known_real(other.id); number && !exact_integer(*number)) {
      result->obstacle = code.lasting(inexact_integer_fault(*number));
    }
  }
  return is_comparison(op) ? boolean_value(as_integer(context, *result, place)) : *result;
}

}  // namespace lazyta::frontend
