// Calls of the model's functions, and the members of records and processes.
#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "frontend/lowering/lower.hpp"
#include "frontend/network/real_arithmetic.hpp"

namespace lazyta::frontend {
namespace {

struct Passed {
  Value value;  ///< For a reference, the variable.
  Place place;
};

Value pass_reference(Context& context, const Callable& callee, std::size_t index, const Node& argument) {
  Code& code = context.code;
  const Callable::Parameter& parameter = callee.parameters[index];
  Value value = lower_reference(context, argument);
  bool written = callee.imported ? !parameter.type->constant : (callee.effects.writes & origin::reference(index)) != 0;
  // Unrolling turns a loop's variable into a constant.
  if (!value.addressed && (parameter.type->constant || (context.in_quantifier && !written))) {
    value = as_held(context, value, *parameter.type, argument.place);
    const std::string name = callee.imported ? "(temporary)" : context.network.cells[parameter.cell].name;
    Value copy = allocate_local(context, parameter.type, name, Cell::Role::local);
    const ExprId stored = store(context, copy, value, argument.place, Traits::scratch);
    if (parameter.type->holds(Type::stateless) && copy.obstacle == nullptr) copy.obstacle = value.obstacle;
    value = copy;
    value.id = code.sequence({stored, copy.id});
  }
  check_reference(context, *parameter.type, value, argument.place);
  if (!compatible(*parameter.type, *value.type, Match::reference)) {
    value.id =
        code.sequence({code.assignments_in(value.id), code.unsupported(obstacle::mixed_reference, argument.place)});
    written = !parameter.type->constant;  // The callee's effects leave out what it takes for a double.
  }
  if (written && value.type->holds(Type::integral | Type::clock)) context.effects.writes |= value.origins;
  return value;
}

/// Parameters have fixed cells, so an argument waits in a temporary while a later one may run the callee.
std::vector<ExprId> assign_parameters(Context& context, const Callable& callee, const std::vector<Passed>& arguments) {
  std::size_t waiting = 0;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (context.code.traits(arguments[i].value.id).functions > callee.function.value_or(0)) waiting = i;
  }
  std::vector<ExprId> steps;
  std::vector<ExprId> late;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Callable::Parameter& parameter = callee.parameters[i];
    const Place place = arguments[i].place;
    const Value cells{.type = parameter.by_reference ? &types::any_integer : parameter.type,
                      .id = context.code.address(parameter.cell),
                      .addressed = true,
                      .obstacle = parameter.obstacle};
    Value value = parameter.by_reference ? integer_value(arguments[i].value.id) : arguments[i].value;
    const bool waits = i < waiting && (!cells.type->is(Type::stateless) || cells.obstacle == nullptr);
    if (waits && cells.type->is(Type::integral)) {
      value = integer_value(context.code.frozen(as_integer(context, value, place), steps));
    } else if (waits) {
      Value copy = allocate_local(context, value.type, "(temporary)", Cell::Role::local);
      copy.obstacle = value.obstacle;
      steps.push_back(store(context, copy, value, place, Traits::scratch));
      value = copy;
    }
    (waits ? late : steps).push_back(store(context, cells, value, place, Traits::scratch));
  }
  steps.insert(steps.end(), late.begin(), late.end());
  return steps;
}

/// The caller's doubles and strings that the callee assigns through references. It adds to `steps` a stand-in for the
/// assignments that it drops.
Holders assigned_by(Context& context, const Callable& callee, const std::vector<Passed>& arguments,
                    std::vector<ExprId>& steps) {
  Holders followed = 0;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Callable::Parameter& parameter = callee.parameters[i];
    if (!parameter.by_reference || parameter.type->constant) continue;
    const Value& variable = arguments[i].value;
    const bool mixed = !compatible(*parameter.type, *variable.type, Match::reference);
    if (!parameter.assigned && !callee.imported && !mixed) continue;
    const Holders holders = record_assigned(context, variable, arguments[i].place);
    const char* const why = callee.imported ? obstacle::imported
                            : mixed         ? obstacle::mixed_reference
                                            : parameter.obstacle;
    if (why == nullptr) {
      followed |= holders;
    } else {
      steps.push_back(context.code.dropped({holders, why}));
    }
  }
  return followed;
}

