// What the frontend makes of a model: a checked network in which every template is instantiated, every select is
// expanded and every constant is folded.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "frontend/network/expression.hpp"
#include "frontend/network/query.hpp"
#include "frontend/network/source.hpp"
#include "frontend/network/template.hpp"

namespace lazyta::frontend {

/// One conjunct of a guard or an invariant: an integer test, or a clock comparison.
struct Conjunct {
  ExprId when = no_expr;  ///< If present, the conjunct applies only where this is not zero: `b imply x <= 5`.
  ExprId test = no_expr;  ///< If absent, the conjunct is `comparison`.
  ClockComparison comparison;
  std::uint32_t written = 0;  ///< For a comparison: its index in `Network::written_constraints`.
  Place place;  ///< The operand of the label's outermost `&&` that it comes from, which is false whenever it is.
};
/// In the order of evaluation. It assigns only local cells.
using Conjunction = std::vector<Conjunct>;

/// `clock' == rate` in an invariant. Those of hybrid clocks are dropped.
struct Rate {
  ExprId when = no_expr;
  ExprId clock = no_expr;
  ExprId rate = no_expr;  ///< Any integer expression; only 0 and 1 can be verified.
};

struct Location {
  Conjunction invariant;  ///< May hold lower bounds and differences.
  std::vector<Rate> rates;
};

enum class Sync : std::uint8_t { none, send, receive };

/// One way through a template's edge: one value for each select variable, and one way out of each branch point.
struct Edge {
  /// A template's edge with the values of its select variables.
  struct Part {
    std::uint32_t edge = 0;
    std::vector<std::int32_t> select;
  };
  std::vector<Part> parts;  ///< More than one only through branch points.
  std::uint32_t source = 0;
  std::uint32_t target = 0;
  Conjunction guard;  ///< No clock comparison if the channel is urgent.
  Sync sync = Sync::none;
  ExprId channel = no_expr;  ///< Gives the channel's number. Evaluated only once the guard's tests hold.
  ExprId update = no_expr;
};

/// What a template's parameter stands for in one process.
struct Argument {
  std::optional<std::int32_t> constant;  ///< For a constant integer, which has no cell.
  Address first = 0;                     ///< Otherwise the parameter's own cells, or those that it refers to.
  std::uint32_t size = 0;
  std::uint32_t named_type = no_type;
};

struct Process {
  std::string name;  ///< "Gate", "Train(1,2)".
  std::uint32_t template_index = 0;
  std::vector<Argument> arguments;  ///< For the template's parameters, in order.
  Address location_cell = 0;
  int priority = 0;                 ///< Higher blocks lower.
  std::vector<Location> locations;  ///< Parallel to the template's.
  std::vector<Edge> edges;          ///< In file order; those with a guard that is always false may be missing.
};

struct Channel {
  std::string name;
  bool urgent = false;
  bool broadcast = false;
  int priority = 0;  ///< Higher blocks lower; edges without a channel, and the `default` level, have 0.
};

/// A variable or a clock as traces show it.
struct Named {
  std::string name;                      ///< Qualified and flattened: "P(1).x", "queue.data[2]".
  std::optional<std::uint32_t> process;  ///< Its owner, unless it is global.
  Address cell = 0;
  std::int32_t start = 0;  ///< A clock's value in the initial state; never negative.
};

/// A scalar set, or a range of integers that a `typedef` has named. A scalar set's values count from 0.
struct NamedType {
  std::string name;  ///< Empty for a scalar set that has none.
  std::int32_t min = 0;
  std::int32_t max = 0;
  bool is_scalar_set = false;
};

/// One dimension of an array, in the cells. `int a[2][3]` has three: a, a[0] and a[1].
struct Array {
  Address first = 0;
  std::int32_t first_index = 0;
  std::uint32_t count = 0;
  std::uint32_t stride = 0;  ///< The cells of one element.
  std::uint32_t index_type = no_type;
};

/// A clock comparison as it stands in a template, for all instances.
struct WrittenConstraint {
  Place place;
  std::uint32_t template_index = 0;
  bool in_invariant = false;
  std::uint32_t index = 0;  ///< Of the location or the edge in the template.
};

struct Network {
  std::string file;      ///< As the user typed it.
  bool stopped = false;  ///< A limit has ended the loading. There are only the queries, and each is `stopped`.
  std::vector<Text> texts;

  std::vector<Cell> cells;
  std::vector<Array> arrays;  ///< By their first cells, and an outer one before those inside it.
  std::vector<NamedType> named_types;
  std::vector<Expr> expressions;
  std::vector<Function> functions;
  std::vector<std::string> messages;

  std::vector<Named> variables;  ///< The variable and meta cells: globals first, then each process's.
  std::vector<Named> clocks;     ///< In the same order; clock number i is `clocks[i - 1]`. No hybrid clocks.
  std::vector<Channel> channels;
  std::vector<Template> templates;
  std::vector<Process> processes;  ///< In the order of the system line.
  std::vector<WrittenConstraint> written_constraints;
  ExprId before_update = no_expr;  ///< Runs once in each action, before all its updates.
  ExprId after_update = no_expr;

  std::vector<Query> queries;  ///< The non-empty formulas.

  [[nodiscard]] const Expr& operator[](ExprId id) const { return expressions[id]; }
  [[nodiscard]] const Template& template_of(const Process& process) const { return templates[process.template_index]; }
};

}  // namespace lazyta::frontend
