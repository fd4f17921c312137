// The names that every model starts with. They lie in a scope outside the model's, which may thus use them for its own.
#include <array>
#include <cfloat>
#include <numbers>

#include "frontend/lowering/lower.hpp"
#include "frontend/network/real_arithmetic.hpp"

namespace lazyta::frontend {
namespace {

/// With their arities.
constexpr auto random_functions = std::to_array<std::pair<std::string_view, std::size_t>>({
    {"normal", 2},
    {"random", 1},
    {"random_arcsine", 2},
    {"random_beta", 2},
    {"random_gamma", 2},
    {"random_normal", 2},
    {"random_poisson", 1},
    {"random_tri", 3},
    {"random_weibull", 2},
});

Value absolute(Context& context, ExprId operand, Place place) {
  Code& code = context.code;
  std::vector<ExprId> steps;
  operand = code.reusable(operand, steps);
  steps.push_back(code.binary(Op::maximum, operand, code.negate(operand, place), place));
  return integer_value(code.sequence(steps));
}

std::vector<Value> lower_arguments(Context& context, const Node& call, std::size_t arity) {
  check_argument_count(context, call[0].text, arity, call.size() - 1, call.place);
  std::vector<Value> arguments;
  for_all(after(call, 1), [&](const Node& argument) { arguments.push_back(lower(context, argument)); });
  return arguments;
}

Value call_math(Context& context, const RealFunction& function, const Node& call) {
  std::vector<Value> arguments = lower_arguments(context, call, function.arity);
  if (arguments[0].type->is(Type::integral)) {
    if (function.name == "abs") return absolute(context, as_integer(context, arguments[0], call.place), call.place);
    if (function.name == "fint") return integer_value(as_integer(context, arguments[0], call.place));
  }
  for (std::size_t i = 0; i < arguments.size(); ++i) arguments[i] = as_real(context, arguments[i], call[i + 1].place);
  const Value result = apply_real_function(context, function.name, arguments);
  return function.gives_integer ? integer_value(as_integer(context, result, call.place)) : result;
}

Value call_random(Context& context, std::size_t arity, const Node& call) {
  std::vector<ExprId> steps;
  for (const Value& argument : lower_arguments(context, call, arity))
    steps.push_back(context.code.assignments_in(as_real(context, argument, call[steps.size() + 1].place).id));
  return unfollowed_real(context.code.sequence(steps), obstacle::random);
}

}  // namespace

void declare_builtins(Context& context) {
  Code& code = context.code;
  const auto value = [&](std::string_view name, const Value& meaning) {
    context.scope->declare(name, {Symbol::Kind::value, meaning});
  };
  const auto type = [&](std::string_view name, const Type* meaning) {
    context.scope->declare(name, {Symbol::Kind::type, {meaning}});
  };
  value("false", boolean_value(code.constant(0)));
  value("true", boolean_value(code.constant(1)));
  type("double", &types::real);
  type("string", &types::string);

  struct Sized {
    std::string_view name, min_name, max_name;
    std::int32_t min, max;
  };
  for (const Sized& sized :
       {Sized{"int8_t", "INT8_MIN", "INT8_MAX", INT8_MIN, INT8_MAX},
        Sized{"int16_t", "INT16_MIN", "INT16_MAX", INT16_MIN, INT16_MAX},
        Sized{"int32_t", "INT32_MIN", "INT32_MAX", INT32_MIN, INT32_MAX},
        Sized{"uint8_t", "", "UINT8_MAX", 0, UINT8_MAX}, Sized{"uint16_t", "", "UINT16_MAX", 0, UINT16_MAX}}) {
    type(sized.name, context.keep({.kind = Type::integer, .min = sized.min, .max = sized.max, .ranged = true}));
    if (!sized.min_name.empty()) value(sized.min_name, integer_value(code.constant(sized.min)));
    value(sized.max_name, integer_value(code.constant(sized.max)));
  }

  using namespace std::numbers;  // NOLINT(google-build-using-namespace): a table of them follows
  for (const auto& [name, number] :
       std::initializer_list<std::pair<std::string_view, double>>{{"FLT_MIN", FLT_MIN},
                                                                  {"FLT_MAX", FLT_MAX},
                                                                  {"DBL_MIN", DBL_MIN},
                                                                  {"DBL_MAX", DBL_MAX},
                                                                  {"M_PI", pi},
                                                                  {"M_PI_2", pi / 2},
                                                                  {"M_PI_4", pi / 4},
                                                                  {"M_E", e},
                                                                  {"M_LOG2E", log2e},
                                                                  {"M_LOG10E", log10e},
                                                                  {"M_LN2", ln2},
                                                                  {"M_LN10", ln10},
                                                                  {"M_1_PI", inv_pi},
                                                                  {"M_2_PI", 2 * inv_pi},
                                                                  {"M_2_SQRTPI", 2 * inv_sqrtpi},
                                                                  {"M_SQRT2", sqrt2},
                                                                  {"M_SQRT1_2", sqrt2 / 2}}) {
    value(name, real_value(code.real(number)));
  }
}

std::optional<Value> lower_builtin_call(Context& context, const Node& call) {
  const Node& name = call[0];
  Code& code = context.code;
  if (name.is("assert")) {
    check_argument_count(context, name.text, 1, call.size() - 1, call.place);
    return Value{.id = lower_assertion(context, call[1], call.place)};
  }
  if (name.is("exit") || name.is("numOf")) {
    check_argument_count(context, name.text, name.is("exit") ? 0 : 1, call.size() - 1, call.place);
    (name.is("exit") ? context.effects.writes : context.effects.reads) |= origin::state;
    return integer_value(code.unsupported(obstacle::dynamic, call.place, name.is("exit")));
  }
  if (const auto index = find_real_function(name.text)) return call_math(context, real_functions()[*index], call);
  for (const auto& [random, arity] : random_functions) {
    if (name.is(random)) return call_random(context, arity, call);
  }
  return std::nullopt;
}

}  // namespace lazyta::frontend
