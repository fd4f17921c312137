#include "semantics/steps/interval_evaluator.hpp"

#include <algorithm>

#include "frontend/network/arithmetic.hpp"
#include "frontend/network/faults.hpp"
#include "frontend/network/real_arithmetic.hpp"
#include "semantics/steps/step.hpp"

namespace lazyta::semantics {
namespace {

using frontend::Expr;
using frontend::Op;
using FaultKind = frontend::EvaluationFault::Kind;
using Value = IntervalEvaluator::Value;

constexpr Value any_stale_value{Range::any_integer(), true};

Value exactly(std::int64_t number) { return {Range::only(number)}; }
std::int32_t number_in(const Value& known) { return static_cast<std::int32_t>(known.range.min); }
bool is_zero(const Value& value) { return value.range == Range::only(0); }
bool is_never_zero(const Value& value) { return value.range.within(0, 0).empty(); }

/// One of the two. `stale` tells whether a stale value makes the choice.
Value either(const Value& first, const Value& second, bool stale) {
  if (first == second) return first;
  if (!stale && !first.stale && !second.stale) return {first.range.joined(second.range)};
  return {first.range.joined(second.range), true, first.exact().joined(second.exact())};
}

Value arithmetic(Op op, const Value& left, const Value& right) {
  const Range results = apply(op, left.range, right.range);
  if (results.empty()) return {};  // A survey goes on after an invalid operation.
  if (!left.stale && !right.stale) return {results};
  return {results, true, apply(op, left.exact(), right.exact())};
}

std::string message_of_fault(const frontend::Network& network, const Expr& expr, std::int32_t left,
                             std::int32_t right) {
  if (expr.op == Op::element) return frontend::index_fault(expr, right);
  if (expr.op == Op::assign_clock) return frontend::negative_clock_fault(network.clocks[left - 1].name, right);
  return frontend::arithmetic_fault(expr.op, left, right);
}

}  // namespace

IntervalEvaluator::IntervalEvaluator(const frontend::Network& network, std::uint64_t most_steps)
    : network_(network), most_steps_(most_steps) {
  memory.reserve(network.cells.size());
  for (const frontend::Cell& cell : network.cells) memory.push_back(exactly(cell.initial));
}

Value IntervalEvaluator::any_value(frontend::Address cell) const {
  const frontend::Cell& declared = network_.cells[cell];
  return {Range::between(declared.min, declared.max).joined(Range::only(declared.initial))};
}

void IntervalEvaluator::forget(frontend::Address cell) {
  memory[cell] = network_.cells[cell].role == frontend::Cell::Role::meta ? any_stale_value : any_value(cell);
}

Value IntervalEvaluator::evaluate(frontend::ExprId expression) {
  surveying_ = false;
  return start(expression);
}

Value IntervalEvaluator::survey(frontend::ExprId expression) {
  surveying_ = true;
  may_fault = false;
  return start(expression);
}

Value IntervalEvaluator::start(frontend::ExprId expression) {
  budget_ = most_steps_;
  leaving_ = false;
  open_branches_ = 0;
  returned_.reset();
  changes_.clear();
  clock_assignments.clear();
  return run(expression);
}

Value IntervalEvaluator::run(frontend::ExprId id) {
  const Expr& expr = network_[id];
  if (budget_ > 0) --budget_;
  switch (expr.op) {
    case Op::constant: return exactly(expr.value);
    case Op::load: return load(run(expr.operands[0]), 0);
    case Op::negate:
    case Op::logical_not: return run_pair(expr, exactly(0), run(expr.operands[0]));
    case Op::logical_and:
    case Op::logical_or: return run_junction(expr);
    case Op::conditional: return run_conditional(expr);
    case Op::sequence: {
      Value last;
      for (auto step = expr.operands.begin(); step != expr.operands.end() && !leaving_; ++step) last = run(*step);
      return last;
    }
    case Op::loop: run_loop(expr); return {};
    case Op::call: run_call(expr); return {};
    case Op::leave: leaving_ = true; return {};
    case Op::real_comparison:
    case Op::low_half:
    case Op::high_half:
    case Op::integer_of_real: return run_on_reals(expr);
    case Op::invalid: fail(FaultKind::invalid, expr.place, network_.messages[expr.value]); return {};
    case Op::unsupported: fail(FaultKind::unsupported, expr.place, network_.messages[expr.value]); return {};
    default: {
      const Value left = run(expr.operands[0]);
      return run_pair(expr, left, run(expr.operands[1]));
    }
  }
}

Value IntervalEvaluator::run_pair(const Expr& expr, const Value& left, const Value& right) {
  if (restricts_operand(expr.op) && may_be_invalid(expr, right.range)) {
    if (!right.range.single() || !left.range.single()) {
      doubt("whether an evaluation is valid");
    } else {
      fail(FaultKind::invalid, expr.place, message_of_fault(network_, expr, number_in(left), number_in(right)));
    }
  }
  switch (expr.op) {
    case Op::element: return {element_addresses(expr, left.range, right.range), left.stale || right.stale};
    case Op::assign: store(left, 0, right, expr.place); return right;
    case Op::assign_clock: return assign_clock(expr, left, right);
    case Op::copy:
      spend(expr.count, expr.place);
      for (std::int32_t offset = 0; offset < expr.count; ++offset) store(left, offset, load(right, offset), expr.place);
      return {};
    case Op::same: {
      spend(expr.count, expr.place);
      Value same = exactly(1);
      for (std::int32_t offset = 0; offset < expr.count && !is_zero(same); ++offset) {
        const Value first = load(left, offset);
        same = arithmetic(Op::minimum, same, arithmetic(Op::equal, first, load(right, offset)));
      }
      return same;
    }
    case Op::negate: return arithmetic(Op::subtract, left, right);
    case Op::logical_not: return arithmetic(Op::equal, left, right);
    default: return arithmetic(expr.op, left, right);
  }
}

Value IntervalEvaluator::assign_clock(const Expr& expr, const Value& clock, const Value& value) {
  if (!surveying_ && (in_doubt() || !clock.range.single() || !value.range.single()))
    throw Undetermined("an assignment to a clock");
  may_fault |= value.range.max > max_clock_constant;
  clock.range.within(1, std::ssize(network_.clocks)).for_each([&](std::int64_t number) {
    spend(50, expr.place);  // The record of it takes memory.
    clock_assignments.emplace_back(number, number_in(value));
  });
  return value;
}

Value IntervalEvaluator::run_junction(const Expr& expr) {
  const bool is_or = expr.op == Op::logical_or;
  Value result = exactly(is_or ? 0 : 1);
  std::optional<Changes> stopped;  // The join of the paths on which an operand may have decided it.
  bool stale = false;
  for (const frontend::ExprId id : expr.operands) {
    const Value operand = run(id);
    if (is_or ? is_zero(operand) : is_never_zero(operand)) continue;
    if (is_or ? is_never_zero(operand) : is_zero(operand)) {
      result = exactly(is_or ? 1 : 0);
      break;
    }
    stale |= operand.stale;
    if (!stopped) {
      ++open_branches_;
      stopped = changes_;
    }
    join(*stopped, changes_, stale);
  }
  if (!stopped) return result;
  --open_branches_;
  join(changes_, *stopped, stale);
  settle();
  return either(result, exactly(is_or ? 1 : 0), stale);
}

Value IntervalEvaluator::run_conditional(const Expr& expr) {
  const Value test = run(expr.operands[0]);
  if (is_never_zero(test) || is_zero(test)) return run(expr.operands[is_zero(test) ? 2 : 1]);

  ++open_branches_;
  Changes other = changes_;
  const Value first = run(expr.operands[1]);
  const bool first_returned = leaving_;
  if (first_returned) set_return_aside(test.stale);
  changes_.swap(other);
  const Value second = run(expr.operands[2]);
  --open_branches_;

  if (first_returned) return second;
  if (leaving_) {
    set_return_aside(test.stale);
    changes_.swap(other);
    return first;
  }
  join(changes_, other, test.stale);
  settle();
  return either(first, second, test.stale);
}

void IntervalEvaluator::set_return_aside(bool stale) {
  leaving_ = false;
  if (!returned_) returned_ = Returned{changes_, stale};
  returned_->stale |= stale;
  join(returned_->changes, changes_, returned_->stale);
}

void IntervalEvaluator::run_call(const Expr& call) {
  spend(1, call.place);
  std::optional<Returned> of_caller = std::exchange(returned_, std::nullopt);
  const int branches = std::exchange(open_branches_, open_branches_ + (of_caller ? 1 : 0));
  run(network_.functions[call.value].body);
  if (returned_) join(changes_, returned_->changes, returned_->stale);
  leaving_ = false;
  open_branches_ = branches;
  returned_ = std::move(of_caller);
  settle();
}

void IntervalEvaluator::run_loop(const Expr& loop) {
  const bool only_return_ends_it = network_[loop.operands[0]].op == Op::constant;
  while (!leaving_) {
    const Value test = run(loop.operands[0]);
    if (leaving_ || is_zero(test)) return;
    if (!is_never_zero(test)) return run_any_rounds(loop, test.stale);
    if (only_return_ends_it && (surveying_ || (returned_ && returned_->stale))) {
      run_any_rounds(loop, !surveying_);
      leaving_ = !surveying_;
      return;
    }
    spend(1, loop.place);
    run(loop.operands[1]);
  }
}

/// Starts and ends just after the test. Each cell that a round changes is forgotten, until a round changes no more.
void IntervalEvaluator::run_any_rounds(const Expr& loop, bool stale) {
  if (!stale) doubt("whether a loop ends");
  ++open_branches_;
  for (bool changed = true; changed;) {
    spend(1 + changes_.size(), loop.place);
    Changes before = changes_;
    run(loop.operands[1]);
    if (!leaving_) run(loop.operands[0]);
    changed = false;
    if (leaving_) {
      set_return_aside(stale);
    } else {
      for (const auto& [cell, value] : changes_) {
        const Value forgotten = stale ? any_stale_value : any_value(cell);
        if (at(cell, before) == value || at(cell, before) == forgotten) continue;
        before[cell] = forgotten;
        changed = true;
      }
    }
    changes_ = std::move(before);
  }
  --open_branches_;
  settle();
}

IntervalEvaluator::Real IntervalEvaluator::run_real(frontend::ExprId id) {
  const Expr& expr = network_[id];
  if (budget_ > 0) --budget_;
  bool known = true;
  bool stale = false;
  if (expr.op == Op::real_function) {
    frontend::Reals arguments{};
    for (std::size_t index = 0; index < expr.operands.size(); ++index) {
      const Real argument = run_real(expr.operands[index]);
      arguments[index] = argument.number.value_or(0);
      known &= argument.number.has_value();
      stale |= argument.stale;
    }
    return {known ? std::optional(frontend::real_functions()[expr.value].compute(arguments)) : std::nullopt, stale};
  }
  const auto integer = [&](std::size_t index) {
    const Value operand = run(expr.operands[index]);
    known &= operand.range.single();
    stale |= operand.stale;
    return number_in(operand);
  };
  const std::int32_t first = integer(0);
  const double number = expr.op == Op::real_of_integer ? first : frontend::from_halves(first, integer(1));
  return {known ? std::optional(number) : std::nullopt, stale};
}

Value IntervalEvaluator::run_on_reals(const Expr& expr) {
  const auto [number, stale] = run_real(expr.operands[0]);
  if (expr.op == Op::real_comparison) {
    const Real right = run_real(expr.operands[1]);
    if (!number || !right.number) return {Range::between(0, 1), stale || right.stale};
    return exactly(frontend::compare_reals(static_cast<Op>(expr.value), *number, *right.number) ? 1 : 0);
  }
  if (!number) {
    if (expr.op == Op::integer_of_real && !stale) doubt("whether a double is an integer");
    return {Range::any_integer(), stale};
  }
  if (expr.op == Op::low_half) return exactly(frontend::low_half(*number));
  if (expr.op == Op::high_half) return exactly(frontend::high_half(*number));
  if (const auto integer = frontend::exact_integer(*number)) return exactly(*integer);
  fail(FaultKind::unsupported, expr.place, frontend::inexact_integer_fault(*number));
  return {};
}

const Value& IntervalEvaluator::at(frontend::Address cell, const Changes& changes) const {
  const auto changed = changes.find(cell);
  return changed == changes.end() ? memory[cell] : changed->second;
}

void IntervalEvaluator::join(Changes& changes, const Changes& other, bool stale) {
  budget_ -= std::min<std::uint64_t>(budget_, changes.size() + other.size());
  for (const auto& [cell, value] : other) changes.try_emplace(cell, memory[cell]);
  for (auto& [cell, value] : changes) value = either(value, at(cell, other), stale);
}

void IntervalEvaluator::settle() {
  if (in_doubt()) return;
  for (const auto& [cell, value] : changes_) memory[cell] = value;
  changes_.clear();
}

/// There are none after an invalid index, and too many if a loop has forgotten a reference.
Range IntervalEvaluator::cells_at(const Value& address, std::int32_t offset) {
  const Range cells = address.range.shifted(offset);
  const Range existing = cells.within(0, std::ssize(memory) - 1);
  if (existing != cells) doubt("a reference");
  budget_ -= std::min<std::uint64_t>(budget_, existing.size() - (existing.empty() ? 0 : 1));
  return existing;
}

Value IntervalEvaluator::load(const Value& address, std::int32_t offset) {
  const Range cells = cells_at(address, offset);
  if (cells.empty()) return {};
  Value value = at(cells.min, changes_);
  cells.for_each([&](frontend::Address cell) {
    if (observer.on_read) observer.on_read(cell);
    if (cell != cells.min) value = either(value, at(cell, changes_), address.stale);
  });
  return value;
}

void IntervalEvaluator::store(const Value& address, std::int32_t offset, const Value& value, frontend::Place place) {
  const Range cells = cells_at(address, offset);
  cells.for_each([&](frontend::Address cell) {
    const frontend::Cell& declared = network_.cells[cell];
    if (!declared.assignable()) return doubt("a reference");
    const auto fits = [&](const Range& range) { return range.within(declared.min, declared.max) == range; };
    if (!fits(declared.role == frontend::Cell::Role::variable ? value.range : value.exact())) {
      if (!value.range.single() || !cells.single()) {
        doubt("whether " + declared.name + " stays in range");
      } else {
        fail(FaultKind::invalid, place, frontend::range_fault(declared, number_in(value)));
      }
    }
    if (observer.on_write) observer.on_write(cell);
    Value stored = value;
    if (!fits(value.range)) stored = surveying_ ? any_value(cell) : Value{Range::any_integer(), true, value.exact()};
    if (!cells.single()) stored = either(at(cell, changes_), stored, address.stale);
    (in_doubt() ? changes_[cell] : memory[cell]) = stored;
  });
}

void IntervalEvaluator::doubt(const std::string& what) {
  if (!surveying_) throw Undetermined(what);
  may_fault = true;
}

void IntervalEvaluator::fail(FaultKind kind, frontend::Place place, const std::string& message) {
  if (!surveying_ && !in_doubt()) throw frontend::EvaluationFault(kind, place, message);
  doubt("whether an evaluation is valid");
}

void IntervalEvaluator::spend(std::uint64_t steps, frontend::Place place) {
  if (steps > budget_) {
    if (in_doubt() && !surveying_) throw Undetermined("whether an evaluation ends");
    throw frontend::EvaluationFault(FaultKind::limit, place,
                                    frontend::LimitExceeded(frontend::limits::evaluation_steps, place).message());
  }
  budget_ -= steps;
}

}  // namespace lazyta::semantics
