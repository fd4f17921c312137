// Assignments of every type and form. One to a double or a string that is not followed keeps only what its operands
// assign.
#include "frontend/lowering/lower.hpp"

namespace lazyta::frontend {
namespace {

ExprId store_stateless(Context& context, const Value& target, const Value& source, Place place) {
  Code& code = context.code;
  const Value held = as_held(context, source, *target.type, place);
  const Holders holders = record_assigned(context, target, place);
  const char* why = held.obstacle != nullptr ? held.obstacle : target.obstacle;
  if (why == nullptr && code.has(target.id, Traits::unsupported)) why = code.obstacle_in(target.id);
  if (why != nullptr)
    return code.sequence({code.assignments_in(target.id), code.assignments_in(held.id), code.dropped({holders, why})});
  if (target.type->is(Type::real)) return code.stash_real(target.id, held.id, holders);
  return code.marked_as_writing(code.stash(target.id, held.id), holders);
}

/// Copies an array or a record, but for the doubles and strings that are not followed.
ExprId copy_whole(Context& context, const Value& target, const Value& source, Place place, Traits::Flag kind) {
  Code& code = context.code;
  const Type& type = *target.type;
  context.spend(type.holds(Type::record) ? type.size : 1, place);
  if (!compatible(type, *source.type, Match::layout)) {
    type_error(context, place, std::string(describe(type)) + " of the same type", *source.type);
  }
  if (type.holds(Type::channel)) context.faults.fail(place, "Type error: a channel cannot be assigned");
  if (type.holds(Type::clock)) return code.unsupported(obstacle::clock, place, true);
  const Holders holders = record_assigned(context, target, place);
  const char* const why = source.obstacle != nullptr ? source.obstacle : target.obstacle;
  if (!type.holds(Type::stateless) || why == nullptr) {
    if (!type.holds(Type::integral)) kind = Traits::scratch;
    return code.marked_as_writing(code.copy(target.id, source.id, type.size, place, kind), holders);
  }
  if (!type.holds(Type::integral))
    return code.sequence(
        {code.assignments_in(target.id), code.assignments_in(source.id), code.dropped({holders, why})});

  std::vector<ExprId> steps;
  const ExprId to = code.frozen(target.id, steps);
  const ExprId from = code.frozen(source.id, steps);
  for_each_cell(type, [&](const Type& cell, std::uint32_t offset) {
    context.spend(1, place);
    if (!cell.is(Type::integral)) return;
    steps.push_back(code.assign(code.offset(to, offset), code.load(code.offset(from, offset)), place, kind));
  });
  steps.push_back(code.dropped({holders, why}));
  return code.sequence(steps);
}

Value lower_target(Context& context, const Node& node) {
  const Value target = lower_reference(context, node);
  if (!target.addressed || !target.writable) {
    context.faults.fail(node.place, "Left hand side value expected: only a variable can be assigned");
  }
  if (target.type->holds(Type::integral | Type::clock)) context.effects.writes |= target.origins;
  return target;
}

/// The double as it is now, whatever is assigned after `steps`.
Value kept(Context& context, const Value& value, Place place, std::vector<ExprId>& steps) {
  Value held = as_held(context, value, types::real, place);
  if (held.obstacle == nullptr) {
    held.id = context.code.frozen(held.id, steps);
  } else {
    steps.push_back(std::exchange(held.id, context.code.nothing()));
  }
  return held;
}

}  // namespace

Holders record_assigned(Context& context, const Value& target, Place place) {
  if (!target.type->holds(Type::stateless)) return 0;
  if ((target.holders & outer_holders) != 0) {
    // It was taken for a constant, and code that relies on that may be finished.
    if (context.in_query) context.faults.fail(place, "Property must be side-effect free");
    context.block_queries(place, obstacle::real);
  }
  if (context.following == nullptr) return 0;
  context.following->assigned |= target.holders;
  return context.following->followed(target.holders & ~outer_holders);
}

ExprId store(Context& context, const Value& target, const Value& source, Place place, Traits::Flag kind) {
  Code& code = context.code;
  const Type& type = *target.type;
  if (type.is(Type::integral)) return code.assign(target.id, as_stored(context, source, type, place), place, kind);
  if (type.is(Type::clock)) return code.assign_clock(code.load(target.id), as_integer(context, source, place), place);
  if (type.is(Type::stateless)) return store_stateless(context, target, source, place);
  if (type.is(Type::channel)) context.faults.fail(place, "Type error: a channel cannot be assigned");
  return copy_whole(context, target, source, place, kind);
}

Value lower_assignment(Context& context, const Node& node, Use use) {
  Code& code = context.code;
  const bool is_step = !node.is(Syntax::assignment);
  const bool is_prefix = node.is(Syntax::prefix);
  Value target;
  Value source = integer_value(code.constant(1));
  Op op = Op::assign;
  if (is_step) {
    target = lower_target(context, node[is_prefix ? 1 : 0]);
    op = node[is_prefix ? 0 : 1].is("++") ? Op::add : Op::subtract;
  } else {
    for_all(node.children, [&](const Node& side) {
      if (&side == &node[0]) {
        target = lower_target(context, side);
      } else {
        source = lower(context, side);
      }
    });
    op = node[1].joiner->op;
  }

  std::vector<ExprId> steps;
  const bool gives_address = use == Use::reference || (use == Use::value && target.type->is(Type::aggregate));
  const bool gives_double = use == Use::value && target.type->is(Type::real);
  if (gives_address || (gives_double && target.obstacle == nullptr)) {
    target.id = code.frozen(target.id, steps);
  } else if (op != Op::assign) {
    target.id = code.reusable(target.id, steps);
  }

  const bool gives_old_value = node.is(Syntax::postfix) && use == Use::value;
  const ExprId old_truth =
      gives_old_value && target.type->is(Type::boolean) ? code.frozen(code.load(target.id), steps) : no_expr;
  Value real;
  if (gives_double && gives_old_value) real = kept(context, target, node.place, steps);
  if (op != Op::assign) source = apply_operator(context, op, target, source, node.place);
  if (gives_double && !gives_old_value) real = source = kept(context, source, node.place, steps);
  steps.push_back(store(context, target, source, node.place, Traits::effect));

  if (gives_address) {
    steps.push_back(target.id);
    target.id = code.sequence(steps);
    return target;
  }
  if (gives_double) {
    steps.push_back(real.id);
    real.id = code.sequence(steps);
    return real;
  }
  if (old_truth != no_expr) steps.push_back(old_truth);
  const ExprId id = code.sequence(steps);
  if (!target.type->is(Type::integral | Type::clock)) return {.id = id};
  if (!gives_old_value || old_truth != no_expr) return integer_value(id);
  return integer_value(code.binary(op == Op::add ? Op::subtract : Op::add, id, code.constant(1), node.place));
}

}  // namespace lazyta::frontend
