#include "semantics/reduce/slice/relevance.hpp"

#include "frontend/network/arithmetic.hpp"
#include "frontend/network/traversal.hpp"
#include "semantics/steps/footprints.hpp"
#include "semantics/steps/step.hpp"

namespace lazyta::semantics {

using frontend::Address;
using frontend::Expr;
using frontend::ExprId;
using frontend::Op;

template <class Visit>
void Relevance::for_each_cell(ExprId address, std::int32_t offset, const Visit& visit) const {
  const auto visit_counted = [&](std::int64_t cell) {
    if (budget_-- == 0) throw TooMuchWork();
    if (cell < std::ssize(network_.cells)) visit(static_cast<Address>(cell));
  };
  // Through a reference, the address may be any integer by its type.
  const Range& starts = values_[address];
  if (starts.min >= 0 && starts.max < std::ssize(network_.cells)) return starts.shifted(offset).for_each(visit_counted);
  extents_.of(address).for_each([&](Address start) { visit_counted(std::int64_t{start} + offset); });
}

Relevance::Relevance(const frontend::Network& network, StopFlag stop)
    : network_(network), stop_(stop), extents_(network, stop), budget_(tuning::slicing_steps) {
  for (const Expr& expr : network.expressions) {
    stop.check();
    values_.push_back(values_of(expr));
    faults_.push_back(may_fault(expr));
  }
}

Range Relevance::held_by(ExprId address, std::int32_t offset) const {
  Range values;
  for_each_cell(address, offset, [&](Address cell) {
    const frontend::Cell& declared = network_.cells[cell];
    values = values.joined(Range::only(declared.initial));
    if (declared.assignable() || declared.role == frontend::Cell::Role::location)
      values = values.joined(Range::between(declared.min, declared.max));
  });
  return values;
}

bool Relevance::fits(const Range& values, ExprId address, std::int32_t offset) const {
  bool all = true;
  for_each_cell(address, offset, [&](Address cell) {
    all &= values.within(network_.cells[cell].min, network_.cells[cell].max) == values;
  });
  return all;
}

Range Relevance::values_of(const Expr& expr) const {
  const auto operand = [&](std::size_t position) { return values_[expr.operands[position]]; };
  if (frontend::is_binary(expr.op)) return apply(expr.op, operand(0), operand(1));
  switch (expr.op) {
    case Op::constant: return Range::only(expr.value);
    case Op::load: return held_by(expr.operands[0], 0);
    case Op::element: return element_addresses(expr, operand(0), operand(1));
    case Op::negate: return apply(Op::subtract, Range::only(0), operand(0));
    case Op::conditional: return operand(1).joined(operand(2));
    case Op::assign:
    case Op::assign_clock: return operand(1);
    case Op::sequence: return expr.operands.empty() ? Range::only(0) : values_[expr.operands.back()];
    case Op::logical_not:
    case Op::logical_and:
    case Op::logical_or:
    case Op::same:
    case Op::real_comparison: return Range::between(0, 1);
    default: return Range::any_integer();
  }
}

bool Relevance::may_fault(const Expr& expr) const {
  if (restricts_operand(expr.op)) return may_be_invalid(expr, values_[expr.operands[1]]);
  if (expr.op == Op::assign) return !fits(values_[expr.operands[1]], expr.operands[0], 0);
  for (std::int32_t offset = 0; expr.op == Op::copy && offset < expr.count; ++offset) {
    if (!fits(held_by(expr.operands[1], offset), expr.operands[0], offset)) return true;
  }
  return expr.op == Op::invalid || expr.op == Op::unsupported || expr.op == Op::integer_of_real;
}

/// An expression *matters* if it matters whether it runs, and is *demanded* if its value matters. Operands come before
/// their users, so a pass upwards finds the first, and one downwards the second.
class Relevance::Closure {
 public:
  explicit Closure(const Relevance& relevance)
      : relevance_(relevance),
        network_(relevance.network_),
        needed_(network_.cells.size()),
        runs_(network_.expressions.size()),
        matters_(runs_),
        demanded_(runs_),
        return_matters_(runs_) {
    for (Address cell = 0; cell < needed_.size(); ++cell)
      needed_[cell] = network_.cells[cell].role == frontend::Cell::Role::meta;
  }

  void add_update(ExprId id) {
    if (id != frontend::no_expr) runs_[id] = true;
  }
  void demand(std::initializer_list<ExprId> ids) {
    for (const ExprId id : ids) {
      if (id != frontend::no_expr) runs_[id] = demanded_[id] = true;
    }
  }

