// What lowering knows at a point of the model: the names in scope, and the network so far.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "frontend/code/code.hpp"
#include "frontend/code/following.hpp"
#include "frontend/network/evaluator.hpp"
#include "frontend/network/faults.hpp"
#include "frontend/network/watch.hpp"
#include "frontend/syntax/syntax.hpp"
#include "frontend/typing/assigned.hpp"
#include "frontend/typing/types.hpp"

namespace lazyta::frontend {

/// A set of the kinds of variable that an address may point into.
using Origins = std::uint64_t;
namespace origin {
inline constexpr Origins state = 1;
inline constexpr Origins argument = 2;  ///< A template's value parameter: a variable, whose first value is a constant.
inline constexpr Origins local = 4;
inline constexpr Origins counter = 8;  ///< The variable of a `for (i : T)`.
inline constexpr Origins outside_functions = state | argument;
/// What the current function's parameter refers to. The last bit serves all the parameters from there on.
constexpr Origins reference(std::size_t parameter) { return Origins{16} << std::min<std::size_t>(parameter, 59); }
}  // namespace origin

/// By the text alone, as UPPAAL judges it: code that folds away counts too.
struct Effects {
  Origins reads = 0;
  Origins writes = 0;
};

/// A lowered expression.
struct Value {
  const Type* type = &types::none;
  /// If `addressed`, the address. Else the value itself, or a clock term's integer; with an `obstacle`, only what the
  /// evaluation assigns.
  ExprId id = no_expr;
  bool addressed = false;
  bool writable = false;
  Origins origins = 0;
  Holders holders = 0;             ///< The variables whose doubles or strings an address may point to.
  const char* obstacle = nullptr;  ///< Why its doubles and strings are not followed; null if they are.
  ExprId plus = no_expr;           ///< A clock term is `plus - minus + id`, in clock numbers; either may be absent.
  ExprId minus = no_expr;
};

struct Callable {
  struct Parameter {
    const Type* type;
    bool by_reference;
    Address cell;
    Holders holder = 0;
    const char* obstacle = nullptr;
    bool assigned = false;  ///< The body assigns its doubles or strings.
  };
  std::string name;  ///< Qualified.
  const Type* result = &types::none;
  std::vector<Parameter> parameters;
  Value result_cells;
  std::optional<std::uint32_t> function;  ///< Absent inside its own body.
  bool imported = false;
  Effects effects;
  const Node* syntax = nullptr;
  std::optional<std::uint32_t> process;  ///< Its owner, unless it is global.
};

/// For each parameter of a function, its argument's obstacle or null.
using Obstacles = std::vector<const char*>;

struct Symbol {
  enum class Kind : std::uint8_t { value, type, function, dynamic_template, faulty };
  Kind kind = Kind::faulty;
  Value value;  ///< For a type, only `value.type`.
  const Callable* callable = nullptr;
  std::size_t order = 0;  ///< How many names the scope had before.
};

class Scope {
 public:
  Scope() = default;
  /// It sees what the parent has declared so far, or only its first `horizon` names.
  explicit Scope(const Scope* parent) : Scope(parent, parent->size()) {}
  Scope(const Scope* parent, std::size_t horizon) : parent_(parent), horizon_(horizon) {}

  [[nodiscard]] std::size_t size() const { return symbols_.size(); }
  /// False if the name is taken in this very scope.
  bool declare(std::string_view name, Symbol symbol);
  [[nodiscard]] const Symbol* find_own(std::string_view name) const;
  [[nodiscard]] const Symbol* find(std::string_view name) const;
  /// This scope or the enclosing one that declares `name` as `symbol`.
  [[nodiscard]] const Scope& home_of(std::string_view name, const Symbol& symbol) const;
  void suggest_own(Suggestion& suggestion, std::size_t horizon = SIZE_MAX) const;
  void suggest(Suggestion& suggestion) const;

