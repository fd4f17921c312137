// forall, exists, sum and `for (i : T)`. Each is a loop over a local cell, or is unrolled: where that is short, and
// where the body compares or assigns clocks or names a process, since those want constant indices.
#include <algorithm>

#include "frontend/lowering/lower.hpp"

namespace lazyta::frontend {
namespace {

constexpr std::int64_t small_unrolled_size = 256;
constexpr std::int64_t largest_unrolled_reset_size = 1 << 14;

/// Whether `variable` is part of a type or of a process's name.
bool needs_constant(Context& context, const Node& node, std::string_view variable, bool inside = false) {
  context.spend(1, node.place);
  if (node.is(Syntax::name)) return inside && node.text == variable;
  inside = inside || node.is(Syntax::type) ||
           (node.is(Syntax::call) && node[0].is(Syntax::name) && context.families.contains(node[0].text));
  return std::any_of(node.children.begin(), node.children.end(), [&](const Node& child) {
    return needs_constant(context, child, variable, inside || (node.is(Syntax::declarator) && &child == &node[1]));
  });
}

/// A body, once for a counter's cell or once for each of its values.
class Iteration {
 public:
  using Lower = ExprId (*)(Context&, const Node&);

  Iteration(Context& context, const Node& binding, const Node& body, Lower lower_body)
      : context_(context),
        name_(binding[0]),
        body_(body),
        lower_body_(lower_body),
        domain_(lower_domain(context, binding[1])) {
    if (count() > 0 && needs_constant(context, body, name_.text)) return;
    const std::string name = context.owner.prefix + name_.text;
    counter_ = context.code.address(context.code.add_cell(
        {.min = domain_->min, .max = std::max(domain_->min, domain_->max), .initial = domain_->min, .name = name}));
    const Effects effects = effects_of(context, [&] {
      generic_ =
          with({.type = domain_, .id = counter_, .addressed = true, .writable = true, .origins = origin::counter});
    });
    assigns_counter_ = (effects.writes & origin::counter) != 0;
  }

  [[nodiscard]] std::int64_t count() const { return std::max<std::int64_t>(domain_->count(), 0); }

  [[nodiscard]] bool unrolls(bool is_statement) const {
    if (generic_ == no_expr || count() == 0) return true;
    if (assigns_counter_) return false;
    const Traits traits = context_.code.traits(generic_);
    const std::int64_t size = count() * traits.size;
    if (!is_statement && traits.has(Traits::timed)) return true;
    return size <= (traits.has(Traits::resets) ? largest_unrolled_reset_size : small_unrolled_size);
  }

  std::vector<ExprId> unrolled() {
    enforce(limits::unrolled_values, count(), name_.place);
    std::vector<ExprId> bodies;
    for (std::int64_t value = domain_->min; value <= domain_->max; ++value) {
      bodies.push_back(with({.type = domain_, .id = context_.code.constant(static_cast<std::int32_t>(value))}));
    }
    return bodies;
  }

  [[nodiscard]] ExprId generic() const { return generic_; }

  /// Runs `round` for each value, for as long as it is not zero. The counter never leaves its range.
  ExprId loop(ExprId round, bool ignore_value) {
    Code& code = context_.code;
    const Place place = name_.place;
    const ExprId more = code.binary(Op::less, code.load(counter_), code.constant(domain_->max), place);
    const ExprId test = ignore_value ? code.sequence({round, more}) : code.junction(Op::logical_and, {round, more});
    const ExprId next = code.stash(counter_, code.binary(Op::add, code.load(counter_), code.constant(1), place));
    return code.sequence({code.stash(counter_, code.constant(domain_->min)), code.loop(test, next, place)});
  }

 private:
  ExprId with(const Value& value) {
    const InnerScope scope(context_);
    const Setting quantified(context_.in_quantifier, true);
    context_.declare(name_, {Symbol::Kind::value, value});
    return lower_body_(context_, body_);
  }

