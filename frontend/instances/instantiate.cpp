// Goes through the global declarations, and then makes a process for each entry of the system line by lowering its
// template with the parameters bound.
#include "frontend/instances/instantiate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "frontend/instances/edges.hpp"
#include "frontend/lowering/lower.hpp"

namespace lazyta::frontend {
namespace {

/// What a name in the system line may stand for: a template, or an instantiation `Name(parameters) = Base(arguments)`.
struct Blueprint {
  const Node* parameters = nullptr;
  const Node* instantiation = nullptr;
  const Blueprint* base = nullptr;
  const TemplateSyntax* syntax = nullptr;  ///< Null for a live sequence chart, or if the base is unknown.
  std::uint32_t template_index = 0;
  std::size_t horizon = 0;  ///< How many global names it sees.
  std::size_t depth = 0;
};

/// An argument on its way to a parameter.
struct Passed {
  Value value;
  Place place;
  bool reads_variables = false;
};

class Instantiator {
 public:
  Instantiator(Document& document, Context& context) : document_(document), context_(context), automata_(context) {
    context.scope = &builtins_;
    declare_builtins(context);
    globals_ = Scope(&builtins_);
    context.scope = &globals_;
  }

  void run() {
    if (context_.faults.empty()) context_.assigned = Assigned(document_, context_.watch);
    for (const std::string& chart : document_.charts) named_.emplace(chart, &blueprints_.emplace_back());
    std::vector<TemplateSyntax*> templates;
    for (TemplateSyntax& syntax : document_.templates) templates.push_back(&syntax);
    std::stable_sort(templates.begin(), templates.end(),
                     [](const auto* a, const auto* b) { return a->position < b->position; });
    auto next = templates.begin();
    for (std::size_t i = 0; i <= document_.declarations.size(); ++i) {
      while (next != templates.end() && (*next)->position == i) add_template(**next++);
      if (i < document_.declarations.size()) attempt([&] { add_declaration(document_.declarations[i]); });
    }
    if (system_ != nullptr) {
      add_processes();
    } else if (!context_.forgiven.contains("system")) {
      context_.faults.add(document_.end, "The model has no system line, such as 'system P, Q;'");
    }
    if (context_.faults.empty()) attempt([&] { run_start_hooks(); });
    // The scopes view names inside the vectors of locations, which a move leaves in place.
    for (TemplateSyntax* const syntax : drawn_) {
      for (std::size_t i = 0; i < syntax->edges.size(); ++i) syntax->drawing.edges[i].place = syntax->edges[i].place;
      context_.network.templates.push_back(std::move(syntax->drawing));
    }
  }

 private:
  void add_template(TemplateSyntax& syntax) {
    const Blueprint& blueprint =
        blueprints_.emplace_back(Blueprint{.parameters = &syntax.parameters,
                                           .syntax = &syntax,
                                           .template_index = static_cast<std::uint32_t>(drawn_.size()),
                                           .horizon = globals_.size()});
    if (syntax.has_initial) drawn_.push_back(&syntax);
    if (!named_.emplace(syntax.drawing.name, &blueprint).second) {
      context_.faults.add(syntax.place, "Duplicate definition of " + syntax.drawing.name);
    }
  }

  void add_instantiation(const Node& node) {
    Blueprint blueprint{.parameters = &node[1], .instantiation = &node, .horizon = globals_.size()};
    attempt([&] {
      blueprint.base = &find(node[2]);
      blueprint.syntax = blueprint.base->syntax;
      blueprint.template_index = blueprint.base->template_index;
      enforce(limits::nesting, blueprint.depth = blueprint.base->depth + 1, node.place);
    });
    // `P = P(1);` hides the template.
    const Blueprint*& entry = named_[node[0].text];
    if (entry != nullptr && entry->instantiation != nullptr)
      context_.faults.add(node[0].place, "Duplicate definition of " + node[0].text);
    entry = &blueprints_.emplace_back(blueprint);
  }

  void add_declaration(const Node& node) {
    switch (node.kind) {
      case Syntax::instantiation: add_instantiation(node); break;
      case Syntax::priorities: set_priorities(node); break;
      case Syntax::dynamic: context_.declare(node[0], {Symbol::Kind::dynamic_template}); break;
      case Syntax::system:
        if (std::exchange(system_, &node) != nullptr)
          context_.faults.add(node.place, "A model has only one system line");
        break;
      case Syntax::update_hook: {
        ExprId& hook = node[0].is("before_update") ? context_.network.before_update : context_.network.after_update;
        hook = lower_effect(context_, node[1]);  // Of two, the later one counts.
        break;
      }
      default: lower_declaration(context_, node);
    }
  }

