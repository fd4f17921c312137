// Compiled expressions. The machine has no stack and no registers: variables, constants and temporaries are all cells
// of one memory, so an instruction names its operands directly and most tests are one instruction.
#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "frontend/network/expression.hpp"

namespace lazyta::semantics {

/// Below, a, b and c stand for the cells that those fields name.
enum class Opcode : std::uint32_t {
  move,          ///< a = b
  load,          ///< a = memory[b]
  element,       ///< a = b + (c - low) * stride, where c - low is at most `span`
  load_element,  ///< a = memory[that]
  add,           ///< a = b + c
  subtract,
  multiply,
  remainder,
  binary,        ///< a = b op c, for the operation of `source`
  store_local,   ///< a = b, where b - low is at most `span`
  store_state,   ///< The same, and the change is recorded.
  store,         ///< memory[a] = b, within that cell's range
  assign_clock,  ///< Clock a is assigned b.
  copy,          ///< memory[a...] = memory[b...], for `span` cells
  same,          ///< a = whether memory[b...] equals memory[c...], for `span` cells
  // A double lies in the cell that is named and in the next one, the low half first.
  real_of_integer,  ///< Double a = b
  real_function,    ///< Double a = `real_functions()[span]` of the doubles b, c and `low`
  real_comparison,  ///< a = whether the doubles b and c compare by the Op `span`
  integer_of_real,  ///< a = double b, which must be an integer
  // Those from `jump` to `call` have a target, and must stay together.
  jump,          ///< To the instruction numbered by the field a.
  jump_if_less,  ///< Likewise, if b < c.
  jump_if_less_equal,
  jump_if_equal,
  jump_if_not_equal,
  repeat,  ///< A jump backwards, at which the machine may be stopped.
  call,
  leave,
  finish,  ///< The routine's value is b.
  fail,    ///< `source` is invalid or unsupported.
};

struct Instruction {
  Opcode opcode = Opcode::finish;
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  std::uint32_t c = 0;
  std::uint32_t low = 0;  ///< Differences from it are taken modulo 2^32, which makes a range check one comparison.
  std::uint32_t span = 0;
  std::uint32_t stride = 0;
  frontend::ExprId source = frontend::no_expr;  ///< For the message of an invalid evaluation.
};

/// A compiled expression. The commonest forms need no instructions.
struct Routine {
  enum class Kind : std::uint32_t {
    constant,  ///< `low`
    cell,      ///< The content of cell `at`.
    within,    ///< Whether that content - `low` is at most `span`, modulo 2^32.
    code,      ///< Starts at instruction `at`.
  };
  Kind kind = Kind::constant;
  std::uint32_t at = 0;
  std::uint32_t low = 1;
  std::uint32_t span = 0;

  auto operator<=>(const Routine&) const = default;  // NOLINT(modernize-use-nullptr): it sees the compiler's own 0.
  [[nodiscard]] bool is_constant() const { return kind == Kind::constant; }
  [[nodiscard]] std::int32_t constant() const { return static_cast<std::int32_t>(low); }
};

struct Bytecode {
  std::vector<Instruction> instructions;
  std::vector<std::int32_t> memory;          ///< At the start: the network's cells, then constants and temporaries.
  std::vector<frontend::Address> constants;  ///< The cells of those constants.
  std::vector<std::uint32_t> entries;        ///< Where the routines start, ascending.
};

}  // namespace lazyta::semantics
