// The range analysis of expressions.
//
// A test that cannot hold yet gives its cell an empty range, but the code behind it is still walked. Otherwise each
// round would get only one guard further.
#include <span>

#include "frontend/code/code.hpp"
#include "frontend/network/arithmetic.hpp"
#include "semantics/analysis/range_walk.hpp"

namespace lazyta::semantics {

using frontend::Expr;
using frontend::Op;

RangeWalk::Value RangeWalk::evaluate(ExprId id, Facts& facts) {
  if (!facts.reachable()) return {};
  if (network_[id].op == Op::constant) return {Range::only(network_[id].value)};
  stop_.check();
  const Value value = compute(id, facts);
  (*expressions_)[id] = (*expressions_)[id].joined(value.range);
  return value;
}

RangeWalk::Value RangeWalk::compute(ExprId id, Facts& facts) {
  const Expr& expression = network_[id];
  const auto& operands = expression.operands;
  if (frontend::is_binary(expression.op)) return compute_binary(id, facts);
  switch (expression.op) {
    case Op::load: return load(addresses(evaluate(operands[0], facts).range), facts);
    case Op::element: return {compute_element(id, facts)};
    case Op::negate: return {apply(Op::subtract, Range::only(0), evaluate(operands[0], facts).range)};
    case Op::logical_not:
    case Op::logical_and:
    case Op::logical_or: facts.join(compute_split(id, facts).if_false); return {Range::between(0, 1)};
    case Op::conditional: {
      Facts otherwise = split(operands[0], facts).if_false;
      const Range first = evaluate(operands[1], facts).range;
      const Range second = evaluate(operands[2], otherwise).range;
      facts.join(std::move(otherwise));
      return {first.joined(second)};
    }
    case Op::assign: return assign(id, facts);
    case Op::assign_clock: evaluate(operands[0], facts); return checked_operand(id, facts);
    case Op::sequence: {
      Value last{Range::only(0)};
      for (const ExprId operand : operands) last = evaluate(operand, facts);
      return last;
    }
    case Op::copy: copy(id, facts); break;
    case Op::loop: loop(id, facts); break;
    case Op::call: call(expression.value, facts); break;
    case Op::leave:
      if (call_ != nullptr) {
        if (call_->tested_result) call_->returned_false.join(facts);
        call_->returned.join(std::move(facts));
      }
      facts = Facts::unreachable();
      return {};
    case Op::invalid:
    case Op::unsupported:
      faults_[id] = true;
      facts = Facts::unreachable();
      return {};
    case Op::integer_of_real: faults_[id] = true; [[fallthrough]];
    default:
      for (const ExprId operand : operands) evaluate(operand, facts);
      return {expression.op == Op::same || expression.op == Op::real_comparison ? Range::between(0, 1)
                                                                                : Range::any_integer()};
  }
  return {Range::only(0)};
}

RangeWalk::Value RangeWalk::checked_operand(ExprId id, Facts& facts) {
  const Expr& operation = network_[id];
  const Value operand = evaluate(operation.operands[1], facts);
  if (restricts_operand(operation.op) && may_be_invalid(operation, operand.range)) faults_[id] = true;
  return operand;
}

void RangeWalk::store(ExprId id, const Range& targets, const Range& values) {
  if (!faults_[id] && !declared_.admits(targets, values)) faults_[id] = true;
  cells_.store(targets, values);
}

RangeWalk::Value RangeWalk::compute_binary(ExprId id, Facts& facts) {
  const Expr& expression = network_[id];
  const Value left = evaluate(expression.operands[0], facts);
  const Value right = checked_operand(id, facts);
  Value result{apply(expression.op, left.range, right.range)};
  const auto moved = [&](const Value& value, std::int64_t by) {
    if (!value.origin || result.range != value.range.shifted(by)) return;  // It may have wrapped.
    result.origin = value.origin;
    result.origin->offset += by;
  };
  if (expression.op == Op::add && left.range.single()) moved(right, left.range.min);
  if (expression.op == Op::add && right.range.single()) moved(left, right.range.min);
  if (expression.op == Op::subtract && right.range.single()) moved(left, -right.range.min);
  return result;
}

Range RangeWalk::compute_element(ExprId id, Facts& facts) {
  const Expr& element = network_[id];
  const Range base = evaluate(element.operands[0], facts).range;
  const Value index = checked_operand(id, facts);
  narrow(index, Op::equal, Range::between(element.value, std::int64_t{element.value} + element.count - 1), facts);
  return element_addresses(element, base, index.range);
}

RangeWalk::Value RangeWalk::load(const Range& addresses, const Facts& facts) {
  if (!addresses.single()) return {cells_.load(addresses)};
  const auto cell = static_cast<Address>(addresses.min);
  const Range* const known = facts.about(cell);
  return {known != nullptr ? *known : cells_.load(addresses), {{cell, 0, writes_}}};
}

RangeWalk::Value RangeWalk::assign(ExprId id, Facts& facts) {
  const Expr& assignment = network_[id];
  const Range targets = addresses(evaluate(assignment.operands[0], facts).range);
  const auto cell = static_cast<Address>(targets.min);
  if (call_ != nullptr && targets.single() && call_->tested_result == cell) {
    // Only a `return` assigns the result.
    Split result = split(assignment.operands[1], facts);
    store(id, targets, result.range);
    note_write(targets, 1, facts);
    note_write(targets, 1, result.if_false);
    call_->returned.join(std::exchange(facts, Facts::unreachable()));
    call_->returned_false.join(std::move(result.if_false));
    return {result.range};
  }

  const Range values = evaluate(assignment.operands[1], facts).range;
  store(id, targets, values);
  note_write(targets, 1, facts);
  if (!targets.single()) return {values};

  const Expr& source = network_[assignment.operands[1]];
  if (source.op == Op::remainder || source.op == Op::minimum || source.op == Op::maximum) {
    for (const ExprId operand : source.operands) cells_.add_thresholds(cell, (*expressions_)[operand]);
  }
  facts.learn(cell, values.within(network_.cells[cell].min, network_.cells[cell].max), is_local(cell));
  return load(targets, facts);
}

void RangeWalk::copy(ExprId id, Facts& facts) {
  const Expr& expression = network_[id];
  const Range targets = evaluate(expression.operands[0], facts).range;
  const Range sources = evaluate(expression.operands[1], facts).range;
  for (std::int32_t offset = 0; offset < expression.count; ++offset) {
    stop_.check();
    store(id, addresses(targets.shifted(offset)), cells_.load(addresses(sources.shifted(offset))));
  }
  note_write(addresses(targets), expression.count, facts);
}

void RangeWalk::loop(ExprId id, Facts& facts) {
  const Expr& expression = network_[id];
  CellSet& known = loop_writes_[id];
  note_writes(known, facts);
  const CellSet written = writes_of([&] {
    Facts after = split(expression.operands[0], facts).if_false;
    evaluate(expression.operands[1], facts);
    facts = std::move(after);
  });
  found_new_writes_ |= known.add(written);
  if (written_ != nullptr) written_->add(written);
}

void RangeWalk::call(std::uint32_t function, Facts& facts) {
  if (is_followed_[function]) {
    facts = follow(function, std::nullopt, std::move(facts)).returned;
    return;
  }
  if (!walked_[function]) {
    walked_[function] = true;
    found_new_writes_ |= function_writes_[function].add(writes_of([&] { follow(function, std::nullopt, {}); }));
  }
  note_writes(function_writes_[function], facts);
}

RangeWalk::Call RangeWalk::follow(std::uint32_t function, std::optional<Address> tested_result, Facts facts) {
  Call followed{tested_result};
  Call* const outer = std::exchange(call_, &followed);
  evaluate(network_.functions[function].body, facts);
  call_ = outer;
  if (tested_result) followed.returned_false.join(facts);
  followed.returned.join(std::move(facts));
  return followed;
}

RangeWalk::Split RangeWalk::split(ExprId test, Facts& facts) {
  if (!facts.reachable()) return {{}, Facts::unreachable()};
  Split result = compute_split(test, facts);
  (*expressions_)[test] = (*expressions_)[test].joined(result.range);
  return result;
}

RangeWalk::Split RangeWalk::compute_split(ExprId test, Facts& facts) {
  const Expr& expression = network_[test];
  const auto& operands = expression.operands;
  Split result{Range::between(0, 1), Facts::unreachable()};
  if (frontend::is_comparison(expression.op)) {
    const Value left = evaluate(operands[0], facts);
    const Value right = evaluate(operands[1], facts);
    result.if_false = compare(left, expression.op, right, facts);
    return result;
  }
  switch (expression.op) {
    case Op::constant:
      if (expression.value == 0) std::swap(facts, result.if_false);
      result.range = Range::only(expression.value);
      return result;
    case Op::logical_not:
      result.if_false = split(operands[0], facts).if_false;
      std::swap(facts, result.if_false);
      return result;
    case Op::logical_and:
      for (const ExprId operand : operands) result.if_false.join(split(operand, facts).if_false);
      return result;
    case Op::logical_or: {
      Facts if_true = Facts::unreachable();
      for (const ExprId operand : operands) {
        Facts if_false = split(operand, facts).if_false;
        if_true.join(std::exchange(facts, std::move(if_false)));
      }
      result.if_false = std::exchange(facts, std::move(if_true));
      return result;
    }
    case Op::conditional: {
      Facts otherwise = split(operands[0], facts).if_false;
      result = split(operands[1], facts);
      Split second = split(operands[2], otherwise);
      facts.join(std::move(otherwise));
      result.range = result.range.joined(second.range);
      result.if_false.join(std::move(second.if_false));
      return result;
    }
    case Op::sequence:
      if (!operands.empty()) return split_sequence(expression, facts);
      [[fallthrough]];
    default: {
      const Value value = evaluate(test, facts);
      return {value.range, compare(value, Op::not_equal, {Range::only(0)}, facts)};
    }
  }
}

/// A call and then the load of its result, as in `guard has_room()`, learns what the function has tested.
RangeWalk::Split RangeWalk::split_sequence(const Expr& sequence, Facts& facts) {
  const std::span<const ExprId> steps = sequence.operands;
  const Expr& last = network_[steps.back()];
  const Expr& callee = network_[steps[steps.size() > 1 ? steps.size() - 2 : 0]];
  std::optional<Address> result;
  if (callee.op == Op::call && is_followed_[callee.value] && last.op == Op::load &&
      network_[last.operands[0]].op == Op::constant) {
    const auto cell = static_cast<Address>(network_[last.operands[0]].value);
    const frontend::Cell& declared = network_.cells[cell];
    if (declared.role == frontend::Cell::Role::result && declared.min == 0 && declared.max == 1) result = cell;
  }
  for (const ExprId step : steps.first(steps.size() - (result ? 2 : 1))) evaluate(step, facts);
  if (!result) return split(steps.back(), facts);

  Call followed = follow(callee.value, result, std::move(facts));
  facts = std::move(followed.returned);
  (*expressions_)[steps.back()] = Range::between(0, 1);
  return {Range::between(0, 1), std::move(followed.returned_false)};
}

/// Returns the facts for where the comparison is false.
Facts RangeWalk::compare(const Value& left, Op comparison, const Value& right, Facts& facts) {
  const auto learn = [&](Op holding, Facts& into) {
    narrow(left, holding, right.range, into);
    narrow(right, frontend::mirrored(holding), left.range, into);
  };
  Facts if_false = facts;
  learn(comparison, facts);
  learn(frontend::opposite(comparison), if_false);
  return if_false;
}

void RangeWalk::narrow(const Value& value, Op comparison, const Range& other, Facts& facts) {
  if (!value.origin) return;
  const auto [cell, offset, read_at] = *value.origin;
  if (std::max(written_at_[cell], any_written_at_) > read_at || !network_.cells[cell].assignable()) return;
  cells_.add_thresholds(cell, other.shifted(-offset));
  const Range narrowed = value.range.where(comparison, other);
  if (narrowed != value.range) facts.learn(cell, narrowed.shifted(-offset), is_local(cell));
}

void RangeWalk::note_write(const Range& addresses, std::int32_t count, Facts& facts) {
  if (addresses.empty() || count == 0) return;
  const CellInterval cells{static_cast<Address>(addresses.min), static_cast<Address>(addresses.max + count - 1)};
  (cells.first == cells.last ? written_at_[cells.first] : any_written_at_) = ++writes_;
  facts.forget_if([&](Address cell) { return cells.first <= cell && cell <= cells.last; });
  if (written_ != nullptr) written_->add(cells);
}

void RangeWalk::note_writes(const CellSet& written, Facts& facts) {
  any_written_at_ = ++writes_;
  facts.forget_if([&](Address cell) { return !knows_writes_ || written.contains(cell); });
  if (written_ != nullptr) written_->add(written);
}

}  // namespace lazyta::semantics