  /// Without `default` in the list, the other channels are on its lowest level.
  void set_priorities(const Node& node) {
    if (std::exchange(has_priorities_, true))
      context_.faults.fail(node.place, "A model has only one channel priority declaration");
    const auto is_step = [](const Node& item) { return item.is("<"); };
    const auto default_level =
        std::find_if(node.children.begin(), node.children.end(), [](const Node& item) { return item.is("default"); });
    int level = default_level == node.children.end()
                    ? 0
                    : -static_cast<int>(std::count_if(node.children.begin(), default_level, is_step));
    for_all(node.children, [&](const Node& item) {
      if (is_step(item)) ++level;
      if (is_step(item) || item.is("default")) return;
      const Value channels = lower_static(context_, item);
      if (!channels.type->holds(Type::channel)) type_error(context_, item.place, "a channel", *channels.type);
      const Address first = fixed_address(channels, item.place);
      context_.spend(channels.type->size, item.place);
      for (const Cell& cell : std::span(context_.network.cells).subspan(first, channels.type->size)) {
        if (cell.role == Cell::Role::channel) context_.network.channels[cell.initial].priority = level;
      }
    });
  }

  Address fixed_address(const Value& value, Place place) {
    try {
      return evaluate_constant(context_, value.id);
    } catch (const EvaluationFault& fault) {
      context_.faults.fail(place, std::string("This index has no known value. ") + fault.what());
    }
  }

  const Blueprint& find(const Node& name) {
    if (const auto found = named_.find(name.text); found != named_.end()) return *found->second;
    if (context_.forgiven.contains(name.text)) throw Abandoned();
    std::string hint = context_.faults.hint_for(name.text, [&](Suggestion& suggestion) {
      for (const auto& [known, blueprint] : named_) suggestion.consider(known);
    });
    context_.faults.fail(name.place, "No such process or template: " + name.text, std::move(hint));
  }

  void add_processes() {
    int priority = 0;
    for (const Node& name : system_->children) {
      if (name.is("<")) {
        ++priority;
      } else {
        attempt([&] { add_family(name, priority); });
      }
    }
    automata_.check_directions();
    context_.families = std::move(families_);
    for (const auto& [name, blueprint] : named_) context_.templates.insert(name);
  }

  std::vector<const Type*> free_parameters(const Blueprint& blueprint, const Node& name) {
    Scope scope(&globals_, blueprint.horizon);
    const Setting inside(context_.scope, &scope);
    std::vector<const Type*> domains;
    std::uint64_t count = 1;
    for (const ParameterSyntax& parameter : parameters_in(context_, *blueprint.parameters)) {
      const Type* const type = lower_declarator(context_, lower_type(context_, *parameter.type), *parameter.declarator);
      if (parameter.by_reference || !type->is(Type::integral) || !type->ranged) {
        context_.faults.fail(name.place, fmt::format("The parameter {} of {} needs an argument: the system line binds "
                                                     "only bounded integers and scalars that are passed by value",
                                                     (*parameter.declarator)[0].text, name.text));
      }
      enforce(limits::processes, count *= type->count(), name.place);
      domains.push_back(type);
    }
    return domains;
  }

  void add_family(const Node& name, int priority) {
    const Blueprint& blueprint = find(name);
    if (blueprint.syntax == nullptr) {
      if (context_.faults.empty())
        context_.faults.add(name.place, name.text + " is a live sequence chart, not a process");
      return;
    }
    const TemplateSyntax& syntax = *blueprint.syntax;
    if (!syntax.has_initial)
      context_.faults.add(syntax.place, "Missing initial location in template " + syntax.drawing.name);
    const auto [entry, is_new] = families_.try_emplace(name.text);
    if (!is_new) context_.faults.fail(name.place, name.text + " is in the system line twice");
    Family& family = entry->second;
    family.parameters = free_parameters(blueprint, name);
    family.first = static_cast<std::uint32_t>(context_.network.processes.size());
    context_.spend(syntax.locations.size(), name.place);
    for (std::size_t i = 0; i < syntax.locations.size(); ++i) {
      const std::string& location = syntax.drawing.locations[i].name;
      if (!family.locations.emplace(location, static_cast<std::int32_t>(i)).second) {
        context_.faults.add(syntax.locations[i].name, "Duplicate definition of " + location);
      }
    }

    std::vector<std::int32_t> values;
    for (const Type* const domain : family.parameters) values.push_back(domain->min);
    do {
      Process process{.name = name.text, .template_index = blueprint.template_index, .priority = priority};
      std::vector<Passed> arguments;
      for (const std::int32_t value : values) {
        process.name.append(arguments.empty() ? "(" : ",").append(std::to_string(value));
        arguments.push_back({integer_value(context_.code.constant(value)), name.place});
      }
      if (!values.empty()) process.name += ')';
      enforce(limits::processes, context_.network.processes.size() + 1, name.place);
      family.scopes.push_back(add_process(blueprint, std::move(process), std::move(arguments), name.place));
    } while (context_.faults.empty() && next_combination(family.parameters, values));
  }