  Context& context_;
  const Node& name_;
  const Node& body_;
  Lower lower_body_;
  const Type* domain_;
  ExprId counter_ = no_expr;
  ExprId generic_ = no_expr;
  bool assigns_counter_ = false;
};

/// An integer, or a double that is followed.
ExprId lower_summand(Context& context, const Node& node) {
  Value value = lower(context, node);
  if (value.type->is(Type::real)) value = as_real(context, value, node.place);
  return context.code.is_real(value.id) ? value.id : as_integer(context, value, node.place);
}

Value sum_of(Context& context, Iteration& iteration, Place place) {
  Code& code = context.code;
  const auto number = [&](ExprId id) { return code.is_real(id) ? real_value(id) : integer_value(id); };
  if (!iteration.unrolls(false)) {
    const bool is_real = code.is_real(iteration.generic());
    const ExprId cell = is_real ? code.real_temporary() : code.temporary();
    const ExprId total = is_real ? code.load_real(cell) : code.load(cell);
    const auto set = [&](ExprId id) { return is_real ? code.stash_real(cell, id) : code.stash(cell, id); };
    const ExprId round = set(apply_operator(context, Op::add, number(total), number(iteration.generic()), place).id);
    return number(code.sequence({set(is_real ? code.real(0) : code.constant(0)), iteration.loop(round, true), total}));
  }
  constexpr std::uint16_t deepest_run = 256;
  std::vector<ExprId> steps;
  ExprId total = code.constant(0);
  for (const ExprId term : iteration.unrolled()) {
    if (code.traits(total).depth > deepest_run) total = code.frozen(total, steps);
    total = apply_operator(context, Op::add, number(total), number(term), place).id;
  }
  steps.push_back(total);
  return number(code.sequence(steps));
}

ExprId junction_of(Context& context, Iteration& iteration, Op op) {
  Code& code = context.code;
  if (iteration.unrolls(false)) return code.junction(op, iteration.unrolled());
  const ExprId body = code.truth(iteration.generic());
  if (code.known(body)) return body;
  const ExprId result = code.temporary(0, 1);
  const ExprId round = code.stash(result, body);
  return code.sequence(
      {iteration.loop(op == Op::logical_and ? round : code.logical_not(round), false), code.load(result)});
}

bool names_dynamic_template(const Context& context, const Node& type) {
  const Symbol* const symbol = context.scope->find(type.children.back().text);
  return symbol != nullptr && symbol->kind == Symbol::Kind::dynamic_template;
}

}  // namespace

Value lower_quantifier(Context& context, const Node& node) {
  if (names_dynamic_template(context, node[1][1])) {
    context.effects.reads |= origin::state;
    return integer_value(context.code.unsupported(obstacle::dynamic, node.place));
  }
  if (node[0].is("foreach")) context.faults.fail(node[1][1].place, "foreach needs a dynamic template");
  Value value;
  const Origins counters_outside = context.effects.reads & origin::counter;
  const Effects effects = effects_of(context, [&] {
    Iteration iteration(context, node[1], node[2], node[0].is("sum") ? lower_summand : lower_condition);
    value =
        node[0].is("sum")
            ? sum_of(context, iteration, node.place)
            : boolean_value(junction_of(context, iteration, node[0].is("forall") ? Op::logical_and : Op::logical_or));
  });
  if (effects.writes != 0) context.faults.fail(node[2].place, "The body of a quantifier must be side-effect free");
  // Outside any other, the only counters that it reads are its own.
  if (!context.in_quantifier) context.effects.reads = (context.effects.reads & ~origin::counter) | counters_outside;
  return value;
}

ExprId lower_range_loop(Context& context, const Node& node) {
  Iteration iteration(context, node[0], node[1],
                      [](Context& inner, const Node& body) { return lower_statement(inner, body); });
  return iteration.unrolls(true) ? context.code.sequence(iteration.unrolled())
                                 : iteration.loop(iteration.generic(), true);
}

}  // namespace lazyta::frontend
