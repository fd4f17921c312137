#include "semantics/code/compiler.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "frontend/code/code.hpp"
#include "frontend/network/arithmetic.hpp"

namespace lazyta::semantics {
namespace {

using frontend::Expr;
using frontend::ExprId;
using frontend::Op;

Instruction jump_if(Op comparison, frontend::Address left, frontend::Address right) {
  switch (comparison) {
    case Op::less: return {Opcode::jump_if_less, 0, left, right};
    case Op::less_equal: return {Opcode::jump_if_less_equal, 0, left, right};
    case Op::equal: return {Opcode::jump_if_equal, 0, left, right};
    case Op::not_equal: return {Opcode::jump_if_not_equal, 0, left, right};
    case Op::greater_equal: return {Opcode::jump_if_less_equal, 0, right, left};
    default: return {Opcode::jump_if_less, 0, right, left};
  }
}

}  // namespace

Compiler::Compiler(const frontend::Network& network, Bytecode& output) : network_(network), output_(output) {
  output.memory.reserve(network.cells.size() + network.cells.size() / 8);  // Constants and temporaries follow.
  for (const frontend::Cell& cell : network.cells) output.memory.push_back(cell.initial);
  for (const Expr& expression : network.expressions) {
    has_side_effect_.push_back(
        expression.op == Op::assign || expression.op == Op::copy || expression.op == Op::call ||
        std::ranges::any_of(expression.operands, [&](ExprId id) -> bool { return has_side_effect_[id]; }));
  }
  for (const frontend::Function& function : network.functions) {
    function_entries_.push_back(output.instructions.size());
    if (function.body != frontend::no_expr) perform(function.body);
    emit({Opcode::leave});
    temporaries_.clear();
  }
}

Routine Compiler::compile(ExprId id) {
  if (id == frontend::no_expr) return {};
  const Expr& expression = network_[id];
  if (expression.op == Op::constant) return {.low = static_cast<std::uint32_t>(expression.value)};
  if (const Expr* address = known_address(expression))
    return {Routine::Kind::cell, static_cast<Address>(address->value)};
  if (const Routine test = simple_test(expression); !test.is_constant()) return test;

  const auto entry = static_cast<std::uint32_t>(output_.instructions.size());
  output_.entries.push_back(entry);
  emit({.opcode = Opcode::finish, .b = value(id)});
  temporaries_in_use_ = 0;
  return {Routine::Kind::code, entry};
}

/// `cell op constant` or `!cell` as a range check, or a constant for anything else.
Routine Compiler::simple_test(const Expr& expression) const {
  const bool negation = expression.op == Op::logical_not;
  if (!negation && !frontend::is_comparison(expression.op)) return {};
  const Expr* address = known_address(network_[expression.operands[0]]);
  if (address == nullptr || (!negation && network_[expression.operands[1]].op != Op::constant)) return {};

  constexpr std::int64_t lowest = std::numeric_limits<std::int32_t>::min();
  constexpr std::int64_t highest = std::numeric_limits<std::int32_t>::max();
  const std::int64_t number = negation ? 0 : network_[expression.operands[1]].value;
  const auto within = [&](std::int64_t low, std::int64_t high) -> Routine {
    if (low > high) return {};
    return {Routine::Kind::within, static_cast<Address>(address->value), static_cast<std::uint32_t>(low),
            static_cast<std::uint32_t>(high - low)};
  };
  switch (expression.op) {
    case Op::less: return within(lowest, number - 1);
    case Op::less_equal: return within(lowest, number);
    case Op::not_equal: return within(number + 1, number - 1 + (highest - lowest + 1));
    case Op::greater_equal: return within(number, highest);
    case Op::greater: return within(number + 1, highest);
    default: return within(number, number);
  }
}

const Expr* Compiler::known_address(const Expr& load) const {
  if (load.op != Op::load) return nullptr;
  const Expr& address = network_[load.operands[0]];
  return address.op == Op::constant ? &address : nullptr;
}

Compiler::Address Compiler::value(ExprId id) {
  const Expr& expression = network_[id];
  const auto& operands = expression.operands;
  switch (expression.op) {
    case Op::constant: return constant(expression.value);
    case Op::load:
      if (const Expr* address = known_address(expression)) return address->value;
      if (network_[operands[0]].op == Op::element) return compute(Opcode::load_element, operands[0]);
      return compute(Opcode::load, id);
    case Op::element: return compute(Opcode::element, id);
    case Op::add: return compute(Opcode::add, id);
    case Op::negate:
    case Op::subtract: return compute(Opcode::subtract, id);
    case Op::multiply: return compute(Opcode::multiply, id);
    case Op::remainder: return compute(Opcode::remainder, id);
    case Op::same: return compute(Opcode::same, id);
    case Op::real_of_halves: return join_halves(expression);
    case Op::real_of_integer: return compute_with_reals(Opcode::real_of_integer, id);
    case Op::real_function: return compute_with_reals(Opcode::real_function, id);
    case Op::real_comparison: return compute_with_reals(Opcode::real_comparison, id);
    case Op::integer_of_real: return compute_with_reals(Opcode::integer_of_real, id);
    case Op::low_half: return value(operands[0]);
    case Op::high_half: return value(operands[0]) + 1;
    case Op::logical_not:
    case Op::logical_and:
    case Op::logical_or: return truth(id);
    case Op::conditional: return choose(expression);
    case Op::assign: return assign(id);
    case Op::assign_clock: {
      const auto [clock, number] = operand_pair(expression);
      emit({.opcode = Opcode::assign_clock, .a = clock, .b = number, .source = id});
      return number;
    }
    case Op::sequence:
      if (operands.empty()) return constant(0);
      std::for_each(operands.begin(), operands.end() - 1, [&](ExprId operand) { perform(operand); });
      return value(operands.back());
    default:
      if (frontend::is_comparison(expression.op)) return truth(id);
      if (frontend::is_binary(expression.op)) return compute(Opcode::binary, id);
      perform(id);
      return constant(0);
  }
}

void Compiler::perform(ExprId id) {
  const Expr& expression = network_[id];
  const auto& operands = expression.operands;
  const std::size_t in_use = temporaries_in_use_;
  switch (expression.op) {
    case Op::sequence:
      for (const ExprId operand : operands) perform(operand);
      break;
    case Op::conditional: {
      Jumps otherwise;
      branch(operands[0], false, otherwise);
      perform(operands[1]);
      if (network_[operands[2]].op != Op::constant) {
        const std::uint32_t end = emit({Opcode::jump});
        land(otherwise);
        perform(operands[2]);
        otherwise = {end};
      }
      land(otherwise);
      break;
    }
    case Op::loop: {
      const auto start = static_cast<std::uint32_t>(output_.instructions.size());
      Jumps end;
      branch(operands[0], false, end);
      perform(operands[1]);
      emit({.opcode = Opcode::repeat, .a = start, .source = id});
      land(end);
      break;
    }
    case Op::copy: {
      constexpr std::int32_t short_copy = 8;
      if (expression.count <= short_copy && network_[operands[0]].op == Op::constant &&
          network_[operands[1]].op == Op::constant) {
        for (std::int32_t offset = 0; offset < expression.count; ++offset) {
          store(network_[operands[0]].value + offset, network_[operands[1]].value + offset, id);
        }
        break;
      }
      const auto [target, origin] = operand_pair(expression);
      emit({.opcode = Opcode::copy,
            .a = target,
            .b = origin,
            .span = static_cast<std::uint32_t>(expression.count),
            .source = id});
      break;
    }
    case Op::call: emit({.opcode = Opcode::call, .a = function_entries_[expression.value], .source = id}); break;
    case Op::leave: emit({Opcode::leave}); break;
    case Op::invalid:
    case Op::unsupported: emit({.opcode = Opcode::fail, .source = id}); break;
    default: value(id);
  }
  temporaries_in_use_ = in_use;
}

void Compiler::branch(ExprId id, bool sense, Jumps& jumps) {
  const Expr& expression = network_[id];
  const std::size_t in_use = temporaries_in_use_;
  if (expression.op == Op::logical_not) {
    branch(expression.operands[0], !sense, jumps);
  } else if ((expression.op == Op::logical_and || expression.op == Op::logical_or) && !expression.operands.empty()) {
    const bool deciding = expression.op == Op::logical_or;
    Jumps past;
    std::for_each(expression.operands.begin(), expression.operands.end() - 1,
                  [&](ExprId operand) { branch(operand, deciding, deciding == sense ? jumps : past); });
    branch(expression.operands.back(), sense, jumps);
    land(past);
  } else if (expression.op == Op::logical_and || expression.op == Op::logical_or) {
    if (sense == (expression.op == Op::logical_and)) jumps.push_back(emit({Opcode::jump}));
  } else if (frontend::is_comparison(expression.op)) {
    const auto [left, right] = operand_pair(expression);
    jumps.push_back(emit(jump_if(sense ? expression.op : frontend::opposite(expression.op), left, right)));
  } else {
    jumps.push_back(emit(jump_if(sense ? Op::not_equal : Op::equal, value(id), constant(0))));
  }
  temporaries_in_use_ = in_use;
}

/// A single operand comes second, after 0.
std::pair<Compiler::Address, Compiler::Address> Compiler::operand_pair(const Expr& expression) {
  if (expression.operands.size() == 1) return {constant(0), value(expression.operands[0])};
  Address left = value(expression.operands[0]);
  if (left < network_.cells.size() && has_side_effect_[expression.operands[1]]) {
    const Address saved = temporary();
    emit({Opcode::move, saved, left});
    left = saved;
  }
  return {left, value(expression.operands[1])};
}

Compiler::Address Compiler::compute(Opcode opcode, ExprId id) {
  const Expr& expression = network_[id];
  const std::size_t in_use = temporaries_in_use_;
  const auto [left, right] = operand_pair(expression);
  temporaries_in_use_ = in_use;
  const Address result = temporary();
  const auto count = static_cast<std::uint32_t>(expression.count);
  emit({opcode, result, opcode == Opcode::load ? right : left, right, static_cast<std::uint32_t>(expression.value),
        opcode == Opcode::same ? count : count - 1, static_cast<std::uint32_t>(expression.stride), id});
  return result;
}

Compiler::Address Compiler::join_halves(const Expr& expression) {
  const Address result = temporary();
  const std::size_t in_use = temporaries_in_use_;
  emit({Opcode::move, result, value(expression.operands[0])});
  emit({Opcode::move, result + 1, value(expression.operands[1])});
  temporaries_in_use_ = in_use;
  return result;
}

Compiler::Address Compiler::compute_with_reals(Opcode opcode, ExprId id) {
  const Expr& expression = network_[id];
  const std::size_t in_use = temporaries_in_use_;
  // The operands that a function lacks repeat the last one.
  std::array<Address, 3> cells{};
  for (std::size_t i = 0; i < cells.size(); ++i)
    cells[i] = i < expression.operands.size() ? value(expression.operands[i]) : cells[i - 1];
  temporaries_in_use_ = in_use;
  const Address result = temporary();
  emit({opcode, result, cells[0], cells[1], cells[2], static_cast<std::uint32_t>(expression.value), 0, id});
  return result;
}

Compiler::Address Compiler::choose(const Expr& conditional) {
  const Address result = temporary();
  const std::size_t in_use = temporaries_in_use_;
  Jumps otherwise;
  branch(conditional.operands[0], false, otherwise);
  emit({Opcode::move, result, value(conditional.operands[1])});
  const std::uint32_t end = emit({Opcode::jump});
  land(otherwise);
  emit({Opcode::move, result, value(conditional.operands[2])});
  land({end});
  temporaries_in_use_ = in_use;
  return result;
}

Compiler::Address Compiler::truth(ExprId id) {
  const Address result = temporary();
  Jumps end;
  emit({Opcode::move, result, constant(0)});
  branch(id, false, end);
  emit({Opcode::move, result, constant(1)});
  land(end);
  return result;
}

Compiler::Address Compiler::assign(ExprId id) {
  const Expr& expression = network_[id];
  const Expr& address = network_[expression.operands[0]];
  if (address.op != Op::constant) {
    const auto [target, number] = operand_pair(expression);
    emit({.opcode = Opcode::store, .a = target, .b = number, .source = id});
    return number;
  }
  const Address number = value(expression.operands[1]);
  store(address.value, number, id);
  return number;
}

void Compiler::store(Address target, Address number, ExprId source) {
  const frontend::Cell& cell = network_.cells[target];
  const auto low = static_cast<std::uint32_t>(cell.min);
  emit({cell.is_local() ? Opcode::store_local : Opcode::store_state, target, number, 0, low,
        static_cast<std::uint32_t>(cell.max) - low, 0, source});
}

Compiler::Address Compiler::constant(std::int32_t number) {
  const auto [entry, fresh] = constants_.try_emplace(number, output_.memory.size());
  if (!fresh) return entry->second;
  output_.memory.push_back(number);
  output_.constants.push_back(entry->second);
  return entry->second;
}

Compiler::Address Compiler::temporary() {
  if (temporaries_in_use_ == temporaries_.size()) {
    temporaries_.push_back(output_.memory.size());
    output_.memory.resize(output_.memory.size() + 2);
  }
  return temporaries_[temporaries_in_use_++];
}

std::uint32_t Compiler::emit(const Instruction& instruction) {
  output_.instructions.push_back(instruction);
  return output_.instructions.size() - 1;
}

void Compiler::land(const Jumps& jumps) {
  for (const std::uint32_t jump : jumps) output_.instructions[jump].a = output_.instructions.size();
}

}  // namespace lazyta::semantics
