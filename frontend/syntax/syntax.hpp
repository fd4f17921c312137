// The syntax tree of declarations, labels and queries, and the parser that makes it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/network/expression.hpp"
#include "frontend/network/faults.hpp"
#include "frontend/network/watch.hpp"

namespace lazyta::frontend {

/// Precedence, loosest first. The first two are equally loose.
enum class Level : std::uint8_t {
  assignment,
  conditional,
  disjunction,
  conjunction,
  bit_or,
  bit_xor,
  bit_and,
  equality,
  order,
  extremum,
  shift,
  sum,
  product,
  power,
};

struct Infix {
  std::string_view spelling;
  Level level;
  Op op;  ///< For a compound assignment, its arithmetic.
};

/// Each kind lists its children. An optional child is `absent`, unless it is the last.
enum class Syntax : std::uint8_t {
  absent,
  broken,  ///< Stands for text with a syntax error, which is on record.
  list,
  name,  ///< Any word or sign that matters; it is in `text`.

  integer,
  decimal,
  string,
  chain,        ///< Two or more operands of one level, left-associative; all but the first have a `joiner`.
  conditional,  ///< test, value, test, value, ..., otherwise.
  assignment,   ///< target, value with a `joiner`.
  prefix,       ///< sign, operand.
  postfix,      ///< operand, sign.
  index,        ///< array, index.
  member,       ///< owner, name.
  call,         ///< callee, arguments...
  rate,         ///< clock.
  quantifier,   ///< keyword, binding, body.
  spawn,        ///< name, arguments...

  type,        ///< prefixes..., then a name or one of the next three.
  range,       ///< min, max.
  scalar,      ///< size.
  record,      ///< variables...
  binding,     ///< name, type.
  declarator,  ///< name, list of dimensions, [initialiser].
  braces,      ///< initialisers...
  designated,  ///< name, initialiser.
  parameter,   ///< type (absent: that of the one before), "&" or absent, declarator.

  variables,      ///< type, declarators...
  type_names,     ///< type, declarators...
  function,       ///< type, name, list of parameters, block.
  imported,       ///< alias or absent, type, name, list of parameters.
  dynamic,        ///< name, list of parameters.
  priorities,     ///< channels and "<"...
  update_hook,    ///< keyword, list of expressions.
  instantiation,  ///< name, list of parameters, template's name, list of arguments.
  system,         ///< names and "<"...
  process,        ///< name, list of parameters, list of declarations, the parts below...
  location,       ///< name, [list of conjuncts].
  marks,          ///< "branchpoint", "commit", "urgent" or "init", names...
  edge,           ///< source or absent, target, labels...
  label,          ///< keyword, content.
  sync,           ///< channel, "!" or "?" or absent.
  embedded_query,

  block,       ///< declarations and statements...
  branch,      ///< test, statement, test, statement, ..., [otherwise].
  for_loop,    ///< list, list, list, statement.
  range_loop,  ///< binding, statement.
  while_loop,  ///< list, statement.
  do_loop,     ///< statement, list.
  leave,       ///< [value].
  assertion,   ///< test.

  path_query,   ///< "E" or "A", "<" or "[", formula.
  leads_to,     ///< formula, formula.
  extremum,     ///< keyword, formula or absent, list of expressions.
  statistical,  ///< The queries from here on are only recognised.
  game,
  strategy,
  scenario,
  refinement,
  robust,
  not_a_query,
};

struct Node {
  Syntax kind = Syntax::absent;
  std::uint32_t height = 0;  ///< How deep the operators in it nest.
  Place place;
  const Infix* joiner = nullptr;  ///< The operator to the left of this operand.
  std::string text;
  std::vector<Node> children;

  [[nodiscard]] const Node& operator[](std::size_t index) const { return children[index]; }
  [[nodiscard]] std::size_t size() const { return children.size(); }
  [[nodiscard]] bool is(Syntax other) const { return kind == other; }
  [[nodiscard]] bool is(std::string_view word) const { return kind == Syntax::name && text == word; }
};

/// From the start of `first` to the end of `last`.
constexpr Place span(Place first, Place last) {
  return {first.text, first.offset, last.offset + last.length - first.offset};
}

/// What a text holds. Guards, invariants, updates and weights are all `expressions`.
enum class Grammar : std::uint8_t { declarations, parameters, select, expressions, sync, query };

struct Parsed {
  Node root;
  bool legacy = false;      ///< It uses a form that only UPPAAL 3 writes.
  std::uint64_t nodes = 0;  ///< With those of the file's earlier texts.
};

/// Parses `texts[text]`. Syntax errors go to `faults` and leave `broken` nodes.
[[nodiscard]] Parsed parse_text(const std::vector<Text>& texts, std::uint32_t text, Grammar grammar, Faults& faults,
                                Watch& watch, std::uint64_t earlier_nodes = 0);

}  // namespace lazyta::frontend