  std::vector<bool> close() && {
    for (grown_ = true; std::exchange(grown_, false);) {
      take_from(relevance_.budget_, runs_.size(), relevance_.stop_);
      for (ExprId id = runs_.size(); id-- > 0;) {
        if (runs_[id]) pass_down(id);
      }
      for (ExprId id = 0; id < runs_.size(); ++id) {
        if (runs_[id] && !matters_[id] && has_effect(id)) matters_[id] = grown_ = true;
      }
    }
    return std::move(needed_);
  }

 private:
  [[nodiscard]] bool writes_needed(const Expr& expr) const {
    bool found = false;
    const std::int32_t count = expr.op == Op::assign ? 1 : expr.op == Op::copy ? expr.count : 0;
    for (std::int32_t offset = 0; offset < count; ++offset)
      relevance_.for_each_cell(expr.operands[0], offset, [&](Address cell) { found |= needed_[cell]; });
    return found;
  }

  [[nodiscard]] bool has_effect(ExprId id) const {
    const Expr& expr = network_[id];
    if (expr.op == Op::call) return matters_[network_.functions[expr.value].body];
    if (expr.op == Op::leave) return return_matters_[id];
    return expr.op == Op::assign_clock || expr.op == Op::loop || relevance_.faults_[id] || writes_needed(expr) ||
           std::ranges::any_of(expr.operands, [&](ExprId operand) { return matters_[operand]; });
  }

  void need(ExprId address, std::int32_t count) {
    for (std::int32_t offset = 0; offset < count; ++offset) {
      relevance_.for_each_cell(address, offset, [&](Address cell) {
        if (!needed_[cell]) needed_[cell] = grown_ = true;
      });
    }
  }

  void pass_down(ExprId id) {
    const Expr& expr = network_[id];
    if (expr.op == Op::call) {
      const ExprId body = network_.functions[expr.value].body;
      runs_[body] = true;
      return_matters_[body] = matters_[body];
    }
    const std::span<const ExprId> operands = expr.operands;
    const auto last_that_matters =
        std::find_if(operands.rbegin(), operands.rend(), [&](ExprId operand) { return matters_[operand]; });
    const std::size_t deciding = last_that_matters == operands.rend() ? 0 : operands.rend() - last_that_matters - 1;
    const bool stores_what_matters =
        (expr.op == Op::assign || expr.op == Op::copy) && (relevance_.faults_[id] || writes_needed(expr));
    for (std::size_t position = 0; position < operands.size(); ++position) {
      const ExprId operand = operands[position];
      runs_[operand] = true;
      if (return_matters_[id]) return_matters_[operand] = true;
      bool is_demanded = demanded_[id];
      switch (expr.op) {
        case Op::sequence: is_demanded &= position + 1 == operands.size(); break;
        case Op::conditional: is_demanded |= position == 0 && deciding > 0; break;
        case Op::logical_and:
        case Op::logical_or: is_demanded |= position < deciding; break;
        case Op::loop: is_demanded = position == 0; break;
        default: is_demanded |= stores_what_matters || expr.op == Op::assign_clock || relevance_.faults_[id];
      }
      if (is_demanded) demanded_[operand] = true;
    }

    if (expr.op == Op::load && demanded_[id]) need(operands[0], 1);
    if (expr.op == Op::copy && stores_what_matters) need(operands[1], expr.count);
    if (expr.op == Op::same && demanded_[id]) {
      for (const ExprId address : operands) need(address, expr.count);
    }
  }

  const Relevance& relevance_;
  const frontend::Network& network_;
  std::vector<bool> needed_;  ///< By cell.
  // By expression.
  std::vector<bool> runs_;
  std::vector<bool> matters_;
  std::vector<bool> demanded_;
  std::vector<bool> return_matters_;  ///< It is in a function that matters.
  bool grown_ = false;
};

std::vector<bool> Relevance::of(std::span<const frontend::Query* const> queries,
                                std::span<const std::uint32_t> absent) const {
  Closure closure(*this);
  const auto demand_all = [&](const frontend::Conjunction& conjunction) {
    for (const frontend::Conjunct& part : conjunction)
      closure.demand({part.when, part.test, part.comparison.left, part.comparison.right, part.comparison.bound});
  };
  for (std::uint32_t process = 0; process < network_.processes.size(); ++process) {
    if (std::ranges::binary_search(absent, process)) continue;
    for (const frontend::Location& location : network_.processes[process].locations) {
      demand_all(location.invariant);
      for (const frontend::Rate& rate : location.rates) closure.demand({rate.when, rate.clock, rate.rate});
    }
    for (const frontend::Edge& edge : network_.processes[process].edges) {
      demand_all(edge.guard);
      closure.demand({edge.channel});
      closure.add_update(edge.update);
    }
  }
  closure.add_update(network_.before_update);
  closure.add_update(network_.after_update);
  for (const frontend::Query* const query : queries)
    for_each_expression(*query, [&](ExprId id) { closure.demand({id}); });
  return std::move(closure).close();
}

}  // namespace lazyta::semantics