/// A call that reads no variable is a constant, if it ends soon and is valid. `steps` leave it in the result's cells.
std::optional<ExprId> fold_call(Context& context, ExprId steps, const Value& result) {
  constexpr std::uint64_t patience = 10'000;
  std::uint64_t budget = patience;
  std::optional<ExprId> constant;
  try {
    context.evaluate(steps, budget);
    const std::int32_t* const cells = &context.evaluator.memory[context.code[result.id].value];
    constant = result.type->is(Type::real) ? context.code.real(from_halves(cells[0], cells[1]))
                                           : context.code.constant(cells[0]);
  } catch (const EvaluationFault&) {
    budget = 0;
  }
  context.spend((patience - budget) / 10, context.code.here);
  return constant;
}

/// One that neither assigns nor gives anything is of no consequence, and its caller drops it.
Value call_imported(Context& context, const Callable& callee, std::vector<ExprId> steps, bool has_effect, Place place) {
  Code& code = context.code;
  for (ExprId& step : steps) step = code.has(step, Traits::writes_stateless) ? step : code.nothing();
  steps.push_back(code.unsupported(obstacle::imported, place, has_effect));
  const ExprId id = code.sequence(steps);
  if (callee.result->is(Type::real)) return unfollowed_real(code.discard(id), obstacle::imported);
  return {.type = callee.result, .id = id, .addressed = callee.result->is(Type::aggregate)};
}

/// What the call gives, once `steps` have run.
Value result_of(Context& context, const Callable& callee, std::vector<ExprId> steps, bool is_constant, Place place) {
  Code& code = context.code;
  const Value& cells = callee.result_cells;
  if (callee.result->is(Type::aggregate)) {
    // The next call overwrites the result's cells.
    Value copy = allocate_local(context, callee.result, "(temporary)", Cell::Role::local);
    copy.obstacle = cells.obstacle;
    steps.push_back(store(context, copy, cells, place, Traits::scratch));
    steps.push_back(copy.id);
    copy.id = code.sequence(steps);
    copy.writable = false;
    return copy;
  }
  const ExprId run = code.sequence(steps);
  if (callee.result->kind == Type::none) return {.type = callee.result, .id = run};
  if (cells.obstacle != nullptr)
    return {.type = callee.result, .id = code.assignments_in(run), .obstacle = cells.obstacle};
  if (is_constant && !code.has(run, Traits::timed)) {
    if (const auto constant = fold_call(context, run, cells)) return {.type = callee.result, .id = *constant};
  }
  const ExprId value = callee.result->is(Type::real) ? code.load_real(cells.id) : code.load(cells.id);
  return {.type = callee.result, .id = code.sequence({run, value})};
}

