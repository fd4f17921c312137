// The language that all of a model's code is lowered to.
//
// There is one flat memory of 32-bit cells. Arrays and records are runs of cells, a reference is an address, and a
// function's parameters, locals and result have fixed addresses because no function is recursive. Types, names,
// quantifiers and compound assignments are gone. A double takes two cells, and a string is a number that stands for its
// text.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

namespace lazyta::frontend {

using Address = std::uint32_t;
using ExprId = std::uint32_t;
inline constexpr ExprId no_expr = std::numeric_limits<ExprId>::max();
inline constexpr std::uint32_t no_type = std::numeric_limits<std::uint32_t>::max();

/// A span of one of the network's texts.
struct Place {
  std::uint32_t text = 0;
  std::uint32_t offset = 0;
  std::uint32_t length = 0;
};

struct Cell {
  enum class Role : std::uint8_t {
    variable,   ///< Part of the discrete state.
    meta,       ///< A `meta` variable.
    location,   ///< The current location of a process, as an index into its template's locations. Never assigned.
    constant,   ///< Never assigned. Also stands in for a double of the state, so that records keep their shape.
    clock,      ///< Holds a clock's number, from 1. Never assigned.
    channel,    ///< Holds a channel's number, from 0. Never assigned.
    local,      ///< A function's variable, or a temporary. Always assigned before it is read.
    parameter,  ///< As `local`; the role words the message for a value out of range.
    result,     ///< Likewise.
  };
  Role role = Role::local;
  std::int32_t min = 0;  ///< Every store into the cell is checked against `min` and `max`.
  std::int32_t max = 0;
  std::int32_t initial = 0;
  std::string name;  ///< Qualified and flattened: "P(1).queue.data[2]". For a result, the function's name.
  std::uint32_t named_type = no_type;  ///< Of an integer, in `Network::named_types`.

  [[nodiscard]] bool is_variable() const { return role == Role::variable || role == Role::meta; }
  /// Whether it belongs to a function or an expression, and so holds nothing from one evaluation to the next.
  [[nodiscard]] bool is_local() const { return role >= Role::local; }
  [[nodiscard]] bool assignable() const { return is_variable() || is_local(); }
};

/// Operands are evaluated left to right. Every operation has a value; where none is given, it is 0.
enum class Op : std::uint8_t {
  constant,  ///< `value`. A known address is a constant too.
  load,      ///< (address): the cell's content.
  element,   ///< (base, index): base + (index - `value`) * `stride`. Invalid unless 0 <= index - `value` < `count`.

  negate,
  logical_not,

  // (left, right). Like `negate`, they wrap in 32 bits; see arithmetic.hpp. A record's field is an `add`.
  add,
  subtract,
  multiply,
  divide,
  remainder,
  shift_left,
  shift_right,
  bit_and,
  bit_or,
  bit_xor,
  minimum,
  maximum,
  less,
  less_equal,
  equal,
  not_equal,
  greater_equal,
  greater,

  logical_and,  ///< (any number): 0 or 1; stops at the first zero.
  logical_or,   ///< (any number): 0 or 1; stops at the first non-zero.
  conditional,  ///< (test, then, otherwise): `?:` and `if` alike.

  assign,        ///< (address, value): stores and gives the value. Invalid outside the cell's range.
  assign_clock,  ///< (clock number, value): gives the value. Invalid if it is negative.
  copy,          ///< (target address, source address): assigns `count` cells in turn.
  same,          ///< (address, address): whether `count` cells are pairwise equal.

  sequence,  ///< (any number): gives the value of the last.
  loop,      ///< (test, body): while the test is not zero, the body.
  call,      ///< Runs `functions[value]`. The caller assigns the parameters before, and loads the result after.
  leave,     ///< Returns from the current function.

  invalid,      ///< An invalid evaluation, once reached; `messages[value]` says which.
  unsupported,  ///< Behaviour that the symbolic semantics cannot follow, once reached; `messages[value]` says why.

  // Doubles; see real_arithmetic.hpp. These operations touch no memory. Only the first three give a double, and only
  // the last five take doubles: every other operand and value is an integer.
  real_of_halves,   ///< (low, high): the double with these bits.
  real_of_integer,  ///< (integer).
  real_function,    ///< (one to three doubles): `real_functions()[value]` of them.
  real_comparison,  ///< (left, right): 0 or 1, by the comparison whose Op is `value`.
  low_half,         ///< (double): its low 32 bits.
  high_half,
  integer_of_real,  ///< (double): the same number. Unsupported unless it is a 32-bit integer.
};

constexpr bool gives_real(Op op) { return op >= Op::real_of_halves && op <= Op::real_function; }

/// Nodes may be shared, and always come after their operands.
struct Expr {
  Op op = Op::constant;
  std::int32_t value = 0;
  std::int32_t count = 0;
  std::int32_t stride = 0;
  std::vector<ExprId> operands;
  Place place;
};

struct Function {
  std::string name;
  ExprId body = no_expr;  ///< Calls only functions that come earlier in the network.
};

}  // namespace lazyta::frontend
