// Integer expressions and statements as plain data.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace lazyta::oracle {

inline constexpr int none = -1;
/// Stands in a term for the edge's select variable, which is 0 or 1.
inline constexpr int selected = -2;

enum class Relation : std::uint8_t { less, less_equal, equal, greater_equal, greater, not_equal };

enum class Operator : std::uint8_t {
  leaf,     ///< variable + constant.
  element,  ///< Of the network's array.
  call,     ///< Of a function that returns the operand.
  negate,
  logical_not,
  add,
  subtract,
  multiply,
  divide,
  remainder,
  shift_left,
  shift_right,
  bit_and,
  bit_xor,
  minimum,
  maximum,
  logical_and,
  logical_or,
  compare,
  choose,  ///< a ? b : c.
};

/// As a test, it holds unless it is 0.
struct Term {
  int constant = 0;
  int variable = none;
  Operator op = Operator::leaf;
  std::vector<Term> operands;
  Relation relation = Relation::equal;  ///< For `compare`.
  bool operator==(const Term&) const = default;

  [[nodiscard]] bool is_constant() const { return op == Operator::leaf && variable == none; }
  [[nodiscard]] bool reads(int number) const {
    return variable == number || std::ranges::any_of(operands, [&](const Term& part) { return part.reads(number); });
  }
};

inline Term value_of(int variable) { return {0, variable}; }
inline Term term(Operator op, std::vector<Term> operands) { return {.op = op, .operands = std::move(operands)}; }
inline Term test(Term left, Relation relation, Term right) {
  return {.op = Operator::compare, .operands = {std::move(left), std::move(right)}, .relation = relation};
}

struct Statement {
  enum class Kind : std::uint8_t {
    assign,        ///< `target` is a variable or an element.
    assign_clock,  ///< `target` gives the clock's number.
    when,          ///< if (value) body else otherwise.
    loop,          ///< while (value) body.
    repeat,        ///< The body, a constant number of times.
  };
  /// Ways to write the same thing. One that does not suit the statement is `plain`.
  enum class Spelling : std::uint8_t {
    plain,
    compact,       ///< n++ and n += 2; `?:` for an `if`; a loop with a counter of its own.
    by_reference,  ///< A function assigns to its parameter.
    early_return,  ///< if (!value) return; body.
    in_condition,  ///< The condition of an `if` ends in a call that runs the first statement of the body.
  };
  Kind kind = Kind::assign;
  Term target;
  Term value;
  std::vector<Statement> body;
  std::vector<Statement> otherwise;
  Spelling spelling = Spelling::plain;
};

inline Statement assign(Term target, Term value, Statement::Spelling spelling = Statement::Spelling::plain) {
  return {.target = std::move(target), .value = std::move(value), .spelling = spelling};
}
inline Statement assign_clock(Term clock, Term value = {}) {
  return {Statement::Kind::assign_clock, std::move(clock), std::move(value)};
}
inline Statement when(Term condition, std::vector<Statement> body, std::vector<Statement> otherwise = {}) {
  return {Statement::Kind::when, {}, std::move(condition), std::move(body), std::move(otherwise)};
}

}  // namespace lazyta::oracle
