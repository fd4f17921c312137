// Variables, constants and type names, and their initial values.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "frontend/lowering/lower.hpp"
#include "frontend/network/arithmetic.hpp"
#include "frontend/network/real_arithmetic.hpp"

namespace lazyta::frontend {
namespace {

/// A part of a variable that one expression of its initialiser fills.
struct Filled {
  std::uint32_t offset;
  const Type* type;
  Value value;
  Place place;
};

template <typename LowerPart>
void flatten(Context& context, const Node& node, const Type* type, std::uint32_t offset, std::vector<Filled>& parts,
             LowerPart lower_part) {
  if (!node.is(Syntax::braces)) {
    parts.push_back({offset, type, lower_part(node), node.place});
    return;
  }
  if (!type->is(Type::aggregate))
    context.faults.fail(node.place, fmt::format("Invalid initialiser: {} takes no braces", describe(*type)));
  const std::size_t count = type->is(Type::array) ? type->count() : type->fields->list.size();
  std::size_t next = 0;
  for_all(node.children, [&](const Node& item) {
    if (item.is(Syntax::designated)) {
      if (!type->is(Type::record) || !type->fields->index.contains(item[0].text)) {
        context.faults.fail(item[0].place, "Invalid initialiser: there is no member named " + item[0].text);
      }
      next = type->fields->index.at(item[0].text);
    }
    const auto index = static_cast<std::uint32_t>(next++);
    if (index >= count)
      context.faults.fail(node.place, fmt::format("Too many elements in initialiser: there is room for {}", count));
    const Node& content = item.is(Syntax::designated) ? item[1] : item;
    if (type->is(Type::array)) {
      flatten(context, content, type->element, offset + index * type->element->size, parts, lower_part);
    } else {
      flatten(context, content, type->fields->list[index].type, offset + type->fields->list[index].offset, parts,
              lower_part);
    }
  });
}

/// The values of a variable's cells, as far as its initialiser gives them.
struct Image {
  std::vector<std::optional<std::int32_t>> cells;
  const char* obstacle = nullptr;  ///< Of its doubles and strings.
  std::vector<std::uint32_t> known_reals;
  std::vector<std::pair<const Filled*, ExprId>> unknown;  ///< Other parts without a value, each with its refusal.
};

double evaluate_real(Context& context, ExprId id) {
  const std::int32_t low = evaluate_constant(context, context.code.half(Op::low_half, id));
  return from_halves(low, evaluate_constant(context, context.code.half(Op::high_half, id)));
}

void evaluate_whole(Context& context, const Filled& part, Image& image) {
  if (!compatible(*part.type, *part.value.type, Match::layout) || part.type->holds(Type::clock | Type::channel)) {
    context.faults.fail(part.place, fmt::format("Invalid initialiser: {} cannot start as {}", describe(*part.type),
                                                describe(*part.value.type)));
  }
  const auto source = static_cast<Address>(evaluate_constant(context, part.value.id));
  for (std::uint32_t i = 0; i < part.type->size; ++i) {
    context.spend(1, part.place);
    const auto refusal = context.code.refusal_for(source + i);
    image.cells[part.offset + i] =
        refusal ? evaluate_constant(context, *refusal) : context.evaluator.memory[source + i];
  }
  if (image.obstacle == nullptr) image.obstacle = part.value.obstacle;
}

/// A double or a string without a value is only an obstacle, since it may never steer.
void evaluate_stateless(Context& context, const Filled& part, Image& image) {
  const bool is_real = part.type->is(Type::real);
  const Value value =
      is_real ? as_real(context, part.value, part.place) : Value{.id = as_string(context, part.value, part.place)};
  const char* why = value.obstacle;
  try {
    if (why == nullptr && is_real) {
      const double number = evaluate_real(context, value.id);
      image.cells[part.offset] = low_half(number);
      image.cells[part.offset + 1] = high_half(number);
      image.known_reals.push_back(part.offset);
    } else if (why == nullptr) {
      image.cells[part.offset] = evaluate_constant(context, value.id);
    }
  } catch (const EvaluationFault& fault) {
    why = context.code.lasting(fault.what());
  }
  if (image.obstacle == nullptr) image.obstacle = why;
}

std::int32_t evaluate_start(Context& context, const Filled& part) {
  const auto refusal = [&](const std::string& why) {
    return EvaluationFault(EvaluationFault::Kind::unsupported, part.place, why);
  };
  const Value start = as_real(context, part.value, part.place);
  if (start.obstacle != nullptr) throw refusal(start.obstacle);
  const double number = evaluate_real(context, start.id);
  if (number < 0) context.faults.fail(part.place, fmt::format("A clock cannot start at the negative value {}", number));
  if (const auto whole = exact_integer(number)) return *whole;
  throw refusal(std::trunc(number) < number ? obstacle::fractional_start : inexact_integer_fault(number));
}

void evaluate_part(Context& context, const Filled& part, Image& image) {
  const Type& type = *part.type;
  if (type.is(Type::integral)) {
    image.cells[part.offset] = evaluate_constant(context, as_stored(context, part.value, type, part.place));
  } else if (type.is(Type::stateless)) {
    evaluate_stateless(context, part, image);
  } else if (type.is(Type::clock)) {
    image.cells[part.offset] = evaluate_start(context, part);
  } else {
    evaluate_whole(context, part, image);
  }
}

Image evaluate_parts(Context& context, const Type& type, const std::vector<Filled>& parts) {
  Image image;
  if (!parts.empty()) image.cells.resize(type.size);
  for_all(parts, [&](const Filled& part) {
    context.spend(1, part.place);
    try {
      evaluate_part(context, part, image);
    } catch (const EvaluationFault& fault) {
      context.block_queries(fault.place, fault.what());
      image.unknown.emplace_back(&part, context.code.unsupported(fault.what(), fault.place));
    }
  });
  return image;
}

/// Why the doubles and strings of a variable outside functions are not followed, whatever their first values.
const char* obstacle_of_variable(const Context& context, const Node& name, const Type& type) {
  if (!type.holds(Type::stateless)) return nullptr;
  if (type.hybrid && !type.holds(Type::record)) return obstacle::hybrid;
  if (!type.hybrid && (type.constant || !context.assigned.has_stateless_part(name, type))) return nullptr;
  return type.holds(Type::real) ? obstacle::real : obstacle::string;
}

/// A variable of the state, or a constant.
Value define_static(Context& context, const Node& name, const Type* type, const std::vector<Filled>& parts) {
  Code& code = context.code;
  const Image image = evaluate_parts(context, *type, parts);
  code.here = name.place;
  if (type->constant && type->is(Type::integral) && !parts.empty()) {
    if (!image.unknown.empty()) return {.type = type, .id = image.unknown[0].second};
    const std::int32_t value = image.cells[0].value_or(0);
    if (value < type->min || value > type->max)
      context.faults.fail(name.place, range_fault({.name = context.owner.prefix + name.text}, value));
    return {.type = type, .id = code.constant(value)};
  }
  const Address first = allocate(context, *type, context.owner.prefix + name.text, Cell::Role::variable, image.cells);
  for (const auto& [part, refusal] : image.unknown) {
    for_each_cell(
        *part->type,
        [&, &unknown = refusal](const Type& cell, std::uint32_t offset) {
          context.spend(1, name.place);
          if (cell.is(Type::integral)) code.leave_unknown(first + offset, unknown);
        },
        part->offset);
  }

  Value variable{.type = type,
                 .id = code.address(first),
                 .addressed = true,
                 .writable = !type->constant,
                 .obstacle = obstacle_of_variable(context, name, *type)};
  if (!type->constant && (type->holds(Type::integral | Type::clock) || variable.obstacle != nullptr))
    variable.origins = origin::state;
  if (variable.obstacle != nullptr || !type->holds(Type::stateless)) return variable;
  variable.obstacle = image.obstacle;
  if (!type->constant) variable.holders = outer_holders;
  if (image.obstacle != nullptr) {
    for (const std::uint32_t offset : image.known_reals) context.known_reals.insert(first + offset);
  }
  return variable;
}

bool is_known(const Context& context, const Filled& part) {
  const Value& value = part.value;
  return value.origins == 0 && value.obstacle == nullptr && !value.type->is(Type::clock_term) &&
         (context.code.known(value.id) || context.code.known_real(value.id));
}

Value define_local(Context& context, const Node& name, const Type* type, std::vector<Filled> parts,
                   std::vector<ExprId>& steps) {
  const char* why = nullptr;
  for_all(parts, [&](const Filled& part) {
    const Value held = as_held(context, part.value, *part.type, part.place);
    if (why == nullptr && part.type->holds(Type::stateless)) why = held.obstacle;
    parts[&part - parts.data()].value = held;
  });
  if (type->constant &&
      std::all_of(parts.begin(), parts.end(), [&](const Filled& part) { return is_known(context, part); }) &&
      (!type->is(Type::integer) || !type->ranged)) {
    return define_static(context, name, type, parts);
  }
  context.code.here = name.place;
  Value variable = allocate_local(context, type, context.owner.prefix + name.text, Cell::Role::local);
  if (variable.obstacle == nullptr) variable.obstacle = why;
  if (variable.obstacle == nullptr && type->holds(Type::stateless)) {
    variable.holders = context.following->holder(name);
    variable.obstacle = context.following->obstacle(variable.holders);
  }
  std::uint32_t filled = 0;  // From the start, without a gap.
  for (const Filled& part : parts) filled += part.offset == filled ? part.type->size : 0;
  if (filled < type->size) steps.push_back(clear_local(context, variable, name.place));
  for_all(parts, [&](const Filled& part) {
    Value cells = variable;
    cells.type = part.type;
    cells.id = context.code.offset(variable.id, part.offset);
    steps.push_back(context.code.discard(store(context, cells, part.value, part.place, Traits::effect)));
  });
  return variable;
}

Value define_variable(Context& context, const Type* base, const Node& declarator, std::vector<ExprId>& steps) {
  const bool is_local = context.owner.function != nullptr;
  const Type* const type = lower_declarator(context, is_local ? held_by_function(base) : base, declarator);
  std::vector<Filled> parts;
  if (declarator.size() > 2) {
    const Origins readable = type->constant ? origin::argument : origin::outside_functions;
    flatten(context, declarator[2], type, 0, parts,
            [&](const Node& node) { return is_local ? lower(context, node) : lower_static(context, node, readable); });
  } else if (type->constant && !type->holds(Type::channel)) {
    context.faults.fail(declarator[0].place, "The constant " + declarator[0].text + " needs an initialiser");
  }
  return is_local ? define_local(context, declarator[0], type, std::move(parts), steps)
                  : define_static(context, declarator[0], type, parts);
}

/// A name whose declaration is faulty is still declared, so that its uses stay silent.
ExprId declare_names(Context& context, const Node& node) {
  const Type* base = nullptr;
  attempt([&] { base = lower_type(context, node[0]); });
  std::vector<ExprId> steps;
  for (const Node& declarator : after(node, 1)) {
    Symbol symbol;
    attempt([&] {
      if (base == nullptr) return;
      if (node.is(Syntax::variables)) {
        symbol = {Symbol::Kind::value, define_variable(context, base, declarator, steps)};
      } else {
        symbol = {Symbol::Kind::type,
                  {declarator[1].children.empty() ? with_name(context, base, declarator[0])
                                                  : lower_declarator(context, base, declarator)}};
      }
    });
    context.declare(declarator[0], symbol);
  }
  return context.code.sequence(steps);
}

}  // namespace

Value lower_static(Context& context, const Node& node, Origins allowed) {
  Value value;
  const Effects effects = effects_of(context, [&] { value = lower(context, node); });
  const bool folded = !value.addressed && !value.type->is(Type::clock_term) &&
                      (context.code.known(value.id) || context.code.known_real(value.id));
  const bool varies = (effects.reads & ~allowed) != 0 && !folded;
  if (effects.writes == 0 && varies && context.code.is_real(value.id))
    return unfollowed_real(context.code.nothing(), obstacle::varying);
  if (effects.writes != 0 || varies) context.faults.fail(node.place, "Must be computable at compile time");
  return value;
}

std::int32_t evaluate_constant(Context& context, ExprId id) {
  try {
    return context.evaluate(id, context.evaluation_budget);
  } catch (const EvaluationFault& fault) {
    if (fault.kind == EvaluationFault::Kind::unsupported) throw;
    if (fault.kind == EvaluationFault::Kind::limit) throw LimitExceeded(limits::evaluation_steps, fault.place);
    context.faults.fail(fault.place, fault.what());
  }
}

Value define_with_value(Context& context, const Node& name, const Type* type, const Value& value, Place place) {
  return define_static(context, name, type, {{0, type, value, place}});
}

ExprId lower_declaration(Context& context, const Node& node) {
  switch (node.kind) {
    case Syntax::variables:
    case Syntax::type_names: return declare_names(context, node);
    case Syntax::function:
    case Syntax::imported: declare_function(context, node); break;
    case Syntax::list:
      for (const Node& function : node.children) declare_function(context, function);
      break;
    case Syntax::broken: context.forgive_names_in(node); break;
    default: context.faults.add(node.place, "This belongs in the global or the system declarations");
  }
  return context.code.nothing();
}

}  // namespace lazyta::frontend
