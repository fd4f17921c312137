// Conversions between the kinds of value. This is where a clock, or a double that is not followed, becomes
// Op::unsupported if it would steer behaviour.
#include <fmt/core.h>

#include <algorithm>

#include "frontend/lowering/lower.hpp"

namespace lazyta::frontend {
namespace {

/// What stands for a value that is not followed, where it steers.
ExprId refusal_of(Code& code, const Value& value, Place place) {
  const ExprId refusal = code.unsupported(value.obstacle, place, code.has(value.id, Traits::effect));
  return code.has(value.id, Traits::writes_stateless) ? code.sequence({value.id, refusal}) : refusal;
}

}  // namespace

void type_error(Context& context, Place place, std::string_view expected, const Type& found) {
  context.faults.fail(place, fmt::format("Type error: expected {}, found {}", expected, describe(found)));
}

Value integer_value(ExprId id) { return {.type = &types::any_integer, .id = id}; }
Value boolean_value(ExprId id) { return {.type = &types::boolean, .id = id}; }
Value real_value(ExprId id) { return {.type = &types::real, .id = id}; }
Value unfollowed_real(ExprId assignments, const char* why) {
  return {.type = &types::real, .id = assignments, .obstacle = why};
}

Value as_real(Context& context, const Value& value, Place place) {
  Code& code = context.code;
  const Type& type = *value.type;
  if (type.is(Type::integral)) return real_value(code.real_of_integer(as_integer(context, value, place)));
  if (type.is(Type::clock | Type::clock_term)) {
    return unfollowed_real(code.sequence({code.assignments_in(value.plus), code.assignments_in(value.minus),
                                          code.assignments_in(value.id)}),
                           obstacle::clock);
  }
  if (!type.is(Type::real)) type_error(context, place, "a number", type);
  if (!value.addressed) return value;
  const auto address = code.known(value.id);
  if (value.obstacle == nullptr || (address && context.known_reals.contains(*address)))
    return real_value(code.load_real(value.id));
  return unfollowed_real(code.assignments_in(value.id), type.hybrid ? obstacle::hybrid : value.obstacle);
}

ExprId as_integer(Context& context, const Value& value, Place place) {
  Code& code = context.code;
  if (value.type->is(Type::integral)) return value.addressed ? code.load(value.id) : value.id;
  if (!value.type->is(Type::numeric)) type_error(context, place, "an integer", *value.type);
  const Value real = as_real(context, value, place);
  if (real.obstacle == nullptr) return code.integer_of_real(real.id, place);
  return refusal_of(code, real, place);
}

ExprId as_string(Context& context, const Value& value, Place place) {
  if (!value.type->is(Type::string)) type_error(context, place, "a string", *value.type);
  if (value.obstacle != nullptr) return refusal_of(context.code, value, place);
  return value.addressed ? context.code.load(value.id) : value.id;
}

ExprId as_condition(Context& context, const Value& value, Place place) {
  Code& code = context.code;
  if (value.type->is(Type::integral)) return as_integer(context, value, place);
  if (!value.type->is(Type::real)) type_error(context, place, "a condition", *value.type);
  const Value real = as_real(context, value, place);
  if (real.obstacle != nullptr) return refusal_of(code, real, place);
  return code.real_comparison(Op::not_equal, real.id, code.real(0));
}

Value as_held(Context& context, const Value& value, const Type& type, Place place) {
  Code& code = context.code;
  if (!type.is(Type::stateless)) return value;
  Value held{.type = &types::string};
  if (type.is(Type::real)) {
    held = as_real(context, value, place);
  } else if (value.type->is(Type::string) && value.obstacle != nullptr) {
    held = {.type = &types::string, .id = code.assignments_in(value.id), .obstacle = value.obstacle};
  } else {
    held.id = as_string(context, value, place);
  }
  if (held.obstacle != nullptr || !code.has(held.id, Traits::unsupported)) return held;
  return {.type = held.type, .id = code.assignments_in(held.id), .obstacle = code.obstacle_in(held.id)};
}

ExprId as_stored(Context& context, const Value& value, const Type& type, Place place) {
  const ExprId id = as_integer(context, value, place);
  return type.is(Type::boolean) ? context.code.truth(id) : id;
}

Value choose(Context& context, const std::vector<ExprId>& tests, const std::vector<Value>& values, Place place) {
  Code& code = context.code;
  const auto all = [&](auto predicate) { return std::all_of(values.begin(), values.end(), predicate); };
  const auto chosen = [&](bool value_used, auto code_of) {
    std::vector<ExprId> cases;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (i < tests.size()) cases.push_back(tests[i]);
      cases.push_back(code_of(values[i]));
    }
    return code.choice(cases, value_used);
  };
  const Type& type = *values[0].type;
  context.spend(values.size() * type.size, place);
  const bool references = all([&](const Value& value) {
    return value.addressed && value.type->kind == type.kind && compatible(type, *value.type, Match::reference);
  });
  const bool integers = all([](const Value& value) { return value.type->is(Type::integral); });
  const bool nothings = all([](const Value& value) { return value.type->kind == Type::none; });
  if (!references && all([](const Value& value) { return value.type->is(Type::string); })) {
    return {.type = &types::string,
            .id = chosen(true, [&](const Value& value) { return as_string(context, value, place); })};
  }
  if (!references && !nothings && !all([](const Value& value) { return value.type->is(Type::numeric); })) {
    // An `if` written with `?:` may mix a procedure with an assignment.
    if (!all([](const Value& value) { return value.type->kind == Type::none || value.type->is(Type::numeric); })) {
      context.faults.fail(place, "Type error: the alternatives have incompatible types");
    }
    return {.id = chosen(false, [&](const Value& value) { return code.discard(value.id); })};
  }
  if (nothings) return {.id = chosen(false, [](const Value& value) { return value.id; })};