  Scope add_process(const Blueprint& entry, Process process, std::vector<Passed> arguments, Place place) {
    Network& network = context_.network;
    context_.spend(1, place);
    const Setting owner(context_.owner, {process.name + ".", static_cast<std::uint32_t>(network.processes.size())});
    const Blueprint* blueprint = &entry;
    for (; blueprint->base != nullptr; blueprint = blueprint->base) {
      Scope scope(&globals_, blueprint->horizon);
      const Setting inside(context_.scope, &scope);
      bind(*blueprint, arguments, place);
      place = blueprint->instantiation->place;
      arguments.clear();
      for_all((*blueprint->instantiation)[3].children, [&](const Node& node) {
        Passed argument{.place = node.place};
        const Effects effects =
            effects_of(context_, [&] { argument.value = lower_static(context_, node, origin::outside_functions); });
        argument.reads_variables = effects.reads != 0;
        arguments.push_back(argument);
      });
    }

    const TemplateSyntax& syntax = *blueprint->syntax;
    Scope scope(&globals_, blueprint->horizon);
    const Setting inside(context_.scope, &scope);
    const auto last_location = std::max(static_cast<std::int32_t>(syntax.locations.size()) - 1, 0);
    process.location_cell = context_.code.add_cell(
        {Cell::Role::location, 0, last_location, static_cast<std::int32_t>(syntax.drawing.initial), process.name});
    process.arguments = bind(*blueprint, arguments, place);
    // Once the model is known to be faulty, further instances would only repeat themselves.
    constexpr int instances_to_check = 8;
    if (!context_.faults.empty() && ++faulty_instances_[&syntax] > instances_to_check) throw Abandoned();
    for (const Node& declaration : syntax.declarations.children)
      attempt([&] { lower_declaration(context_, declaration); });
    for (std::size_t i = 0; i < syntax.locations.size(); ++i) {
      const std::string& location = syntax.drawing.locations[i].name;
      if (scope.find_own(location) != nullptr)
        context_.faults.add(syntax.locations[i].name, "Duplicate definition of " + location);
    }
    automata_.build(syntax, process);
    network.processes.push_back(std::move(process));
    return scope;
  }

  /// Declares the blueprint's parameters in the current scope.
  std::vector<Argument> bind(const Blueprint& blueprint, const std::vector<Passed>& arguments, Place place) {
    const std::vector<ParameterSyntax> parameters = parameters_in(context_, *blueprint.parameters);
    const std::string& name =
        blueprint.base != nullptr ? (*blueprint.instantiation)[0].text : blueprint.syntax->drawing.name;
    check_argument_count(context_, name, parameters.size(), arguments.size(), place);
    std::vector<Argument> bound;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      Symbol symbol;
      attempt([&] {
        symbol = {Symbol::Kind::value, bound_value(parameters[i], arguments[i], blueprint.base != nullptr)};
      });
      context_.declare((*parameters[i].declarator)[0], symbol);
      bound.push_back(argument_for(symbol.value));
    }
    return bound;
  }

  [[nodiscard]] Argument argument_for(const Value& value) const {
    const std::optional<std::int32_t> known = value.id == no_expr ? std::nullopt : context_.code.known(value.id);
    const std::uint32_t named_type = value.type->is(Type::integer) ? value.type->named : no_type;
    if (!known || !value.addressed) return {.constant = known, .named_type = named_type};
    return {.first = static_cast<Address>(*known), .size = value.type->size, .named_type = named_type};
  }

