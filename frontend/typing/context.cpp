// Name resolution, and evaluation at load time.
#include "frontend/typing/context.hpp"

#include <algorithm>

#include "frontend/syntax/tokens.hpp"

namespace lazyta::frontend {
namespace {

std::string hint_for_unknown(Context& context, const std::string& name) {
  if (context.templates.contains(name)) return "the system line does not list it";
  std::size_t holder = SIZE_MAX;  // Queries often leave out the process of a location or a local variable.
  std::string hint = context.faults.hint_for(name, [&](Suggestion& suggestion) {
    context.scope->suggest(suggestion);
    for (const auto& [process, family] : context.families) {
      suggestion.consider(process);
      if (family.locations.contains(name) || (!family.scopes.empty() && family.scopes[0].find_own(name) != nullptr)) {
        holder = std::min<std::size_t>(holder, family.first);
      }
    }
  });
  return holder == SIZE_MAX ? hint : "did you mean '" + context.network.processes[holder].name + "." + name + "'?";
}

}  // namespace

bool Scope::declare(std::string_view name, Symbol symbol) {
  symbol.order = symbols_.size();
  return symbols_.emplace(name, symbol).second;
}

const Symbol* Scope::find_own(std::string_view name) const {
  const auto found = symbols_.find(name);
  return found == symbols_.end() ? nullptr : &found->second;
}

const Symbol* Scope::find(std::string_view name) const {
  std::size_t horizon = size();
  for (const Scope* scope = this; scope != nullptr; horizon = scope->horizon_, scope = scope->parent_) {
    const Symbol* const symbol = horizon == 0 ? nullptr : scope->find_own(name);
    if (symbol != nullptr && symbol->order < horizon) return symbol;
  }
  return nullptr;
}

const Scope& Scope::home_of(std::string_view name, const Symbol& symbol) const {
  const Scope* scope = this;
  while (scope->find_own(name) != &symbol) scope = scope->parent_;
  return *scope;
}

void Scope::suggest_own(Suggestion& suggestion, std::size_t horizon) const {
  for (const auto& [name, symbol] : symbols_) {
    suggestion.consider(symbol.order < horizon ? name : std::string_view());  // A hidden name counts as work too.
  }
}

void Scope::suggest(Suggestion& suggestion) const {
  std::size_t horizon = size();
  for (const Scope* scope = this; scope != nullptr; horizon = scope->horizon_, scope = scope->parent_) {
    scope->suggest_own(suggestion, horizon);
  }
}

void Context::declare(const Node& name, const Symbol& symbol) {
  spend(10, name.place);
  if (!scope->declare(name.text, symbol)) faults.add(name.place, "Duplicate definition of " + name.text);
}

const Symbol& Context::resolve(const Node& name) {
  const Symbol* const symbol = scope->find(name.text);
  if (symbol != nullptr && symbol->kind != Symbol::Kind::faulty) return *symbol;
  spend(100, name.place);
  if (symbol != nullptr || forgiven.contains(name.text)) throw Abandoned();
  if (name.is("break") || name.is("continue") || name.is("switch")) {
    faults.fail(name.place, "UPPAAL's language reserves '" + name.text + "', but has no such statement");
  }
  if (name.is("deadlock")) faults.fail(name.place, "Only a query can use deadlock");
  if (families.contains(name.text)) {
    faults.fail(name.place, "Type error: " + name.text + " is a process; name one of its locations or variables");
  }
  faults.fail(name.place, "Unknown identifier: " + name.text, hint_for_unknown(*this, name.text));
}

void Context::forgive_names_in(const Node& broken) {
  for (std::string_view text = spelling(network.texts, broken.place); !text.empty();) {
    const std::size_t length = word_length(text);
    if (length != 0) forgiven.emplace(text.substr(0, length));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
}

std::int32_t Context::evaluate(ExprId id, std::uint64_t& budget) {
  for (std::size_t i = evaluator.memory.size(); i < network.cells.size(); ++i) {
    watch.count(1);
    evaluator.memory.push_back(network.cells[i].initial);
  }
  return evaluator.evaluate(id, budget);
}

void Context::block_queries(Place place, const std::string& message) {
  if (!blocker) blocker = diagnose(network.texts, place, message);
}

}  // namespace lazyta::frontend
