#include "oracle/evaluation.hpp"

#include <algorithm>
#include <stdexcept>

namespace lazyta::oracle {
namespace {

int wrapped(std::int64_t wide) { return static_cast<std::int32_t>(wide); }

}  // namespace

bool related(int left, Relation relation, int right) {
  switch (relation) {
    case Relation::less: return left < right;
    case Relation::less_equal: return left <= right;
    case Relation::equal: return left == right;
    case Relation::greater_equal: return left >= right;
    case Relation::greater: return left > right;
    case Relation::not_equal: return left != right;
  }
  return false;
}

int Evaluation::fail() {
  invalid = true;
  return 0;
}

int Evaluation::index(const Term& position, int size) {
  const int found = value(position);
  return found >= 0 && found < size ? found : fail();
}

int Evaluation::variable(const Term& place) {
  if (place.op == Operator::leaf) return place.variable;
  return network_.array_start() + index(place.operands[0], network_.array_size);
}

int Evaluation::arithmetic(Operator op, std::int64_t left, std::int64_t right) {
  if (op == Operator::shift_left || op == Operator::shift_right) {
    if (right < 0 || invalid) return fail();
    if (right > 31) throw std::logic_error("The manual gives no value to so long a shift");
  }
  switch (op) {
    case Operator::add: return wrapped(left + right);
    case Operator::subtract: return wrapped(left - right);
    case Operator::multiply: return wrapped(left * right);
    case Operator::divide: return right == 0 ? fail() : wrapped(left / right);
    case Operator::remainder: return right == 0 ? fail() : wrapped(left % right);
    case Operator::shift_left: return wrapped(left << right);
    case Operator::shift_right: return wrapped(left >> right);
    case Operator::bit_and: return wrapped(left & right);
    case Operator::bit_xor: return wrapped(left ^ right);
    case Operator::minimum: return wrapped(std::min(left, right));
    case Operator::maximum: return wrapped(std::max(left, right));
    default: throw std::logic_error("The operator is not arithmetic");
  }
}

int Evaluation::value(const Term& whole) {
  const std::vector<Term>& parts = whole.operands;
  switch (whole.op) {
    case Operator::leaf:
      if (whole.variable == none) return whole.constant;
      return wrapped(std::int64_t{whole.constant} + (whole.variable == selected ? select_ : values[whole.variable]));
    case Operator::element: return values[variable(whole)];
    case Operator::call: return value(parts[0]);
    case Operator::negate: return arithmetic(Operator::subtract, 0, value(parts[0]));
    case Operator::logical_not: return holds(parts[0]) ? 0 : 1;
    case Operator::logical_and: return holds(parts[0]) && holds(parts[1]) ? 1 : 0;
    case Operator::logical_or: return holds(parts[0]) || holds(parts[1]) ? 1 : 0;
    case Operator::compare: return related(value(parts[0]), whole.relation, value(parts[1])) ? 1 : 0;
    case Operator::choose: return value(parts[holds(parts[0]) ? 1 : 2]);
    default: return arithmetic(whole.op, value(parts[0]), value(parts[1]));
  }
}

void Evaluation::store(const Statement& statement, const Metas& metas) {
  const int target = variable(statement.target);
  // Only idle variables take a stale value, and its range is not checked.
  fresh_[target] = !reads_any(statement.value, metas.idle & ~fresh_);
  if (!fresh_[target]) return;
  values[target] = value(statement.value);
  if (values[target] < network_.variables[target].min || values[target] > network_.variables[target].max) fail();
}

void Evaluation::run(const std::vector<Statement>& statements, const Metas& metas, const AssignClock& set_clock) {
  constexpr int most_rounds = 100;
  for (const Statement& statement : statements) {
    if (invalid) return;
    switch (statement.kind) {
      case Statement::Kind::assign: store(statement, metas); break;
      case Statement::Kind::assign_clock: {
        const int number = clock(statement.target);
        const int assigned = value(statement.value);
        if (assigned < 0) fail();
        if (!invalid) set_clock(number, assigned);
        break;
      }
      case Statement::Kind::when:
        run(holds(statement.value) ? statement.body : statement.otherwise, metas, set_clock);
        break;
      case Statement::Kind::loop:
        for (int round = 0; holds(statement.value); ++round) {
          if (round == most_rounds) throw TooLarge();
          run(statement.body, metas, set_clock);
        }
        break;
      case Statement::Kind::repeat:
        for (int round = 0; round < statement.value.constant; ++round) run(statement.body, metas, set_clock);
        break;
    }
  }
}

}  // namespace lazyta::oracle