 private:
  const Scope* parent_ = nullptr;
  std::size_t horizon_ = 0;
  std::unordered_map<std::string_view, Symbol> symbols_;
};

/// The processes that one name of the system line gives, as queries see them.
struct Family {
  std::vector<const Type*> parameters;  ///< The processes go through their values, the last one fastest.
  std::uint32_t first = 0;
  std::vector<Scope> scopes;
  std::unordered_map<std::string_view, std::int32_t> locations;
};

/// Who owns the declarations being lowered.
struct Owner {
  std::string prefix;  ///< "P(1).", "P(1).enqueue.".
  std::optional<std::uint32_t> process;
  const Callable* function = nullptr;
};

/// Gives a variable a value until the end of the block.
template <typename T>
class Setting {
 public:
  Setting(T& variable, std::type_identity_t<T> value)
      : variable_(variable), saved_(std::exchange(variable, std::move(value))) {}
  Setting(const Setting&) = delete;
  Setting& operator=(const Setting&) = delete;
  ~Setting() { variable_ = std::move(saved_); }

 private:
  T& variable_;
  T saved_;
};

struct Context {
  Context(Network& target, Faults& fault_list)
      : network(target), faults(fault_list), code(target, watch), evaluator(target, &watch) {}

  /// Counts work, so that no small model takes long to load.
  void spend(std::uint64_t steps, Place place) {
    watch.count(steps);
    enforce(limits::work, work += steps, place);
  }
  const Type* keep(const Type& type) { return &types.emplace_back(type); }

  void declare(const Node& name, const Symbol& symbol);
  /// Fails for a name that is unknown or whose declaration is faulty.
  const Symbol& resolve(const Node& name);
  /// A syntax error may hide a declaration, so the names in its text are not reported as unknown.
  void forgive_names_in(const Node& broken);
  /// Runs code on the initial values. Throws EvaluationFault.
  std::int32_t evaluate(ExprId id, std::uint64_t& budget);
  /// Notes that the initial state cannot be computed, which leaves no query that can be answered.
  void block_queries(Place place, const std::string& message);

  Network& network;
  Faults& faults;
  Watch watch;
  Code code;
  Evaluator evaluator;
  std::uint64_t work = 0;
  std::uint64_t evaluation_budget = limits::evaluation_steps.most;

  Scope* scope = nullptr;
  Owner owner;
  Effects effects;
  Following* following = nullptr;  ///< Null outside functions.
  std::uint32_t nesting = 0;       ///< Of the expressions and statements being lowered.
  bool in_query = false;
  bool in_quantifier = false;
  bool clock_met_double = false;  ///< A clock was compared with a double that may be a whole number.

  Assigned assigned;
  std::deque<Type> types;
  std::deque<Record> records;
  std::deque<Callable> callables;
  /// By function, obstacles and the number of queries so far, since a query that fails takes its code with it.
  std::map<std::tuple<const Callable*, Obstacles, std::size_t>, const Callable*> versions;
  std::unordered_set<Address> known_reals;  ///< The known doubles of constants that also hold unknown ones.
  std::unordered_map<std::string, std::int32_t> strings{{"", 0}};  ///< The number that stands for each text.
  std::unordered_map<std::string_view, Family> families;
  std::unordered_set<std::string_view> templates;  ///< With instantiations; known once the processes are.
  std::unordered_set<std::string> forgiven;
  std::optional<Diagnostic> blocker;
};

/// A scope inside the current one, until the end of the block.
class InnerScope {
 public:
  explicit InnerScope(Context& context) : scope_(context.scope), setting_(context.scope, &scope_) {}

 private:
  Scope scope_;
  Setting<Scope*> setting_;
};

/// What `work` reads and writes. That also counts for whatever encloses it.
template <typename Work>
Effects effects_of(Context& context, Work work) {
  Effects inner;
  {
    const Setting fresh(context.effects, {});
    work();
    inner = context.effects;
  }
  context.effects.reads |= inner.reads;
  context.effects.writes |= inner.writes;
  return inner;
}

/// Runs `work` for each item, going on after a fault so that the others' faults are found too.
template <typename Items, typename Work>
void for_all(const Items& items, Work work) {
  bool sound = true;
  for (const auto& item : items) sound = attempt([&] { work(item); }) && sound;
  if (!sound) throw Abandoned();
}

}  // namespace lazyta::frontend
