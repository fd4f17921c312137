#include "semantics/steps/interval_evaluator.hpp"

#include <algorithm>

#include "frontend/network/arithmetic.hpp"
#include "frontend/network/faults.hpp"
#include "frontend/network/real_arithmetic.hpp"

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
  if (!left.stale && !right.stale) return {apply(op, left.range, right.range)};
  return {apply(op, left.range, right.range), true, apply(op, left.exact(), right.exact())};
}

void join(std::vector<Value>& memory, const std::vector<Value>& other, bool stale) {
  for (std::size_t cell = 0; cell < memory.size(); ++cell) memory[cell] = either(memory[cell], other[cell], stale);
}

/// A reference that a stale loop has assigned is forgotten like any other cell.
Range cells_at(const Value& address, std::int32_t offset, std::size_t memory_size) {
  const Range cells = address.range.shifted(offset);
  if (cells.min < 0 || std::cmp_greater_equal(cells.max, memory_size)) throw Undetermined("a reference");
  return cells;
}

}  // namespace

IntervalEvaluator::IntervalEvaluator(const frontend::Network& network, std::uint64_t most_steps)
    : network_(network), most_steps_(most_steps) {
  memory.reserve(network.cells.size());
  for (const frontend::Cell& cell : network.cells) memory.push_back(exactly(cell.initial));
}

void IntervalEvaluator::forget(frontend::Address cell) {
  const frontend::Cell& declared = network_.cells[cell];
  memory[cell] = declared.role == frontend::Cell::Role::meta
                     ? any_stale_value
                     : Value{Range::between(declared.min, declared.max).joined(Range::only(declared.initial))};
}

Value IntervalEvaluator::evaluate(frontend::ExprId expression) {
  budget_ = most_steps_;
  leaving_ = false;
  open_branches_ = 0;
  returned_.reset();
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
    case Op::logical_or: return run_junction(expr, 0);
    case Op::conditional:
      return branch(
          run(expr.operands[0]), [&] { return run(expr.operands[1]); }, [&] { return run(expr.operands[2]); });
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
    case Op::invalid: fail(FaultKind::invalid, expr.place, network_.messages[expr.value]);
    case Op::unsupported: fail(FaultKind::unsupported, expr.place, network_.messages[expr.value]);
    default: {
      const Value left = run(expr.operands[0]);
      return run_pair(expr, left, run(expr.operands[1]));
    }
  }
}