  if (references) {
    Value result = values[0];
    result.id = chosen(true, [](const Value& value) { return value.id; });
    for (const Value& value : values) {
      result.writable = result.writable && value.writable;
      result.origins |= value.origins;
      result.holders |= value.holders;
      if (result.obstacle == nullptr) result.obstacle = value.obstacle;
      if (value.type->urgent) result.type = value.type;
      if (type.is(Type::integer) && (value.type->min < type.min || value.type->max > type.max))
        result.type = &types::any_integer;
    }
    return result;
  }
  if (integers)
    return integer_value(chosen(true, [&](const Value& value) { return as_integer(context, value, place); }));

  const auto open = std::find_if(tests.begin(), tests.end(), [&](ExprId test) { return code.known(test) != 0; });
  if (open == tests.end() || code.known(*open)) {
    const Value& value = values[open - tests.begin()];
    const bool has_clock = !all([](const Value& other) { return other.type->is(Type::integral | Type::real); });
    return has_clock ? value : as_real(context, value, place);
  }
  std::vector<Value> reals;
  const char* why = nullptr;
  for (const Value& value : values) {
    reals.push_back(as_real(context, value, place));
    if (why == nullptr)
      why = value.type->is(Type::clock | Type::clock_term) ? obstacle::nonlinear : reals.back().obstacle;
  }
  const auto real_of = [&](const Value& value) { return reals[&value - values.data()].id; };
  if (why != nullptr) {
    const ExprId steps = chosen(false, [&](const Value& value) { return code.assignments_in(real_of(value)); });
    return unfollowed_real(code.assignments_in(steps), why);
  }
  const ExprId cells = code.real_temporary();
  const ExprId stored = chosen(false, [&](const Value& value) { return code.stash_real(cells, real_of(value)); });
  return real_value(code.sequence({stored, code.load_real(cells)}));
}

}  // namespace lazyta::frontend
