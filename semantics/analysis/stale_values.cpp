#include "semantics/analysis/stale_values.hpp"

#include <cassert>
#include <utility>

#include "frontend/network/arithmetic.hpp"

namespace lazyta::semantics {

using frontend::Expr;
using frontend::ExprId;
using frontend::Op;

namespace {

CellSet united(CellSet cells, const CellSet& more) {
  cells.add(more);
  return cells;
}

}  // namespace

StaleValues::StaleValues(const frontend::Network& network, const MetaSet& stale, const MetaSet& steering,
                         std::uint64_t& budget, StopFlag stop)
    : network_(network),
      budget_(budget),
      stop_(stop),
      declared_(network),
      initial_(network, stale, steering),
      path_{StaleMemory(initial_)},
      steering_(network.cells.size()),
      left_stale_(network.cells.size()) {
  spend(network.cells.size() / 64);
}

ExprId StaleValues::strip(ExprId update) {
  path_ = {StaleMemory(initial_)};
  const ExprId rest = walk(update).rest;
  path_.memory.for_each_stale([&](const Range& cells) {
    spend(cells.size() / 64);
    cells.for_each([&](std::int64_t cell) {
      if (network_.cells[cell].role == frontend::Cell::Role::meta) left_stale_[cell] = true;
    });
  });
  return rest;
}

void StaleValues::add_code_to(frontend::Network& network) const {
  assert(network.expressions.size() == network_.expressions.size());
  network.expressions.insert(network.expressions.end(), new_expressions_.begin(), new_expressions_.end());
  network.functions.insert(network.functions.end(), new_functions_.begin(), new_functions_.end());
}

StaleValues::Result StaleValues::walk(ExprId id) {
  spend(1);
  switch (network_[id].op) {
    case Op::constant: return {{.fresh = Range::only(network_[id].value)}, id};
    case Op::sequence: return walk_sequence(id);
    case Op::logical_and:
    case Op::logical_or: return walk_junction(id);
    case Op::conditional: return walk_conditional(id);
    case Op::loop: return walk_loop(id);
    case Op::call: return walk_call(id);
    case Op::leave: return walk_return(id);
    case Op::invalid:
    case Op::unsupported: steer(control()); return {{}, id};
    default: return walk_operation(id);
  }
}

/// For an operation that evaluates all its operands.
StaleValues::Result StaleValues::walk_operation(ExprId id) {
  const Expr& expression = network_[id];
  const Op op = expression.op;
  std::vector<TaintedValue> operands;
  std::vector<ExprId> rest;
  TaintedValue value{.fresh = Range::any_integer()};
  for (const ExprId operand : expression.operands) {
    Result result = walk(operand);
    value.sources.add(result.value.sources);
    if (result.value.fresh.empty()) value.fresh = {};
    operands.push_back(std::move(result.value));
    rest.push_back(result.rest);
  }
  if (restricts_operand(op)) {
    steer(operands[1].sources);
    if (may_be_invalid(expression, operands[1].fresh)) steer(control());
  }
  if (frontend::is_binary(op)) value.fresh = apply(op, operands[0].fresh, operands[1].fresh);

  switch (op) {
    case Op::element: value.fresh = element_addresses(expression, operands[0].fresh, operands[1].fresh); break;
    case Op::negate: value.fresh = apply(Op::subtract, Range::only(0), operands[0].fresh); break;
    case Op::logical_not:
    case Op::real_comparison: value.fresh = value.fresh.within(0, 1); break;
    case Op::load: value = load(operands[0]); break;
    case Op::same:
      for (std::int32_t offset = 0; offset < expression.count; ++offset) {
        for (const TaintedValue& address : operands) value.sources.add(load(address, offset).sources);
      }
      value.fresh = Range::between(0, 1);
      break;
    case Op::assign:
      store(operands[0], 0, operands[1]);
      value.fresh = operands[1].fresh;
      break;
    case Op::copy: {
      // The copy stays or goes as a whole, so one stale cell makes all its targets stale.
      std::vector<Range> fresh;
      for (std::int32_t offset = 0; offset < expression.count; ++offset) {
        const TaintedValue cell = load(operands[1], offset);
        value.sources.add(cell.sources);
        fresh.push_back(cell.fresh);
      }
      for (std::int32_t offset = 0; offset < expression.count; ++offset)
        store(operands[0], offset, {value.sources, fresh[offset]});
      break;
    }
    case Op::assign_clock:
      steer(united(control(), value.sources));
      value.fresh = operands[1].fresh;
      break;
    case Op::integer_of_real:
      if (!value.fresh.empty()) steer(united(control(), value.sources));
      // Half of the double is as good as any other value, and cannot fail.
      if (value.stale()) return {value, rebuilt(id, Op::low_half, std::move(rest), 0)};
      break;
    default: break;
  }
  // Other operations stay even with an arbitrary operand: `m / n` still fails if n is 0.
  const bool touches_memory = op == Op::load || op == Op::same || op == Op::assign || op == Op::copy;
  return {value, touches_memory && value.stale() ? only_operands(id, std::move(rest)) : rebuilt(id, std::move(rest))};
}

StaleValues::Result StaleValues::walk_sequence(ExprId id) {
  TaintedValue value{.fresh = Range::only(0)};
  std::vector<ExprId> rest;
  for (const ExprId step : network_[id].operands) {
    const bool is_kept = path_.returned_by.empty();
    Result result = walk(step);
    value = std::move(result.value);
    if (is_kept) rest.push_back(result.rest);
  }
  return {std::move(value), rest.empty() ? only_operands(id, {}) : rebuilt(id, std::move(rest))};
}

StaleValues::Result StaleValues::walk_junction(ExprId id) {
  TaintedValue value{.fresh = Range::between(0, 1)};
  std::vector<ExprId> rest;
  for (const ExprId operand : network_[id].operands) {
    const bool is_first = rest.empty();
    const Path skipped = path_;
    const Result result = walk_under(value.sources, operand);
    if (!is_first) join(skipped, value.sources);
    if (!value.stale()) rest.push_back(result.rest);
    value.sources.add(result.value.sources);
  }
  return {std::move(value), rebuilt(id, std::move(rest))};
}

StaleValues::Result StaleValues::walk_conditional(ExprId id) {
  const auto& operands = network_[id].operands;
  const Result test = walk(operands[0]);
  const CellSet& choosers = test.value.sources;
  Path other = path_;
  const Result then = walk_under(choosers, operands[1]);
  std::swap(path_, other);
  const Result otherwise = walk_under(choosers, operands[2]);
  join(other, choosers);

  TaintedValue value{choosers};
  value.join(then.value);
  value.join(otherwise.value);
  return {std::move(value),
          choosers.empty() ? rebuilt(id, {test.rest, then.rest, otherwise.rest}) : only_operands(id, {test.rest})};
}

/// Walks rounds until the memory at the head of the loop holds for all of them.
StaleValues::Result StaleValues::walk_loop(ExprId id) {
  const auto& operands = network_[id].operands;
  const Path entry = path_;
  CellSet choosers;  // Of the number of rounds.
  for (bool is_first = true;; is_first = false) {
    const Path head = path_;
    const Result test = walk_under(choosers, operands[0]);
    bool has_grown = choosers.add(test.value.sources);
    const Path exit = path_;
    const Result body = walk_under(choosers, operands[1]);
    has_grown |= choosers.add(path_.returned_by);
    join(head, choosers);
    if (!is_first) path_.memory.widen(head.memory);
    if (has_grown || !path_.memory.same_values(head.memory)) continue;

    path_ = exit;
    const TaintedValue nothing{.fresh = Range::only(0)};
    if (choosers.empty()) return {nothing, rebuilt(id, {test.rest, body.rest})};
    // The whole loop goes, even its first test.
    join(entry, choosers);
    return {nothing, only_operands(id, {})};
  }
}

StaleValues::Result StaleValues::walk_call(ExprId id) {
  const frontend::Function& function = network_.functions[network_[id].value];
  const CellSet call_choosers = std::exchange(call_choosers_, control());
  const CellSet test_choosers = std::exchange(test_choosers_, {});
  const CellSet returned_by = std::exchange(path_.returned_by, {});
  Returns outer = std::exchange(returns_, {});
  const ExprId body = walk(function.body).rest;
  if (returns_.memory) join({*std::move(returns_.memory)}, returns_.choosers);
  returns_ = std::move(outer);
  path_.returned_by = returned_by;
  test_choosers_ = test_choosers;
  call_choosers_ = call_choosers;

  const TaintedValue nothing{.fresh = Range::only(0)};
  if (body == function.body) return {nothing, id};
  const auto [entry, is_new] = function_ids_.try_emplace(body, network_.functions.size() + new_functions_.size());
  if (is_new) new_functions_.push_back({function.name, body});
  return {nothing, rebuilt(id, Op::call, {}, entry->second)};
}

/// The walk goes on past a `return`. That only adds paths, which is safe.
StaleValues::Result StaleValues::walk_return(ExprId id) {
  path_.returned_by.add(test_choosers_);
  returns_.choosers.add(path_.returned_by);
  spend(path_.memory.size());
  if (returns_.memory) {
    returns_.memory->join(path_.memory, returns_.choosers, ++writes_);
  } else {
    returns_.memory = path_.memory;
  }
  return {{.fresh = Range::only(0)}, id};
}

StaleValues::Result StaleValues::walk_under(const CellSet& choosers, ExprId id) {
  const CellSet outer = test_choosers_;
  test_choosers_.add(choosers);
  Result result = walk(id);
  test_choosers_ = outer;
  return result;
}

Range StaleValues::addresses(const TaintedValue& address, std::int32_t offset) const {
  return address.fresh.shifted(offset).within(0, std::ssize(network_.cells) - 1);
}

TaintedValue StaleValues::load(const TaintedValue& address, std::int32_t offset) {
  spend(1);
  TaintedValue value = path_.memory.load(addresses(address, offset));
  value.sources.add(address.sources);
  return value;
}

void StaleValues::store(const TaintedValue& address, std::int32_t offset, TaintedValue value) {
  spend(1);
  const Range targets = addresses(address, offset);
  value.sources.add(address.sources);
  if (initial_.has_state(targets) || !declared_.admits(targets, value.fresh)) steer(united(control(), value.sources));
  // A store at a known address becomes stale only where its path joins one without it.
  if (!targets.single()) value.sources.add(control());
  path_.memory.store(targets, value, ++writes_);
}

void StaleValues::join(const Path& other, const CellSet& choosers) {
  spend(path_.memory.size() + other.memory.size());
  path_.memory.join(other.memory, choosers, ++writes_);
  path_.returned_by.add(other.returned_by);
}

CellSet StaleValues::control() const { return united(united(call_choosers_, test_choosers_), path_.returned_by); }

void StaleValues::steer(const CellSet& sources) {
  for (const CellInterval& interval : sources.intervals()) spend((interval.last - interval.first) / 64);
  add_metas(network_, sources, steering_);
}

ExprId StaleValues::rebuilt(ExprId id, Op op, std::vector<ExprId> operands, std::int32_t value) {
  const Expr& old = network_[id];
  if (op == old.op && operands == old.operands && value == old.value) return id;
  const auto [entry, is_new] =
      expression_ids_.try_emplace({id, op, operands, value}, network_.expressions.size() + new_expressions_.size());
  if (is_new) new_expressions_.push_back({op, value, old.count, old.stride, std::move(operands), old.place});
  return entry->second;
}

ExprId StaleValues::rebuilt(ExprId id, std::vector<ExprId> operands) {
  return rebuilt(id, network_[id].op, std::move(operands), network_[id].value);
}

ExprId StaleValues::only_operands(ExprId id, std::vector<ExprId> operands) {
  const Op op = operands.empty() ? Op::constant : Op::sequence;
  return rebuilt(id, op, std::move(operands), 0);
}

}  // namespace lazyta::semantics
