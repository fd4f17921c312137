// Walks lowered code, and words its invalid evaluations.
#include "frontend/network/evaluator.hpp"

#include <fmt/core.h>

#include <cassert>

#include "frontend/network/arithmetic.hpp"
#include "frontend/network/faults.hpp"
#include "frontend/network/real_arithmetic.hpp"

namespace lazyta::frontend {
namespace {

[[noreturn]] void throw_invalid(Place place, const std::string& message) {
  throw EvaluationFault(EvaluationFault::Kind::invalid, place, message);
}

const char* sign_of(Op op) {
  switch (op) {
    case Op::divide: return "/";
    case Op::remainder: return "%";
    case Op::shift_left: return "<<";
    default: return ">>";
  }
}

}  // namespace

std::string arithmetic_fault(Op op, std::int32_t left, std::int32_t right) {
  const char* const fault = right == 0 ? "Division by zero" : "Shift by a negative count";
  return fmt::format("{} in {} {} {}", fault, left, sign_of(op), right);
}

std::string range_fault(const Cell& cell, std::int32_t value) {
  switch (cell.role) {
    case Cell::Role::parameter:
      return fmt::format("Argument '{}' for parameter '{}' is out of range", value, cell.name);
    case Cell::Role::result: return fmt::format("Return value '{}' of function '{}' is out of range", value, cell.name);
    default: return fmt::format("Assignment of value '{}' to variable '{}' is out of range", value, cell.name);
  }
}

std::string index_fault(const Expr& element, std::int32_t index) {
  return fmt::format("Array index '{}' is out of range [{}, {}]", index, element.value,
                     std::int64_t{element.value} + element.count - 1);
}

std::string negative_clock_fault(const std::string& clock, std::int32_t value) {
  return fmt::format("Assignment of negative value '{}' to clock '{}'", value, clock);
}

Evaluator::Evaluator(const Network& network, Watch* watch) : network_(network), watch_(watch) {
  memory.reserve(network.cells.size());
  for (const Cell& cell : network.cells) memory.push_back(cell.initial);
}

std::int32_t Evaluator::evaluate(ExprId expression) {
  std::uint64_t budget = limits::evaluation_steps.most;
  return evaluate(expression, budget);
}

std::int32_t Evaluator::evaluate(ExprId expression, std::uint64_t& budget) {
  budget_ = &budget;
  watched_budget_ = budget;
  leaving_ = false;
  return run(expression);
}

std::int32_t Evaluator::evaluate(ExprId expression, const AccessObserver& observer) {
  observer_ = &observer;
  try {
    const std::int32_t value = evaluate(expression);
    observer_ = nullptr;
    return value;
  } catch (...) {
    observer_ = nullptr;
    throw;
  }
}

void Evaluator::spend(std::uint64_t steps, Place place) {
  if (steps > *budget_) {
    *budget_ = 0;
    throw EvaluationFault(EvaluationFault::Kind::limit, place,
                          LimitExceeded(limits::evaluation_steps, place).message());
  }
  *budget_ -= steps;
  constexpr std::uint64_t steps_per_count = 16;  // A step here is far cheaper than one of lowering.
  if (watch_ != nullptr) watch_->count(1 + (std::exchange(watched_budget_, *budget_) - *budget_) / steps_per_count);
}

std::int32_t Evaluator::load(std::int32_t address) {
  assert(address >= 0 && address < std::ssize(memory));
  if (observer_ != nullptr && observer_->on_read) observer_->on_read(address);
  return memory[address];
}

void Evaluator::store(std::int32_t address, std::int32_t value, Place place) {
  assert(address >= 0 && address < std::ssize(memory));
  const Cell& cell = network_.cells[address];
  if (value < cell.min || value > cell.max) throw_invalid(place, range_fault(cell, value));
  if (observer_ != nullptr && observer_->on_write) observer_->on_write(address);
  memory[address] = value;
}

std::int32_t Evaluator::run(ExprId id) {
  const Expr& expr = network_[id];
  if (*budget_ > 0) --*budget_;  // Only loops, calls and copies can take long, so they check, and name their place.
  switch (expr.op) {
    case Op::constant: return expr.value;
    case Op::load: return load(run(expr.operands[0]));
    case Op::logical_not: return run(expr.operands[0]) == 0 ? 1 : 0;
    case Op::negate: return run_pair(expr, 0, run(expr.operands[0]));
    case Op::logical_and:
    case Op::logical_or:
    case Op::conditional:
    case Op::sequence:
    case Op::loop:
    case Op::call:
    case Op::leave: return run_control(expr);
    case Op::real_comparison:
    case Op::low_half:
    case Op::high_half:
    case Op::integer_of_real: return run_on_reals(expr);
    case Op::invalid: throw_invalid(expr.place, network_.messages[expr.value]);
    case Op::unsupported:
      throw EvaluationFault(EvaluationFault::Kind::unsupported, expr.place, network_.messages[expr.value]);
    default: {
      const std::int32_t left = run(expr.operands[0]);
      return run_pair(expr, left, run(expr.operands[1]));
    }
  }
}

std::int32_t Evaluator::run_control(const Expr& expr) {
  switch (expr.op) {
    case Op::logical_and:
    case Op::logical_or: {
      const bool decisive = expr.op == Op::logical_or;
      for (const ExprId operand : expr.operands) {
        if ((run(operand) != 0) == decisive) return decisive ? 1 : 0;
      }
      return decisive ? 0 : 1;
    }
    case Op::conditional: return run(expr.operands[run(expr.operands[0]) != 0 ? 1 : 2]);
    case Op::sequence: {
      std::int32_t value = 0;
      for (auto step = expr.operands.begin(); step != expr.operands.end() && !leaving_; ++step) value = run(*step);
      return value;
    }
    case Op::loop:
      while (!leaving_ && run(expr.operands[0]) != 0 && !leaving_) {
        spend(1, expr.place);
        run(expr.operands[1]);
      }
      return 0;
    case Op::call:
      spend(1, expr.place);
      run(network_.functions[expr.value].body);
      leaving_ = false;
      return 0;
    default: leaving_ = true; return 0;
  }
}

double Evaluator::run_real(ExprId id) {
  const Expr& expr = network_[id];
  if (*budget_ > 0) --*budget_;
  if (expr.op == Op::real_of_integer) return run(expr.operands[0]);
  if (expr.op == Op::real_of_halves) {
    const std::int32_t low = run(expr.operands[0]);
    return from_halves(low, run(expr.operands[1]));
  }
  Reals arguments{};
  for (std::size_t i = 0; i < expr.operands.size(); ++i) arguments[i] = run_real(expr.operands[i]);
  return real_functions()[expr.value].compute(arguments);
}

std::int32_t Evaluator::run_on_reals(const Expr& expr) {
  const double number = run_real(expr.operands[0]);
  switch (expr.op) {
    case Op::real_comparison:
      return compare_reals(static_cast<Op>(expr.value), number, run_real(expr.operands[1])) ? 1 : 0;
    case Op::low_half: return low_half(number);
    case Op::high_half: return high_half(number);
    default:
      if (const auto integer = exact_integer(number)) return *integer;
      throw EvaluationFault(EvaluationFault::Kind::unsupported, expr.place, inexact_integer_fault(number));
  }
}

std::int32_t Evaluator::run_pair(const Expr& expr, std::int32_t left, std::int32_t right) {
  switch (expr.op) {
    case Op::element: {
      const std::int64_t position = std::int64_t{right} - expr.value;
      if (position < 0 || position >= expr.count) throw_invalid(expr.place, index_fault(expr, right));
      return left + static_cast<std::int32_t>(position) * expr.stride;
    }
    case Op::assign: store(left, right, expr.place); return right;
    case Op::assign_clock:
      if (right < 0) throw_invalid(expr.place, negative_clock_fault(network_.clocks[left - 1].name, right));
      spend(50, expr.place);  // The record of it takes memory.
      clock_assignments.emplace_back(left, right);
      return right;
    case Op::copy:
      spend(expr.count, expr.place);
      for (std::int32_t i = 0; i < expr.count; ++i) store(left + i, load(right + i), expr.place);
      return 0;
    case Op::same:
      spend(expr.count, expr.place);
      for (std::int32_t i = 0; i < expr.count; ++i) {
        const std::int32_t first = load(left + i);
        if (first != load(right + i)) return 0;
      }
      return 1;
    default: {
      const Op op = expr.op == Op::negate ? Op::subtract : expr.op;
      if (const auto result = apply(op, left, right)) return *result;
      throw_invalid(expr.place, arithmetic_fault(op, left, right));
    }
  }
}

}  // namespace lazyta::frontend
