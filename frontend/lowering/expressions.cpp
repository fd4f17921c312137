// Lowers an expression by its kind: names, literals, subscripts and `?:` here, the others in files of their own.
#include <charconv>

#include "frontend/lowering/lower.hpp"

namespace lazyta::frontend {
namespace {

Value lower_literal(Context& context, const Node& node) {
  const char* const begin = node.text.data();
  const char* const end = begin + node.text.size();
  if (node.is(Syntax::decimal)) {
    double number = 0;
    if (std::from_chars(begin, end, number).ec != std::errc())
      context.faults.fail(node.place, "Overflow: the number is beyond a double");
    return real_value(context.code.real(number));
  }
  std::int32_t number = 0;
  if (std::from_chars(begin, end, number).ec != std::errc())
    context.faults.fail(node.place, "Overflow: an integer has at most 32 bits");
  return integer_value(context.code.constant(number));
}

/// A backslash makes the next character stand for itself.
Value lower_string(Context& context, const Node& node) {
  std::string text;
  for (std::size_t i = 1; i + 1 < node.text.size(); ++i) {
    if (node.text[i] == '\\' && i + 2 < node.text.size()) ++i;
    text += node.text[i];
  }
  context.spend(text.size() / 16, node.place);
  const auto fresh = static_cast<std::int32_t>(context.strings.size());
  const std::int32_t number = context.strings.try_emplace(std::move(text), fresh).first->second;
  return {.type = &types::string, .id = context.code.constant(number)};
}

Value lower_index(Context& context, const Node& node) {
  Value array;
  ExprId index = no_expr;
  for_all(node.children, [&](const Node& part) {
    const Value value = lower(context, part);
    if (&part == &node[0]) {
      if (!value.type->is(Type::array)) type_error(context, part.place, "an array", *value.type);
      array = value;
    } else {
      if (value.type->is(Type::clock | Type::clock_term)) type_error(context, part.place, "an integer", *value.type);
      index = as_integer(context, value, part.place);
    }
  });
  const Type& type = *array.type;
  array.id = context.code.element(array.id, index, type.min, static_cast<std::int32_t>(type.count()),
                                  static_cast<std::int32_t>(type.element->size), node.place);
  array.type = type.element;
  return array;
}

Value lower_conditional(Context& context, const Node& node, Value (*lower_alternative)(Context&, const Node&)) {
  std::vector<ExprId> tests;
  std::vector<Value> values;
  for_all(node.children, [&](const Node& part) {
    if ((&part - node.children.data()) % 2 == 0 && &part != &node.children.back()) {
      tests.push_back(lower_condition(context, part));
    } else {
      values.push_back(lower_alternative(context, part));
    }
  });
  return choose(context, tests, values, node.place);
}

Value lower_spawn(Context& context, const Node& node) {
  if (context.resolve(node[0]).kind != Symbol::Kind::dynamic_template) {
    context.faults.fail(node[0].place, node[0].text + " is not declared as dynamic");
  }
  for_all(after(node, 1), [&](const Node& argument) { lower(context, argument); });
  context.effects.writes |= origin::state;
  return integer_value(context.code.unsupported(obstacle::dynamic, node.place, true));
}

Value lower_name(Context& context, const Node& node) {
  if (node.is("cost") && context.scope->find(node.text) == nullptr) {
    // Priced models use it undeclared. Its address is never read.
    return {.type = &types::hybrid_clock,
            .id = context.code.constant(-1),
            .addressed = true,
            .writable = true,
            .obstacle = obstacle::hybrid};
  }
  if (!context.in_query || !node.is("deadlock")) return value_of(context, context.resolve(node), node);
  return boolean_value(
      context.code.atom({Atom::Kind::deadlock}, "deadlock cannot be part of a clock comparison", node.place));
}

bool is_step(const Node& node) {
  return node.is(Syntax::postfix) || (node.is(Syntax::prefix) && (node[0].is("++") || node[0].is("--")));
}

}  // namespace

Value value_of(Context& context, const Symbol& symbol, const Node& name) {
  if (symbol.kind == Symbol::Kind::faulty) throw Abandoned();
  if (symbol.kind != Symbol::Kind::value) {
    const char* const what = symbol.kind == Symbol::Kind::type       ? "a type"
                             : symbol.kind == Symbol::Kind::function ? "a function"
                                                                     : "a template";
    context.faults.fail(name.place, "Type error: " + name.text + " is " + what + ", not a value");
  }
  context.effects.reads |= symbol.value.origins;
  Value value = symbol.value;
  if (value.obstacle == nullptr && context.following != nullptr)
    value.obstacle = context.following->obstacle(value.holders);
  return value;
}

Value lower(Context& context, const Node& node) {
  context.spend(1, node.place);
  context.code.here = node.place;
  const Setting deeper(context.nesting, context.nesting + 1);
  switch (node.kind) {
    case Syntax::name: return lower_name(context, node);
    case Syntax::integer:
    case Syntax::decimal: return lower_literal(context, node);
    case Syntax::string: return lower_string(context, node);
    case Syntax::chain: return lower_chain(context, node);
    case Syntax::conditional: return lower_conditional(context, node, lower);
    case Syntax::assignment:
    case Syntax::postfix: return lower_assignment(context, node, Use::value);
    case Syntax::prefix: return is_step(node) ? lower_assignment(context, node, Use::value) : lower_sign(context, node);
    case Syntax::index: return lower_index(context, node);
    case Syntax::member: return lower_member(context, node);
    case Syntax::call: return lower_call(context, node);
    case Syntax::quantifier: return lower_quantifier(context, node);
    case Syntax::spawn: return lower_spawn(context, node);
    case Syntax::rate: context.faults.fail(node.place, "A clock's rate can only be set, as in x' == 0");
    default: throw Abandoned();  // A syntax error, which is on record.
  }
}

Value lower_reference(Context& context, const Node& node) {
  if (node.is(Syntax::conditional)) return lower_conditional(context, node, lower_reference);
  const bool assigns = node.is(Syntax::assignment) || (node.is(Syntax::prefix) && is_step(node));
  return assigns ? lower_assignment(context, node, Use::reference) : lower(context, node);
}

ExprId lower_integer(Context& context, const Node& node) {
  return as_integer(context, lower(context, node), node.place);
}

ExprId lower_condition(Context& context, const Node& node) {
  if (!node.is(Syntax::list)) return as_condition(context, lower(context, node), node.place);
  if (node.children.empty()) return context.code.constant(1);
  std::vector<ExprId> steps;
  for_all(node.children, [&](const Node& part) {
    steps.push_back(&part == &node.children.back() ? lower_condition(context, part) : lower_effect(context, part));
  });
  return context.code.sequence(steps);
}

ExprId lower_effect(Context& context, const Node& node) {
  Code& code = context.code;
  if (node.is(Syntax::list)) {
    std::vector<ExprId> steps;
    for_all(node.children, [&](const Node& part) { steps.push_back(lower_effect(context, part)); });
    return code.discard(code.sequence(steps));
  }
  const bool assigns = node.is(Syntax::assignment) || is_step(node);
  const Value value = assigns ? lower_assignment(context, node, Use::effect) : lower(context, node);
  return code.discard(value.type->is(Type::clock_term) ? as_real(context, value, node.place).id : value.id);
}

}  // namespace lazyta::frontend