/// `symbol` is what `name` means in `scope`.
Value call(Context& context, const Scope& scope, const Symbol& symbol, const Node& name, const Node& node) {
  Code& code = context.code;
  if (symbol.kind == Symbol::Kind::faulty) throw Abandoned();
  if (symbol.kind != Symbol::Kind::function)
    context.faults.fail(name.place, "Type error: " + name.text + " is not a function");
  const Callable& declared = *symbol.callable;
  if (!declared.function && !declared.imported)
    context.faults.fail(node.place, "Recursion is not allowed: " + name.text + " calls itself");
  check_argument_count(context, name.text, declared.parameters.size(), node.size() - 1, node.place);

  std::vector<Passed> arguments;
  Obstacles obstacles;
  const Effects effects = effects_of(context, [&] {
    context.effects = {declared.effects.reads & origin::outside_functions,
                       declared.effects.writes & origin::outside_functions};
    for_all(after(node, 1), [&](const Node& argument) {
      const auto index = static_cast<std::size_t>(&argument - &node[1]);
      const Callable::Parameter& parameter = declared.parameters[index];
      const Value value = parameter.by_reference
                              ? pass_reference(context, declared, index, argument)
                              : as_held(context, lower(context, argument), *parameter.type, argument.place);
      arguments.push_back({value, argument.place});
      obstacles.push_back(parameter.holder != 0 ? value.obstacle : nullptr);
    });
  });
  const bool as_declared = declared.imported || std::ranges::none_of(obstacles, std::identity());
  const Callable& callee =
      as_declared ? declared : version_of(context, scope.home_of(name.text, symbol), symbol, obstacles);
  code.here = node.place;

  std::vector<ExprId> steps = assign_parameters(context, callee, arguments);
  const Holders assigned = assigned_by(context, callee, arguments, steps);
  if (!callee.function) return call_imported(context, callee, std::move(steps), effects.writes != 0, node.place);
  steps.push_back(code.marked_as_writing(code.call(*callee.function, effects.writes != 0, node.place), assigned));
  return result_of(context, callee, std::move(steps), effects.reads == 0 && effects.writes == 0, node.place);
}

/// The processes that `P` or `P(...)` may stand for in a query, or null.
const Family* family_of(const Context& context, const Node& owner, std::string_view member) {
  const Node& name = owner.is(Syntax::call) ? owner[0] : owner;
  const auto found =
      context.in_query && name.is(Syntax::name) ? context.families.find(name.text) : context.families.end();
  if (found == context.families.end()) return nullptr;
  const Symbol* const symbol = context.scope->find(name.text);
  const bool is_field =
      symbol != nullptr && symbol->value.type->is(Type::record) && symbol->value.type->fields->index.contains(member);
  return is_field ? nullptr : &found->second;
}

/// `use(i)` gives the value for the family's process i. Where the arguments are not constant, the code chooses.
template <typename UseProcess>
Value with_process(Context& context, const Family& family, const Node& owner, UseProcess use) {
  Code& code = context.code;
  const std::string& name = (owner.is(Syntax::call) ? owner[0] : owner).text;
  check_argument_count(context, name, family.parameters.size(), owner.is(Syntax::call) ? owner.size() - 1 : 0,
                       owner.place);
  ExprId position = code.constant(0);
  auto stride = static_cast<std::int32_t>(family.scopes.size());
  for (std::size_t i = 0; i < family.parameters.size(); ++i) {
    const Type& range = *family.parameters[i];
    const Node& written = owner[i + 1];
    const ExprId argument = lower_integer(context, written);
    const auto known = code.known(argument);
    if (known && (*known < range.min || *known > range.max) && !context.in_quantifier) {
      context.faults.fail(written.place, fmt::format("There is no such process: {} is outside the range [{}, {}] of {}",
                                                     *known, range.min, range.max, name));
    }
    stride /= static_cast<std::int32_t>(range.count());
    position =
        code.element(position, argument, range.min, static_cast<std::int32_t>(range.count()), stride, owner.place);
  }
  if (const auto known = code.known(position)) return use(*known);

  // The position is checked even if every process gives the same.
  std::vector<ExprId> steps;
  position = code.frozen(position, steps);
  std::vector<ExprId> tests;
  std::vector<Value> values;
  for (std::int32_t i = 0; i < static_cast<std::int32_t>(family.scopes.size()); ++i) {
    context.spend(1, owner.place);
    if (i > 0) tests.push_back(code.binary(Op::equal, position, code.constant(i - 1), owner.place));
    values.push_back(use(i));
  }
  Value chosen = choose(context, tests, values, owner.place);
  steps.push_back(chosen.id);
  chosen.id = code.sequence(steps);
  return chosen;
}