Value IntervalEvaluator::run_pair(const Expr& expr, const Value& left, const Value& right) {
  if (restricts_operand(expr.op) && may_be_invalid(expr, right.range)) {
    if (!right.range.single() || !left.range.single()) throw Undetermined("whether an evaluation is valid");
    fail(FaultKind::invalid, expr.place,
         expr.op == Op::element ? frontend::index_fault(expr, number_in(right))
         : expr.op == Op::assign_clock
             ? frontend::negative_clock_fault(network_.clocks[number_in(left) - 1].name, number_in(right))
             : frontend::arithmetic_fault(expr.op, number_in(left), number_in(right)));
  }
  switch (expr.op) {
    case Op::element: return {element_addresses(expr, left.range, right.range), left.stale || right.stale};
    case Op::assign: store(left, 0, right, expr.place); return right;
    case Op::assign_clock:
      if (in_doubt() || !left.range.single() || !right.range.single()) throw Undetermined("an assignment to a clock");
      spend(50, expr.place);  // The record of it takes memory.
      clock_assignments.emplace_back(number_in(left), number_in(right));
      return right;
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

/// Evaluates a conjunction or a disjunction from the operand `first` on.
Value IntervalEvaluator::run_junction(const Expr& expr, std::size_t first) {
  const bool is_or = expr.op == Op::logical_or;
  const auto decided = [&] { return exactly(is_or ? 1 : 0); };
  for (std::size_t index = first; index < expr.operands.size(); ++index) {
    const Value operand = run(expr.operands[index]);
    if (is_or ? is_zero(operand) : is_never_zero(operand)) continue;
    const auto rest = [&] { return run_junction(expr, index + 1); };
    return is_or ? branch(operand, decided, rest) : branch(operand, rest, decided);
  }
  return exactly(is_or ? 0 : 1);
}

template <class Then, class Otherwise>
Value IntervalEvaluator::branch(const Value& test, const Then& then, const Otherwise& otherwise) {
  if (is_never_zero(test)) return then();
  if (is_zero(test)) return otherwise();

  budget_ -= std::min<std::uint64_t>(budget_, memory.size());
  ++open_branches_;
  Memory other = memory;
  const Value first = then();
  const bool first_returned = leaving_;
  if (first_returned) set_return_aside(test.stale);
  memory.swap(other);
  const Value second = otherwise();
  --open_branches_;

  if (first_returned) return second;
  if (leaving_) {
    set_return_aside(test.stale);
    memory.swap(other);
    return first;
  }
  join(memory, other, test.stale);
  return either(first, second, test.stale);
}

void IntervalEvaluator::set_return_aside(bool stale) {
  leaving_ = false;
  if (!returned_) returned_ = Returned{memory, stale};
  returned_->stale |= stale;
  join(returned_->memory, memory, returned_->stale);
}

void IntervalEvaluator::run_call(const Expr& call) {
  spend(1, call.place);
  std::optional<Returned> of_caller = std::exchange(returned_, std::nullopt);
  const int branches = std::exchange(open_branches_, open_branches_ + (of_caller ? 1 : 0));
  run(network_.functions[call.value].body);
  if (returned_) join(memory, returned_->memory, returned_->stale);
  leaving_ = false;
  open_branches_ = branches;
  returned_ = std::move(of_caller);
}

void IntervalEvaluator::run_loop(const Expr& loop) {
  const bool only_return_ends_it = network_[loop.operands[0]].op == Op::constant;
  while (!leaving_) {
    const Value test = run(loop.operands[0]);
    if (leaving_ || is_zero(test)) return;
    if (!is_never_zero(test)) {
      if (!test.stale) throw Undetermined("whether a loop ends");
      return run_stale_loop(loop);
    }
    if (only_return_ends_it && returned_ && returned_->stale) {
      run_stale_loop(loop);
      leaving_ = true;
      return;
    }
    spend(1, loop.place);
    run(loop.operands[1]);
  }
}

/// Starts and ends just after the test. Any number of rounds may run, so each cell that a round changes is forgotten,
/// until a round changes no more.
void IntervalEvaluator::run_stale_loop(const Expr& loop) {
  ++open_branches_;
  for (bool changed = true; changed;) {
    spend(memory.size(), loop.place);
    Memory before = memory;
    run(loop.operands[1]);
    if (!leaving_) run(loop.operands[0]);
    changed = false;
    if (leaving_) {
      set_return_aside(true);
    } else {
      for (std::size_t cell = 0; cell < memory.size(); ++cell) {
        if (memory[cell] != before[cell]) changed |= std::exchange(before[cell], any_stale_value) != any_stale_value;
      }
    }
    memory = std::move(before);
  }
  --open_branches_;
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
    if (expr.op == Op::integer_of_real && !stale) throw Undetermined("whether a double is an integer");
    return {Range::any_integer(), stale};
  }
  if (expr.op == Op::low_half) return exactly(frontend::low_half(*number));
  if (expr.op == Op::high_half) return exactly(frontend::high_half(*number));
  if (const auto integer = frontend::exact_integer(*number)) return exactly(*integer);
  fail(FaultKind::unsupported, expr.place, frontend::inexact_integer_fault(*number));
}

Value IntervalEvaluator::load(const Value& address, std::int32_t offset) {
  const Range cells = cells_at(address, offset, memory.size());
  Value value = memory[cells.min];
  cells.for_each([&](std::int64_t cell) {
    if (observer.on_read) observer.on_read(static_cast<frontend::Address>(cell));
    value = either(value, memory[cell], address.stale);
  });
  return value;
}

void IntervalEvaluator::store(const Value& address, std::int32_t offset, const Value& value, frontend::Place place) {
  const Range cells = cells_at(address, offset, memory.size());
  cells.for_each([&](std::int64_t cell) {
    const frontend::Cell& declared = network_.cells[cell];
    const auto fits = [&](const Range& range) { return range.within(declared.min, declared.max) == range; };
    if (!declared.assignable()) throw Undetermined("a reference");
    if (!fits(declared.role == frontend::Cell::Role::variable ? value.range : value.exact())) {
      if (!value.range.single() || !cells.single()) throw Undetermined("whether " + declared.name + " stays in range");
      fail(FaultKind::invalid, place, frontend::range_fault(declared, number_in(value)));
    }
    if (observer.on_write) observer.on_write(static_cast<frontend::Address>(cell));
    const Value stored = fits(value.range) ? value : Value{Range::any_integer(), true, value.exact()};
    memory[cell] = cells.single() ? stored : either(memory[cell], stored, address.stale);
  });
}

void IntervalEvaluator::fail(FaultKind kind, frontend::Place place, const std::string& message) const {
  if (in_doubt()) throw Undetermined("whether an evaluation is valid");
  throw frontend::EvaluationFault(kind, place, message);
}

void IntervalEvaluator::spend(std::uint64_t steps, frontend::Place place) {
  if (steps > budget_)
    fail(FaultKind::limit, place, frontend::LimitExceeded(frontend::limits::evaluation_steps, place).message());
  budget_ -= steps;
}

}  // namespace lazyta::semantics
