// Functions and their statements.
#include <algorithm>

#include "frontend/lowering/lower.hpp"

namespace lazyta::frontend {
namespace {

bool always_returns(const Node& node) {
  if (node.is(Syntax::block)) return std::any_of(node.children.begin(), node.children.end(), always_returns);
  if (!node.is(Syntax::branch) || node.size() % 2 == 0) return node.is(Syntax::leave);
  for (std::size_t i = 1; i < node.size(); i += 2) {
    if (!always_returns(node[i])) return false;
  }
  return always_returns(node.children.back());
}

ExprId lower_block(Context& context, const Node& node, bool last) {
  const InnerScope scope(context);
  std::vector<ExprId> steps;
  for_all(node.children, [&](const Node& item) {
    const bool declares = item.is(Syntax::variables) || item.is(Syntax::type_names) || item.is(Syntax::broken);
    steps.push_back(declares ? lower_declaration(context, item)
                             : lower_statement(context, item, last && &item == &node.children.back()));
  });
  return context.code.sequence(steps);
}

ExprId lower_branch(Context& context, const Node& node, bool last) {
  std::vector<ExprId> cases;
  for_all(node.children, [&](const Node& part) {
    const bool is_test = (&part - node.children.data()) % 2 == 0 && &part != &node.children.back();
    cases.push_back(is_test ? lower_condition(context, part) : lower_statement(context, part, last));
  });
  if (cases.size() % 2 == 0) cases.push_back(context.code.nothing());
  return context.code.choice(cases, false);
}

ExprId lower_loop(Context& context, const Node& node) {
  Code& code = context.code;
  const Node& test = node[node.is(Syntax::while_loop) ? 0 : 1];
  std::vector<ExprId> parts;
  for_all(node.children, [&](const Node& part) {
    parts.push_back(&part == &test ? lower_condition(context, part) : lower_statement(context, part));
  });
  if (node.is(Syntax::while_loop)) return code.loop(parts[0], parts[1], node.place);
  if (node.is(Syntax::do_loop)) return code.loop(code.sequence(parts), code.nothing(), node.place);
  return code.sequence({parts[0], code.loop(parts[1], code.sequence({parts[3], parts[2]}), node.place)});
}

ExprId missing_result(Context& context, Place place) {
  return context.code.invalid("Function '" + context.owner.function->name + "' ends without returning a value", place);
}

/// Whether the function is at fault if it gives nothing.
bool owes_result(const Context& context, const Callable& function) {
  return function.result->holds(Type::integral) ||
         (function.result->holds(Type::stateless) &&
          context.following->obstacle(function.result_cells.holders) == nullptr);
}

ExprId lower_return(Context& context, const Node& node, bool last) {
  Code& code = context.code;
  const Callable& function = *context.owner.function;
  ExprId stored = code.nothing();
  if (node.size() == 0) {
    if (owes_result(context, function)) stored = missing_result(context, node.place);
  } else if (function.result->kind == Type::none) {
    stored = lower_effect(context, node[0]);
  } else {
    Value result = function.result_cells;
    result.obstacle = context.following->obstacle(result.holders);
    stored = store(context, result, lower(context, node[0]), node.place, Traits::effect);
  }
  return last ? stored : code.sequence({stored, code.leave()});
}

/// The holder of a parameter or of the result, if its type needs one. `why` is its obstacle from the start, or null.
Holders holder_of(Context& context, const Node& name, const Type& type, const char* why) {
  if (!type.holds(Type::stateless)) return 0;
  const Holders holder = context.following->holder(name);
  if (type.hybrid || why != nullptr) context.following->give_up(holder, type.hybrid ? obstacle::hybrid : why);
  return holder;
}

void declare_parameter(Context& context, Callable& function, const ParameterSyntax& syntax, const char* why) {
  const Node& name = (*syntax.declarator)[0];
  const std::string qualified = context.owner.prefix + name.text;
  const Type* const base = lower_type(context, *syntax.type);
  const bool by_reference = syntax.by_reference || base->holds(Type::channel);
  const Type* const type = lower_declarator(context, by_reference ? base : held_by_function(base), *syntax.declarator);
  const auto cell = static_cast<Address>(context.network.cells.size());
  Value value;
  context.code.here = name.place;
  if (by_reference) {
    context.code.add_cell({.min = INT32_MIN, .max = INT32_MAX, .name = qualified});
    value = {.type = type,
             .id = context.code.load(context.code.address(cell)),
             .addressed = true,
             .writable = !type->constant,
             .origins = origin::reference(function.parameters.size())};
  } else {
    value = allocate_local(context, type, qualified, Cell::Role::parameter);
  }
  value.holders = holder_of(context, name, *type, why);
  function.parameters.push_back({type, by_reference, cell, value.holders});
  context.declare(name, {Symbol::Kind::value, value});
}

/// False if the result's range is empty, or a type is faulty.
bool declare_signature(Context& context, Callable& function, const Node& name, const Obstacles& obstacles) {
  const Node& node = *function.syntax;
  return attempt([&] {
    function.result = held_by_function(lower_type(context, node[function.imported ? 1 : 0]));
    context.code.here = name.place;
    if (function.result->is(Type::integer) && function.result->count() <= 0)
      context.faults.fail(name.place, "The range of the result is empty");
    if (function.result->kind != Type::none) {
      function.result_cells = allocate_local(context, function.result, function.name, Cell::Role::result);
      function.result_cells.holders = holder_of(context, name, *function.result, nullptr);
    }
    for_all(parameters_in(context, node[function.imported ? 3 : 2]), [&](const ParameterSyntax& parameter) {
      declare_parameter(context, function, parameter,
                        obstacles.empty() ? nullptr : obstacles[function.parameters.size()]);
    });
  });
}

ExprId lower_body_once(Context& context, const Callable& function, const Node& block) {
  const bool may_fall_off = owes_result(context, function) && !always_returns(block);
  ExprId body = context.code.nothing();
  attempt([&] { body = lower_statement(context, block, !may_fall_off); });
  if (!may_fall_off) return body;
  const Place closing_brace{block.place.text, block.place.offset + block.place.length - 1, 1};
  return context.code.sequence({body, missing_result(context, closing_brace)});
}

void lower_body(Context& context, Callable& function) {
  Following& following = *context.following;
  const Setting fresh(context.effects, {});
  ExprId body = no_expr;
  for (bool again = true; std::exchange(again, false);) {
    body = lower_body_once(context, function, (*function.syntax)[3]);
    for (const StatelessWrite& write : context.code.stateless_writes_in(body)) {
      if (write.obstacle != nullptr && following.give_up(write.holders, write.obstacle)) again = true;
    }
  }
  for (Callable::Parameter& parameter : function.parameters) {
    parameter.obstacle = following.obstacle(parameter.holder);
    parameter.assigned = (following.assigned & parameter.holder) != 0;
  }
  function.result_cells.obstacle = following.obstacle(function.result_cells.holders);
  function.effects = context.effects;
  function.function = static_cast<std::uint32_t>(context.network.functions.size());
  context.network.functions.push_back({function.name, body});
}

/// The inside of a function, until the end of the block.
class InsideFunction {
 public:
  /// It sees the first `horizon` names of `home`, of which the last is its own, to tell recursion from an unknown name.
  InsideFunction(Context& context, const Callable& function, const Scope& home, std::size_t horizon)
      : parameters_(&home, horizon),
        scope_(context.scope, &parameters_),
        owner_(context.owner, {function.name + ".", function.process, &function}),
        current_(context.following, &following_),
        in_query_(context.in_query, false),
        in_quantifier_(context.in_quantifier, false) {}

