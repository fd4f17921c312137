// From the syntax of a type to a Type.
#include <fmt/core.h>

#include <algorithm>

#include "frontend/lowering/lower.hpp"

namespace lazyta::frontend {
namespace {

const Type* checked(Context& context, Type type, std::uint64_t size, Place place) {
  enforce(limits::cells, size, place);
  enforce(limits::nesting, type.depth, place);
  context.spend(4, place);
  type.size = static_cast<std::uint32_t>(size);
  return context.keep(type);
}

const Type* array_of(Context& context, const Type* element, const Type& indices, Place place) {
  const Type array{.kind = Type::array,
                   .min = indices.min,
                   .max = indices.max,
                   .named = indices.named,
                   .constant = element->constant,
                   .urgent = element->urgent,
                   .hybrid = element->hybrid,
                   .inside = static_cast<std::uint16_t>(element->kind | element->inside),
                   .depth = element->depth + 1,
                   .element = element};
  return checked(context, array, array.count() * element->size, place);
}

const Type* range_of(Context& context, std::int32_t min, std::int32_t max, Place place) {
  return checked(context, {.kind = Type::integer, .min = min, .max = max, .ranged = true}, 1, place);
}

const Type* lower_record(Context& context, const Node& node) {
  Record& record = context.records.emplace_back();
  Type type{.kind = Type::record, .fields = &record};
  std::uint64_t size = 0;
  for_all(node.children, [&](const Node& fields) {
    const Type* const base = lower_type(context, fields[0]);
    for (const Node& declarator : after(fields, 1)) {
      const Type* const field = lower_declarator(context, base, declarator);
      const Node& name = declarator[0];
      context.spend(4, name.place);
      if (!record.index.emplace(name.text, record.list.size()).second)
        context.faults.fail(name.place, "Duplicate definition of " + name.text);
      record.list.push_back({name.text, field, static_cast<std::uint32_t>(size)});
      enforce(limits::cells, size += field->size, name.place);
      type.inside |= field->kind | field->inside;
      type.hybrid = type.hybrid || field->hybrid;
      type.depth = std::max(type.depth, field->depth + 1);
    }
  });
  return checked(context, type, size, node.place);
}

const Type* lower_base(Context& context, const Node& node) {
  if (node.is(Syntax::record)) return lower_record(context, node);
  if (node.is(Syntax::range) || node.is(Syntax::scalar)) {
    std::vector<std::int32_t> bounds;
    for_all(node.children, [&](const Node& bound) { bounds.push_back(lower_constant(context, bound)); });
    if (node.is(Syntax::range)) return range_of(context, bounds[0], bounds[1], node.place);
    Type set = *range_of(context, 0, std::max(bounds[0], 0) - 1, node.place);
    set.named = static_cast<std::uint32_t>(context.network.named_types.size());
    context.network.named_types.push_back({"", set.min, set.max, true});
    return context.keep(set);
  }
  if (node.is("int")) return &types::integer;
  if (node.is("const")) return &types::any_integer;  // UPPAAL 3 writes no more.
  if (node.is("bool")) return &types::boolean;
  if (node.is("clock")) return &types::clock;
  if (node.is("chan")) return &types::channel;
  if (node.is("void")) return &types::none;
  const Symbol& symbol = context.resolve(node);
  if (symbol.kind != Symbol::Kind::type) context.faults.fail(node.place, "Type error: " + node.text + " is not a type");
  return symbol.value.type;
}

/// A prefix of an array's type is one of its elements.
const Type* qualify(Context& context, const Type* base, const Node& prefix) {
  if (base->is(Type::array)) return array_of(context, qualify(context, base->element, prefix), *base, prefix.place);
  const bool for_channels = prefix.is("urgent") || prefix.is("broadcast");
  const bool fits = for_channels          ? base->is(Type::channel)
                    : prefix.is("hybrid") ? base->is(Type::clock)
                                          : prefix.is("const") || !base->is(Type::clock | Type::channel);
  if (!fits)
    context.faults.fail(prefix.place, fmt::format("Type error: {} cannot be {}", describe(*base), prefix.text));
  if (prefix.is("hybrid")) return &types::hybrid_clock;
  Type type = *base;
  type.urgent = type.urgent || prefix.is("urgent");
  type.broadcast = type.broadcast || prefix.is("broadcast");
  type.meta = type.meta || prefix.is("meta");
  type.constant = type.constant || prefix.is("const");
  if (type.constant && type.is(Type::integer) && !type.ranged) {
    type.min = INT32_MIN;
    type.max = INT32_MAX;
  }
  return checked(context, type, type.size, prefix.place);
}

/// The indices of an array, from its size or from a type.
const Type* lower_dimension(Context& context, const Node& node) {
  const Symbol* const symbol = node.is(Syntax::name) ? context.scope->find(node.text) : nullptr;
  const Type* indices = nullptr;
  if (node.is(Syntax::type)) {
    indices = lower_type(context, node);
  } else if (symbol != nullptr && symbol->kind == Symbol::Kind::type) {
    indices = symbol->value.type;
  } else {
    indices = range_of(context, 0, std::max(lower_constant(context, node), 0) - 1, node.place);
  }
  if (!indices->is(Type::integral)) type_error(context, node.place, "a size or a range", *indices);
  if (indices->count() <= 0) context.faults.fail(node.place, "Invalid array size: an array needs at least one element");
  return indices;
}

}  // namespace

std::string_view describe(const Type& type) {
  switch (type.kind) {
    case Type::integer: return "an integer";
    case Type::boolean: return "a boolean";
    case Type::real: return type.hybrid ? "a hybrid clock" : "a double";
    case Type::string: return "a string";
    case Type::clock: return "a clock";
    case Type::channel: return "a channel";
    case Type::array: return "an array";
    case Type::record: return "a record";
    case Type::clock_term: return "an expression over clocks";
    default: return "void";
  }
}

bool compatible(const Type& left, const Type& right, Match match) {
  if (left.is(Type::integral) && right.is(Type::integral)) return true;
  if (match == Match::loose && left.is(Type::clock | Type::real) && right.is(Type::clock | Type::real)) return true;
  if (left.kind != right.kind) return false;
  if (left.is(Type::array)) {
    return left.count() == right.count() && (match == Match::layout || left.min == right.min) &&
           compatible(*left.element, *right.element, match);
  }
  if (!left.is(Type::record) || left.fields == right.fields) return true;
  return std::equal(left.fields->list.begin(), left.fields->list.end(), right.fields->list.begin(),
                    right.fields->list.end(), [&](const Record::Field& a, const Record::Field& b) {
                      return a.name == b.name && compatible(*a.type, *b.type, match);
                    });
}

const Type* lower_type(Context& context, const Node& node) {
  const Type* type = lower_base(context, node.children.back());
  for (const Node& prefix : node.children) {
    if (&prefix != &node.children.back() || prefix.is("const")) type = qualify(context, type, prefix);
  }
  return type;
}

const Type* lower_declarator(Context& context, const Type* base, const Node& declarator) {
  if (base->kind == Type::none) context.faults.fail(declarator[0].place, "Type error: only a function can be void");
  if (base->is(Type::integer) && base->count() <= 0) {
    context.faults.fail(declarator[0].place,
                        fmt::format("The range [{}, {}] of {} is empty", base->min, base->max, declarator[0].text));
  }
  const std::vector<Node>& dimensions = declarator[1].children;
  for (std::size_t i = dimensions.size(); i-- > 0;) {
    const Type* const indices = lower_dimension(context, dimensions[i]);
    base = array_of(context, base, *indices, dimensions[i].place);
  }
  return base;
}

const Type* with_name(Context& context, const Type* type, const Node& name) {
  if (!type->is(Type::integer) || !type->ranged) return type;
  std::vector<NamedType>& named_types = context.network.named_types;
  Type named = *type;
  if (named.named == no_type) {
    named.named = static_cast<std::uint32_t>(named_types.size());
    named_types.push_back({"", named.min, named.max});
  }
  if (named_types[named.named].name.empty()) named_types[named.named].name = context.owner.prefix + name.text;
  return context.keep(named);
}

const Type* lower_domain(Context& context, const Node& node) {
  const Type* const type = lower_type(context, node);
  if (!type->is(Type::integral)) type_error(context, node.place, "a bounded integer or a scalar set", *type);
  return type;
}

std::int32_t lower_constant(Context& context, const Node& node) {
  try {
    return evaluate_constant(context, as_integer(context, lower_static(context, node), node.place));
  } catch (const EvaluationFault& fault) {
    context.faults.fail(node.place, std::string("This size or bound has no known value. ") + fault.what());
  }
}

}  // namespace lazyta::frontend