  /// A value that an instantiation only hands on is a constant.
  Value bound_value(const ParameterSyntax& parameter, const Passed& argument, bool handed_on) {
    const Type* type = lower_declarator(context_, lower_type(context_, *parameter.type), *parameter.declarator);
    Value value = argument.value;
    const bool is_variable = value.addressed && value.origins != 0;
    const bool by_reference = (parameter.by_reference && (value.addressed || !type->constant)) ||
                              type->holds(Type::clock | Type::channel) ||
                              (document_.legacy && is_variable && !type->constant);
    if (by_reference) {
      check_reference(context_, *type, value, argument.place);
      value.id = context_.code.address(fixed_address(value, argument.place));
      value.writable = value.writable && !type->constant;
      return value;
    }
    if (argument.reads_variables && type->holds(Type::integral)) {
      context_.faults.fail(argument.place, "Incompatible argument: a value parameter needs a constant",
                           is_variable ? "did you mean to declare it with '&'?" : "");
    }
    if (handed_on && !type->constant) {
      Type constant = *type;
      constant.constant = true;
      type = context_.keep(constant);
    }
    value = define_with_value(context_, (*parameter.declarator)[0], type, value, argument.place);
    if (value.origins != 0) value.origins = origin::argument;
    return value;
  }

  /// UPPAAL calls these before it starts a query, so their result is the initial state.
  void run_start_hooks() {
    std::vector<const Scope*> scopes{&globals_};
    for (const Node& name : system_->children) {
      if (name.is("<")) continue;
      for (const Scope& scope : context_.families.at(name.text).scopes) scopes.push_back(&scope);
    }
    for (const std::string_view name : {"__ON_CONSTRUCT__", "__ON_BEGIN__"}) {
      for (const Scope* const scope : scopes) {
        const Symbol* const hook = scope->find_own(name);
        if (hook != nullptr && hook->callable != nullptr) run_start_hook(*hook->callable);
      }
    }
    for (const Named& variable : context_.network.variables) {
      if (variable.cell < context_.evaluator.memory.size())
        context_.network.cells[variable.cell].initial = context_.evaluator.memory[variable.cell];
    }
  }

  void run_start_hook(const Callable& hook) {
    if (!hook.function || !hook.parameters.empty() || (hook.effects.writes & origin::outside_functions) == 0) return;
    const Place place = context_.network[context_.network.functions[*hook.function].body].place;
    try {
      evaluate_constant(context_, context_.code.call(*hook.function, true, place));
    } catch (const EvaluationFault& fault) {
      context_.block_queries(fault.place, fault.what());
    }
    for (const auto& [clock, value] : std::exchange(context_.evaluator.clock_assignments, {})) {
      context_.network.clocks[clock - 1].start = value;
    }
  }

  Document& document_;
  Context& context_;
  AutomatonBuilder automata_;
  Scope builtins_;
  Scope globals_;
  std::deque<Blueprint> blueprints_;
  std::vector<TemplateSyntax*> drawn_;  ///< The templates that the network gets.
  std::unordered_map<std::string_view, const Blueprint*> named_;
  std::unordered_map<std::string_view, Family> families_;
  std::unordered_map<const TemplateSyntax*, int> faulty_instances_;
  const Node* system_ = nullptr;
  bool has_priorities_ = false;
};

/// Also announces the growth of the network's long lists, if that may come before the next check.
void check_with_growth(const Watch& watch, const Network& network) {
  constexpr std::size_t between_checks = 4096;
  watch.check();
  watch.before_growth(network.expressions, between_checks);
  watch.before_growth(network.cells, between_checks);
  watch.before_growth(network.arrays, between_checks);
  watch.before_growth(network.variables, between_checks);
  watch.before_growth(network.channels, between_checks);
}

}  // namespace

Network instantiate(Document document, const std::vector<QuerySource>& queries) {
  Network network;
  network.texts = std::move(document.texts);
  Context context(network, document.faults);
  const Watch& watch = document.watch;
  context.watch = Watch([&] { check_with_growth(watch, network); }, [&](std::size_t bytes) { watch.reserve(bytes); });
  Instantiator instantiator(document, context);
  try {
    instantiator.run();
  } catch (const LimitExceeded& exceeded) {
    document.faults.add(exceeded);
  }
  if (!document.faults.empty()) throw LoadError(document.faults.take(network.texts));
  network.queries.reserve(queries.size());
  for (const QuerySource& source : queries) {
    watch.restart();
    network.queries.push_back(lower_query(context, source));
  }
  watch.restart();
  prune(network, document.watch);
  return network;
}

}  // namespace lazyta::frontend