template <typename Offer>
[[noreturn]] void no_member(Context& context, const Node& member, Offer offer) {
  const std::string_view owner = spelling(context.network.texts, member[0].place);
  context.faults.fail(member[1].place,
                      fmt::format("{} has no member named {}", without_comments(owner), member[1].text),
                      context.faults.hint_for(member[1].text, offer));
}

const Symbol& process_symbol(Context& context, const Family& family, std::int32_t index, const Node& member) {
  if (const Symbol* const symbol = family.scopes[index].find_own(member[1].text)) return *symbol;
  no_member(context, member, [&](Suggestion& suggestion) {
    family.scopes[index].suggest_own(suggestion);
    for (const auto& [name, location] : family.locations) suggestion.consider(name);
  });
}

Value process_member(Context& context, const Family& family, std::int32_t index, const Node& member) {
  Code& code = context.code;
  const auto location = family.locations.find(member[1].text);
  if (location == family.locations.end() &&
      (!member[1].is("location") || family.scopes[index].find_own("location") != nullptr)) {
    return value_of(context, process_symbol(context, family, index, member), member[1]);
  }
  context.effects.reads |= origin::state;
  const ExprId current = code.load(code.address(context.network.processes[family.first + index].location_cell));
  if (location == family.locations.end()) return integer_value(current);
  return boolean_value(code.binary(Op::equal, current, code.constant(location->second), member.place));
}

}  // namespace

void check_argument_count(Context& context, std::string_view callee, std::size_t expected, std::size_t given,
                          Place place) {
  if (given == expected) return;
  context.faults.fail(place, fmt::format("Too {} arguments: {} takes {}, not {}", given < expected ? "few" : "many",
                                         callee, expected, given));
}

void check_reference(Context& context, const Type& type, const Value& argument, Place place) {
  context.spend(type.holds(Type::record) ? type.size : 1, place);
  if (!compatible(type, *argument.type, Match::loose)) {
    const char* const detail = type.is(Type::aggregate) ? " of the parameter's type" : "";
    context.faults.fail(place, fmt::format("Incompatible argument: expected {}{}, found {}", describe(type), detail,
                                           describe(*argument.type)));
  }
  if (!argument.addressed || (!argument.writable && !type.constant)) {
    context.faults.fail(place, "Incompatible argument: a reference parameter needs a variable");
  }
}

Value lower_call(Context& context, const Node& node) {
  const Node& callee = node[0];
  if (callee.is(Syntax::name)) {
    if (context.scope->find(callee.text) == nullptr) {
      if (const auto builtin = lower_builtin_call(context, node)) return *builtin;
    }
    return call(context, *context.scope, context.resolve(callee), callee, node);
  }
  if (const Family* const family =
          callee.is(Syntax::member) ? family_of(context, callee[0], callee[1].text) : nullptr) {
    return with_process(context, *family, callee[0], [&](std::int32_t index) {
      return call(context, family->scopes[index], process_symbol(context, *family, index, callee), callee[1], node);
    });
  }
  type_error(context, callee.place, "a function", *lower(context, callee).type);
}

Value lower_member(Context& context, const Node& node) {
  if (const Family* const family = family_of(context, node[0], node[1].text)) {
    return with_process(context, *family, node[0],
                        [&](std::int32_t index) { return process_member(context, *family, index, node); });
  }
  Value value = lower(context, node[0]);
  if (!value.type->is(Type::record))
    type_error(context, node[0].place, context.in_query ? "a process or a record" : "a record", *value.type);
  const Record& record = *value.type->fields;
  const auto found = record.index.find(node[1].text);
  if (found == record.index.end()) {
    no_member(context, node, [&](Suggestion& suggestion) {
      for (const Record::Field& field : record.list) suggestion.consider(field.name);
    });
  }
  const Record::Field& field = record.list[found->second];
  value.id = context.code.offset(value.id, field.offset);
  value.type = field.type;
  if (!field.type->holds(Type::stateless)) value.obstacle = nullptr;
  value.writable = value.writable && !field.type->constant;
  return value;
}

}  // namespace lazyta::frontend
