// Checks what the headers promise of every network. The tests and the fuzzers apply it to all that they load.
#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>
#include <vector>

#include "frontend/network/arithmetic.hpp"
#include "frontend/network/limits.hpp"
#include "frontend/network/network.hpp"

namespace lazyta::frontend::testing {

/// Its constructor throws std::logic_error for the first promise that the network breaks.
class Soundness {
 public:
  explicit Soundness(const Network& network) : network_(network) {
    for (const Cell& cell : network.cells)
      require(cell.min <= cell.initial && cell.initial <= cell.max, "initial value");
    for (const Expr& expr : network.expressions) check_node(expr);
    for (const Process& process : network.processes) check_process(process);
    for (const Query& query : network.queries) {
      const bool refused = query.kind >= Query::Kind::unsupported;
      require(!network.stopped || query.kind == Query::Kind::stopped, "a stopped network answers nothing");
      require(refused != query.diagnostics.empty(), "a query has diagnostics if it is refused");
      check_formula(query.formula);
      check_formula(query.consequence);
      for (const Measure& measure : query.measures) {
        require(measure.value != no_expr && (measure.is_clock || measure.offset == no_expr), "operands of a measure");
        check_pure(measure.value);
        check_pure(measure.offset);
      }
    }
  }

 private:
  struct Summary {
    std::size_t depth = 1;
    bool changes_state = false;  ///< Through a constant address.
  };

  static void require(bool holds, const char* promise) {
    if (!holds) throw std::logic_error(std::string("broken promise: ") + promise);
  }

  void check_node(const Expr& expr) {
    Summary summary{.changes_state = expr.op == Op::assign_clock};
    std::vector<ExprId> parts = expr.operands;
    if (expr.op == Op::call) parts.push_back(network_.functions.at(expr.value).body);
    for (const ExprId part : parts) {
      require(part < summaries_.size(), "operands and callees come first");
      summary.depth = std::max(summary.depth, summaries_[part].depth + 1);
      summary.changes_state = summary.changes_state || summaries_[part].changes_state;
    }
    require(summary.depth <= limits::code_depth.most, "depth");
    require(expr.place.text < network_.texts.size(), "place");
    require(!is_binary(expr.op) || parts.size() == 2, "arity");
    if (expr.op == Op::invalid || expr.op == Op::unsupported)
      require(!network_.messages.at(expr.value).empty(), "message");
    if ((expr.op == Op::assign || expr.op == Op::load) && network_[parts[0]].op == Op::constant) {
      const Cell::Role role = network_.cells.at(network_[parts[0]].value).role;
      const bool is_state = role == Cell::Role::variable || role == Cell::Role::meta;
      require(is_state || role >= Cell::Role::local || (expr.op == Op::load && role == Cell::Role::location),
              "fixed cells");
      summary.changes_state = summary.changes_state || (expr.op == Op::assign && is_state);
    }
    summaries_.push_back(summary);
  }

  void check_pure(ExprId id) const { require(id == no_expr || !summaries_.at(id).changes_state, "no side effect"); }

  void check_comparison(const ClockComparison& comparison) const {
    require(comparison.left != no_expr && comparison.bound != no_expr, "operands of a comparison");
    require(
        is_comparison(comparison.relation) && comparison.relation != Op::equal && comparison.relation != Op::not_equal,
        "relation");
    for (const ExprId id : {comparison.left, comparison.right, comparison.bound}) check_pure(id);
    const Expr& clock = network_[comparison.left];
    require(clock.op != Op::constant || (clock.value >= 1 && clock.value <= std::ssize(network_.clocks)),
            "clock number");
  }

  void check_conjunction(const Conjunction& conjunction, bool may_compare) const {
    for (const Conjunct& conjunct : conjunction) {
      check_pure(conjunct.when);
      check_pure(conjunct.test);
      if (conjunct.test != no_expr) continue;
      require(may_compare, "no clock guard on an urgent channel");
      require(conjunct.written < network_.written_constraints.size(), "written constraint");
      check_comparison(conjunct.comparison);
    }
  }

  void check_process(const Process& process) const {
    const Template& drawing = network_.templates.at(process.template_index);
    require(process.locations.size() == drawing.locations.size() && drawing.initial < drawing.locations.size(),
            "locations");
    for (const Location& location : process.locations) check_conjunction(location.invariant, true);
    for (const Edge& edge : process.edges) {
      require(std::max(edge.source, edge.target) < process.locations.size(), "ends of an edge");
      require((edge.sync == Sync::none) == (edge.channel == no_expr), "channel");
      for (const Edge::Part& part : edge.parts) {
        require(part.select.size() == drawing.edges.at(part.edge).select_names.size(), "select values");
      }
      check_pure(edge.channel);
      const bool urgent = edge.channel != no_expr && network_[edge.channel].op == Op::constant &&
                          network_.channels.at(network_[edge.channel].value).urgent;
      check_conjunction(edge.guard, !urgent);
    }
  }

  void check_formula(const Formula& formula) const {
    require((formula.kind == Formula::Kind::test) == (formula.test != no_expr), "test");
    check_pure(formula.test);
    if (formula.kind == Formula::Kind::comparison) check_comparison(formula.comparison);
    for (const Formula& part : formula.parts) check_formula(part);
  }

  const Network& network_;
  std::vector<Summary> summaries_;
};

}  // namespace lazyta::frontend::testing