 private:
  Scope parameters_;
  Following following_;
  Setting<Scope*> scope_;
  Setting<Owner> owner_;
  Setting<Following*> current_;
  Setting<bool> in_query_;
  Setting<bool> in_quantifier_;
};

}  // namespace

std::vector<ParameterSyntax> parameters_in(Context& context, const Node& list) {
  if (list.is(Syntax::broken)) throw Abandoned();
  std::vector<ParameterSyntax> parameters;
  for (const Node& parameter : list.children) {
    const bool inherits = parameter[0].is(Syntax::absent);
    if (inherits && parameters.empty())
      context.faults.fail(parameter.place, "The parameter " + parameter[2][0].text + " needs a type");
    parameters.push_back({inherits ? parameters.back().type : &parameter[0], parameter[1].is("&"), &parameter[2]});
  }
  return parameters;
}

void declare_function(Context& context, const Node& node) {
  const bool imported = node.is(Syntax::imported);
  const Node& name = !imported ? node[1] : node[0].is(Syntax::absent) ? node[2] : node[0];
  Callable& function = context.callables.emplace_back(Callable{.name = context.owner.prefix + name.text,
                                                               .imported = imported,
                                                               .syntax = &node,
                                                               .process = context.owner.process});

  Scope* const outer = context.scope;
  const InsideFunction inside(context, function, *outer, outer->size() + 1);
  const bool sound = declare_signature(context, function, name, {});
  {
    const Setting declaring(context.scope, outer);
    context.declare(name, {.kind = sound ? Symbol::Kind::function : Symbol::Kind::faulty, .callable = &function});
  }
  if (sound && !imported) lower_body(context, function);
}

const Callable& version_of(Context& context, const Scope& home, const Symbol& symbol, const Obstacles& obstacles) {
  const Callable& declared = *symbol.callable;
  if (!context.faults.empty()) return declared;  // No code will run, and a fault may be a recursion.
  const std::tuple key(&declared, obstacles, context.network.queries.size());
  if (const auto found = context.versions.find(key); found != context.versions.end()) return *found->second;

  enforce(limits::nesting, context.nesting, context.code.here);
  Callable& version = context.callables.emplace_back(
      Callable{.name = declared.name, .syntax = declared.syntax, .process = declared.process});
  const InsideFunction inside(context, version, home, symbol.order + 1);
  const Setting unchanged(context.effects, {});
  if (!declare_signature(context, version, (*version.syntax)[1], obstacles)) throw Abandoned();
  lower_body(context, version);
  context.versions.emplace(key, &version);
  return version;
}

ExprId lower_assertion(Context& context, const Node& test, Place place) {
  Code& code = context.code;
  const ExprId holds = lower_condition(context, test);
  return code.conditional(holds, code.nothing(), code.invalid("Assertion failed", place));
}

ExprId lower_statement(Context& context, const Node& node, bool last) {
  context.spend(1, node.place);
  const Setting deeper(context.nesting, context.nesting + 1);
  Code& code = context.code;
  switch (node.kind) {
    case Syntax::block: return code.discard(lower_block(context, node, last));
    case Syntax::branch: return code.discard(lower_branch(context, node, last));
    case Syntax::for_loop:
    case Syntax::while_loop:
    case Syntax::do_loop: return code.discard(lower_loop(context, node));
    case Syntax::range_loop: return code.discard(lower_range_loop(context, node));
    case Syntax::leave: return lower_return(context, node, last);
    case Syntax::assertion: return code.discard(lower_assertion(context, node[0], node.place));
    default: return lower_effect(context, node);
  }
}

}  // namespace lazyta::frontend
