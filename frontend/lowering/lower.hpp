// Lowering checks a piece of syntax and gives its code in one pass. Each function reports a fault to the context and
// throws Abandoned. The sections are the files that define them.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "frontend/typing/context.hpp"

namespace lazyta::frontend {

/// Why the symbolic semantics cannot follow a value.
// Obstacles are compared by address. These are arrays, since a string literal may have another in each file.
namespace obstacle {
inline constexpr char real[] =
    "A double that is stored in the state steers the behaviour, and symbolic verification leaves those out";
inline constexpr char string[] = "A string that is not a constant steers the behaviour, and the state holds no strings";
inline constexpr char varying[] = "A double that must be a constant is computed from a variable";
inline constexpr char hybrid[] =
    "A hybrid clock or a cost steers the behaviour, and symbolic verification leaves those out";
inline constexpr char random[] = "A random number steers the behaviour, which needs statistical model checking";
inline constexpr char clock[] =
    "A clock's value is used outside a comparison in a guard, an invariant or a query, which zones cannot follow";
inline constexpr char nonlinear[] = "Zones can only compare a clock, or the difference of two, with an integer";
inline constexpr char fractional_start[] =
    "A clock starts at a fraction, which needs statistical model checking; symbolic verification takes whole numbers";
inline constexpr char imported[] = "An imported function steers the behaviour, and external libraries are never loaded";
inline constexpr char dynamic[] = "Dynamic templates (spawn, exit, numOf) need statistical model checking";
inline constexpr char mixed_reference[] =
    "A reference mixes a clock with a hybrid clock or a double, which symbolic verification leaves out";
}  // namespace obstacle

// values.cpp: conversions.

[[noreturn]] void type_error(Context& context, Place place, std::string_view expected, const Type& found);
Value integer_value(ExprId id);
Value boolean_value(ExprId id);
Value real_value(ExprId id);
Value unfollowed_real(ExprId assignments, const char* why);
ExprId as_integer(Context& context, const Value& value, Place place);
/// Any non-zero value is true.
ExprId as_condition(Context& context, const Value& value, Place place);
/// As a store into a cell of `type` takes it.
ExprId as_stored(Context& context, const Value& value, const Type& type, Place place);
Value as_real(Context& context, const Value& value, Place place);
/// The number that stands for its text.
ExprId as_string(Context& context, const Value& value, Place place);
/// As a variable of `type` takes it. A double or a string that may be unsupported is not followed, since it may well
/// never steer.
Value as_held(Context& context, const Value& value, const Type& type, Place place);
/// One of `values`, by the first of `tests` that holds; there is one value more than there are tests.
Value choose(Context& context, const std::vector<ExprId>& tests, const std::vector<Value>& values, Place place);

// expressions.cpp

Value lower(Context& context, const Node& node);
/// Here an assignment, and `?:` over assignments, stand for the variable.
Value lower_reference(Context& context, const Node& node);
ExprId lower_integer(Context& context, const Node& node);
/// For a list, the last expression decides.
ExprId lower_condition(Context& context, const Node& node);
/// An expression or a list whose value is not used.
ExprId lower_effect(Context& context, const Node& node);
Value value_of(Context& context, const Symbol& symbol, const Node& name);

// operators.cpp

Value lower_chain(Context& context, const Node& node);
Value lower_sign(Context& context, const Node& node);
Value apply_operator(Context& context, Op op, const Value& left, const Value& right, Place place);
Value power(Context& context, const Value& base, const Value& exponent, Place place);

// clock_terms.cpp

/// A sum, a difference or a comparison with a clock. Nothing if zones cannot express it.
std::optional<Value> apply_to_clocks(Context& context, Op op, const Value& left, const Value& right, Place place);

// real_operators.cpp

/// `name` is one of `real_functions()`, and the arguments are what `as_real` gave.
Value apply_real_function(Context& context, std::string_view name, const std::vector<Value>& arguments);
/// For numbers that are not both integers, and that form no clock term.
Value apply_to_reals(Context& context, Op op, const Value& left, const Value& right, Place place);

// assignments.cpp

/// Assignments, `++` and `--`.
enum class Use : std::uint8_t { effect, value, reference };
Value lower_assignment(Context& context, const Node& node, Use use);
/// Stores a value of any type at the address of `target`. `kind` is Traits::effect or Traits::scratch.
ExprId store(Context& context, const Value& target, const Value& source, Place place, Traits::Flag kind);
/// Records that the doubles and strings of `target` are assigned, and gives those of its holders that are followed.
Holders record_assigned(Context& context, const Value& target, Place place);

// calls.cpp

Value lower_call(Context& context, const Node& node);
Value lower_member(Context& context, const Node& node);
void check_argument_count(Context& context, std::string_view callee, std::size_t expected, std::size_t given,
                          Place place);
/// Fails unless a parameter of `type` can refer to `argument`.
void check_reference(Context& context, const Type& type, const Value& argument, Place place);

// builtins.cpp

void declare_builtins(Context& context);
/// Nothing if no built-in function has the callee's name.
std::optional<Value> lower_builtin_call(Context& context, const Node& call);

// quantifiers.cpp

Value lower_quantifier(Context& context, const Node& node);
ExprId lower_range_loop(Context& context, const Node& node);

// types.cpp

const Type* lower_type(Context& context, const Node& node);
/// `base` with the declarator's dimensions.
const Type* lower_declarator(Context& context, const Type* base, const Node& declarator);
/// The type that a `typedef` declares. A second name for a range or a scalar set makes no new one.
const Type* with_name(Context& context, const Type* type, const Node& name);
/// The values that a select, a quantifier or a loop goes through. It may be empty.
const Type* lower_domain(Context& context, const Node& node);
std::int32_t lower_constant(Context& context, const Node& node);

// cells.cpp

/// Lays out a variable's cells and gives the first. `initial` has one value for each cell, or none at all.
Address allocate(Context& context, const Type& type, const std::string& name, Cell::Role role,
                 std::span<const std::optional<std::int32_t>> initial = {});
/// Cells for a function's own use.
Value allocate_local(Context& context, const Type* type, const std::string& name, Cell::Role role);
/// Gives every cell of a local variable its default value.
ExprId clear_local(Context& context, const Value& variable, Place place);

// declarations.cpp

/// Declares variables, types or a function. Gives the code that initialises a function's variables.
ExprId lower_declaration(Context& context, const Node& node);
/// A constant or a variable outside functions, with a value that is known at load time.
Value define_with_value(Context& context, const Node& name, const Type* type, const Value& value, Place place);
/// A function has no clocks of its own: models for statistical checking write `clock` there and mean a double.
inline const Type* held_by_function(const Type* type) { return type->is(Type::clock) ? &types::real : type; }
/// Lowers an expression that is evaluated at load time. It may read only the variables of `allowed`.
Value lower_static(Context& context, const Node& node, Origins allowed = origin::argument);
/// Fails if the evaluation is invalid. If it is unsupported, throws EvaluationFault.
std::int32_t evaluate_constant(Context& context, ExprId id);

// statements.cpp

void declare_function(Context& context, const Node& node);
/// The version of the function `symbol`, which `home` declares, for arguments with these obstacles.
const Callable& version_of(Context& context, const Scope& home, const Symbol& symbol, const Obstacles& obstacles);
/// With `last`, nothing of the function runs after it.
ExprId lower_statement(Context& context, const Node& node, bool last = false);
ExprId lower_assertion(Context& context, const Node& test, Place place);

struct ParameterSyntax {
  const Node* type;
  bool by_reference;
  const Node* declarator;
};
std::vector<ParameterSyntax> parameters_in(Context& context, const Node& list);

inline std::span<const Node> after(const Node& node, std::size_t skipped) {
  return std::span(node.children).subspan(skipped);
}

}  // namespace lazyta::frontend
