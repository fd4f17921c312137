// The rules of constant folding. Each keeps the value, the assignments and the invalid evaluations of what it folds.
#include "frontend/code/code.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "frontend/network/arithmetic.hpp"
#include "frontend/network/faults.hpp"

namespace lazyta::frontend {

Op opposite(Op op) {
  switch (op) {
    case Op::less: return Op::greater_equal;
    case Op::less_equal: return Op::greater;
    case Op::equal: return Op::not_equal;
    case Op::not_equal: return Op::equal;
    case Op::greater_equal: return Op::less;
    default: return Op::less_equal;
  }
}

Op mirrored(Op op) {
  switch (op) {
    case Op::less: return Op::greater;
    case Op::less_equal: return Op::greater_equal;
    case Op::greater_equal: return Op::less_equal;
    case Op::greater: return Op::less;
    default: return op;
  }
}

std::optional<std::int32_t> Code::known(ExprId id) const {
  const Expr& expr = network_[id];
  return expr.op == Op::constant ? std::optional(expr.value) : std::nullopt;
}

const Atom* Code::atom_of(ExprId id) const {
  return network_[id].op == Op::unsupported && atoms_.contains(id) ? &atoms_.at(id) : nullptr;
}

ExprId Code::add(Expr expr, unsigned flags) {
  watch_.count(1 + expr.operands.size() / 16);
  Traits traits;
  for (const ExprId operand : expr.operands) {
    const Traits inner = traits_[operand];
    flags |= inner.flags & ~unsigned{Traits::boolean};
    traits.size = std::min(traits.size + inner.size, std::uint32_t{1} << 30U);
    traits.functions = std::max(traits.functions, inner.functions);
    traits.depth = std::max<std::uint16_t>(traits.depth, inner.depth + 1);
  }
  traits.flags = static_cast<std::uint8_t>(flags);
  if (expr.place.length == 0) expr.place = here;
  enforce(limits::code_depth, traits.depth, expr.place);
  constexpr std::size_t operands_per_node = 4;  // A long list counts as several nodes.
  enforce(limits::operations, std::max<std::size_t>(traits_.size() + 1 + operands_ / operands_per_node, traits.size),
          expr.place);
  operands_ += expr.operands.size();
  traits_.push_back(traits);
  network_.expressions.push_back(std::move(expr));
  return static_cast<ExprId>(traits_.size() - 1);
}

Address Code::add_cell(Cell cell) {
  enforce(limits::cells, network_.cells.size() + 1, here);
  network_.cells.push_back(std::move(cell));
  return static_cast<Address>(network_.cells.size() - 1);
}

ExprId Code::temporary(std::int32_t min, std::int32_t max) {
  return address(add_cell({.min = min, .max = max, .initial = std::clamp(0, min, max), .name = "(temporary)"}));
}

ExprId Code::constant(std::int32_t value) {
  if (const auto found = constants_.find(value); found != constants_.end()) return found->second;
  const ExprId id = add({.value = value}, value == 0 || value == 1 ? Traits::boolean : 0);
  return constants_[value] = id;
}

std::optional<ExprId> Code::refusal_for(Address cell) const {
  const auto found = unknown_cells_.find(cell);
  return found == unknown_cells_.end() ? std::nullopt : std::optional(found->second);
}

ExprId Code::load(ExprId address) {
  if (const auto index = known(address)) {
    if (const auto refusal = refusal_for(*index)) return *refusal;
    const Cell& cell = network_.cells[*index];
    if (cell.role == Cell::Role::constant || cell.role == Cell::Role::clock || cell.role == Cell::Role::channel) {
      return constant(cell.initial);
    }
    loads_.resize(network_.cells.size(), no_expr);
    if (loads_[*index] == no_expr) {
      loads_[*index] =
          add({.op = Op::load, .operands = {address}}, cell.min >= 0 && cell.max <= 1 ? Traits::boolean : 0);
    }
    return loads_[*index];
  }
  const Op op = network_[address].op;
  if (op == Op::sequence) return with_last(address, load(network_[address].operands.back()));
  if (op == Op::conditional) {
    const std::vector<ExprId> parts = network_[address].operands;
    const ExprId then = load(parts[1]);
    return conditional(parts[0], then, load(parts[2]));
  }
  return op == Op::invalid || op == Op::unsupported ? address : add({.op = Op::load, .operands = {address}}, 0);
}

ExprId Code::offset(ExprId address, std::uint32_t cells) {
  if (cells == 0) return address;
  if (const auto base = known(address)) return this->address(*base + cells);
  if (network_[address].op == Op::sequence) return with_last(address, offset(network_[address].operands.back(), cells));
  if (network_[address].op == Op::add) {
    const std::vector<ExprId> parts = network_[address].operands;
    return offset(parts[0], network_[parts[1]].value + cells);
  }
  return add({.op = Op::add, .operands = {address, this->address(cells)}}, 0);
}

ExprId Code::element(ExprId base, ExprId index, std::int32_t first, std::int32_t count, std::int32_t stride,
                     Place place) {
  if (const auto value = known(index); value && *value >= first && std::int64_t{*value} - first < count) {
    return offset(base, static_cast<std::uint32_t>((*value - first) * stride));
  }
  return add({Op::element, first, count, stride, {base, index}, place}, Traits::fallible);
}

ExprId Code::binary(Op op, ExprId left, ExprId right, Place place) {
  const auto known_left = known(left);
  const auto known_right = known(right);
  if (known_left && known_right) {
    if (const auto result = apply(op, *known_left, *known_right)) return constant(*result);
  }
  if (known_right == 0 && (op == Op::add || op == Op::subtract)) return left;
  if (known_right == 1 && (op == Op::multiply || op == Op::divide)) return left;
  if ((known_left == 0 && op == Op::add) || (known_left == 1 && op == Op::multiply)) return right;
  // `b == true` is `b`, which also lets a clock comparison stand there.
  if ((op == Op::equal || op == Op::not_equal) && has(left, Traits::timed) && has(left, Traits::boolean) &&
      known_right && has(right, Traits::boolean)) {
    return (known_right == 1) == (op == Op::equal) ? left : logical_not(left);
  }
  // Whether an operation is valid depends on its right operand alone.
  const bool fallible = op >= Op::divide && op <= Op::shift_right && !(known_right && apply(op, 0, *known_right));
  const unsigned flags = is_comparison(op) ? Traits::boolean : fallible ? Traits::fallible : 0;
  return add({.op = op, .operands = {left, right}, .place = place}, flags);
}

ExprId Code::negate(ExprId operand, Place place) {
  if (known(operand)) return binary(Op::subtract, constant(0), operand, place);
  return add({.op = Op::negate, .operands = {operand}, .place = place}, 0);
}

ExprId Code::logical_not(ExprId operand) {
  const Expr& expr = network_[operand];
  if (expr.op == Op::constant) return constant(expr.value == 0 ? 1 : 0);
  if (expr.op == Op::logical_not) return truth(expr.operands[0]);
  if (is_comparison(expr.op)) return binary(opposite(expr.op), expr.operands[0], expr.operands[1], expr.place);
  return add({.op = Op::logical_not, .operands = {operand}}, Traits::boolean);
}

ExprId Code::truth(ExprId operand) {
  return has(operand, Traits::boolean) ? operand : binary(Op::not_equal, operand, constant(0), here);
}

ExprId Code::junction(Op op, const std::vector<ExprId>& operands) {
  const bool decisive = op == Op::logical_or;
  std::vector<ExprId> kept;
  for (const ExprId operand : operands) {
    const Expr& expr = network_[operand];
    if (expr.op == op) {
      kept.insert(kept.end(), expr.operands.begin(), expr.operands.end());
    } else if (expr.op != Op::constant) {
      kept.push_back(operand);
    } else if ((expr.value != 0) == decisive) {
      // What comes before matters only for what else it does.
      while (!kept.empty() && is_inert(kept.back())) kept.pop_back();
      kept.push_back(constant(decisive ? 1 : 0));
      break;
    }
  }
  if (kept.empty()) return constant(decisive ? 0 : 1);
  return kept.size() == 1 ? truth(kept[0]) : add({.op = op, .operands = std::move(kept)}, Traits::boolean);
}

ExprId Code::conditional(ExprId test, ExprId then, ExprId otherwise) {
  if (const auto value = known(test)) return *value != 0 ? then : otherwise;
  if (then == otherwise) return sequence({discard(test), then});
  const bool boolean = has(then, Traits::boolean) && has(otherwise, Traits::boolean);
  return add({.op = Op::conditional, .operands = {test, then, otherwise}}, boolean ? Traits::boolean : 0);
}

ExprId Code::choice(const std::vector<ExprId>& cases, bool value_used) {
  const auto nested = [&](std::span<const ExprId> pairs, ExprId otherwise) {
    for (std::size_t i = pairs.size(); i > 0; i -= 2) otherwise = conditional(pairs[i - 2], pairs[i - 1], otherwise);
    return otherwise;
  };
  constexpr std::size_t run = 256;  // Tests and values.
  std::span<const ExprId> rest = std::span(cases).first(cases.size() - 1);
  if (rest.size() <= run) return nested(rest, cases.back());

  // A run of cases in which none applies sets `pending`, and so lets the next run.
  const ExprId pending = temporary(0, 1);
  const ExprId result = value_used ? temporary() : no_expr;
  std::vector<ExprId> steps{stash(pending, constant(1))};
  while (!rest.empty()) {
    const auto pairs = rest.first(std::min(rest.size(), run));
    rest = rest.subspan(pairs.size());
    ExprId chosen = nested(pairs, rest.empty() ? cases.back() : stash(pending, constant(1)));
    if (value_used) chosen = stash(result, chosen);
    steps.push_back(conditional(load(pending), sequence({stash(pending, constant(0)), chosen}), nothing()));
  }
  if (value_used) steps.push_back(load(result));
  return sequence(steps);
}

ExprId Code::assign(ExprId address, ExprId value, Place place, Traits::Flag kind) {
  unsigned flags = kind | (traits_[value].flags & Traits::boolean);
  const auto cell = known(address);
  if (!cell || network_.cells[*cell].min != INT32_MIN || network_.cells[*cell].max != INT32_MAX)
    flags |= Traits::fallible;
  return add({.op = Op::assign, .operands = {address, value}, .place = place}, flags);
}

ExprId Code::assign_clock(ExprId clock, ExprId value, Place place) {
  return add({.op = Op::assign_clock, .operands = {clock, value}, .place = place},
             Traits::effect | Traits::resets | Traits::fallible);
}

ExprId Code::copy(ExprId target, ExprId source, std::uint32_t count, Place place, Traits::Flag kind) {
  return add({.op = Op::copy, .count = static_cast<std::int32_t>(count), .operands = {target, source}, .place = place},
             kind | Traits::fallible);
}

ExprId Code::same(ExprId left, ExprId right, std::uint32_t count) {
  return add({.op = Op::same, .count = static_cast<std::int32_t>(count), .operands = {left, right}}, Traits::boolean);
}

ExprId Code::sequence(const std::vector<ExprId>& steps) {
  if (steps.size() <= 1) return steps.empty() ? nothing() : steps[0];
  if (is_real(steps.back())) {
    // A sequence gives an integer, so the steps go in front of the double's first operand.
    std::vector<ExprId> inner = steps;
    inner.back() = network_[steps.back()].operands[0];
    const ExprId first = sequence(inner);
    return first == inner.back() ? steps.back() : with_operand(steps.back(), 0, first);
  }
  std::vector<ExprId> kept;
  const auto append = [&](ExprId step) {
    if (!kept.empty() && is_inert(kept.back()) && !has(kept.back(), Traits::scratch)) kept.pop_back();
    kept.push_back(step);
  };
  for (const ExprId step : steps) {
    if (network_[step].op == Op::sequence) {
      for (const ExprId inner : network_[step].operands) append(inner);
    } else {
      append(step);
    }
  }
  if (kept.size() == 1) return kept[0];
  const unsigned flags = traits_[kept.back()].flags & Traits::boolean;
  return add({.op = Op::sequence, .operands = std::move(kept)}, flags);
}

ExprId Code::with_last(ExprId sequence, ExprId last) {
  std::vector<ExprId> steps = network_[sequence].operands;
  steps.back() = last;
  return this->sequence(steps);
}

ExprId Code::loop(ExprId test, ExprId body, Place place) {
  return known(test) == 0 ? nothing()
                          : add({.op = Op::loop, .operands = {test, body}, .place = place}, Traits::fallible);
}

ExprId Code::call(std::uint32_t function, bool has_effect, Place place) {
  const Traits body = traits_[network_.functions[function].body];
  enforce(limits::code_depth, body.depth + 1, place);
  const unsigned inherited = body.flags & (Traits::unsupported | Traits::resets | Traits::fallible);
  const ExprId id = add({.op = Op::call, .value = static_cast<std::int32_t>(function), .place = place},
                        inherited | (has_effect ? Traits::effect : Traits::scratch));
  traits_[id].depth = body.depth + 1;
  traits_[id].functions = function + 1;
  return id;
}

ExprId Code::leave() { return add({.op = Op::leave}, Traits::effect); }

const std::pair<const std::string, std::int32_t>& Code::message_entry(const std::string& message) {
  const auto [entry, is_new] = messages_.try_emplace(message, static_cast<std::int32_t>(network_.messages.size()));
  if (is_new) network_.messages.push_back(message);
  return *entry;
}

ExprId Code::with_message(Op op, const std::string& message, Place place, unsigned flags) {
  return add({.op = op, .value = message_entry(message).second, .place = place}, flags);
}

ExprId Code::invalid(const std::string& message, Place place) {
  return with_message(Op::invalid, message, place, Traits::fallible | Traits::boolean);
}

ExprId Code::unsupported(const std::string& message, Place place, bool has_effect) {
  return with_message(Op::unsupported, message, place,
                      Traits::unsupported | Traits::boolean | (has_effect ? Traits::effect : 0));
}

ExprId Code::unsupported_if_reached(const std::string& message, Place place) {
  return with_message(Op::unsupported, message, place, Traits::fallible | Traits::boolean);
}

ExprId Code::atom(const Atom& atom, const std::string& message, Place place) {
  unsigned flags = Traits::timed | Traits::unsupported | Traits::boolean;
  for (const ExprId operand : {atom.comparison.left, atom.comparison.right, atom.comparison.bound}) {
    if (operand != no_expr) flags |= traits_[operand].flags & (Traits::effect | Traits::fallible);
  }
  const ExprId id = with_message(Op::unsupported, message, place, flags);
  atoms_[id] = atom;
  return id;
}

ExprId Code::frozen(ExprId value, std::vector<ExprId>& steps) {
  if (known(value) || known_real(value)) return value;
  if (is_real(value)) {
    const ExprId cells = real_temporary();
    steps.push_back(stash_real(cells, value));
    return load_real(cells);
  }
  const ExprId cell = temporary();
  steps.push_back(stash(cell, value));
  return load(cell);
}

ExprId Code::reusable(ExprId value, std::vector<ExprId>& steps) {
  constexpr std::uint32_t cheap = 8;
  return !has(value, Traits::effect | Traits::scratch) && traits_[value].size <= cheap ? value : frozen(value, steps);
}

ExprId Code::discard(ExprId id) {
  if (is_real(id)) return assignments_in(id);
  if (is_inert(id)) return nothing();
  if (!has(id, Traits::effect) && has(id, Traits::unsupported)) {
    Holders holders = 0;
    for (const StatelessWrite& write : stateless_writes_in(id)) holders |= write.holders;
    return holders == 0 ? nothing() : dropped({holders, obstacle_in(id)});
  }
  if (network_[id].op != Op::sequence) return id;
  std::vector<ExprId> steps = network_[id].operands;
  if (!is_inert(steps.back())) return id;
  steps.pop_back();
  return sequence(steps);
}

ExprId Code::assignments_in(ExprId id) {
  if (id == no_expr || !has(id, Traits::effect | Traits::writes_stateless)) return nothing();
  if (network_[id].op < Op::real_of_halves) return discard(id);
  std::vector<ExprId> steps = network_[id].operands;
  for (ExprId& step : steps) step = assignments_in(step);
  return sequence(steps);
}

ExprId Code::with_operand(ExprId id, std::size_t index, ExprId operand) {
  Expr expr = network_[id];
  expr.operands[index] = operand;
  const std::vector<ExprId>& parts = expr.operands;
  if (is_binary(expr.op)) return binary(expr.op, parts[0], parts[1], expr.place);
  if (expr.op == Op::negate) return negate(parts[0], expr.place);
  if (expr.op == Op::load) return load(parts[0]);
  if (expr.op == Op::element) return element(parts[0], parts[1], expr.value, expr.count, expr.stride, expr.place);
  return add(std::move(expr), traits_[id].flags & ~unsigned{Traits::timed | Traits::unsupported});
}

void Code::truncate(std::size_t nodes, std::size_t cells) {
  for (std::size_t id = nodes; id < traits_.size(); ++id) operands_ -= network_.expressions[id].operands.size();
  network_.expressions.resize(nodes);
  network_.cells.resize(cells);
  while (!network_.arrays.empty() && network_.arrays.back().first >= cells) network_.arrays.pop_back();
  traits_.resize(nodes);
  constants_.clear();
  loads_.clear();
  std::erase_if(atoms_, [&](const auto& entry) { return entry.first >= nodes; });
  std::erase_if(stateless_writes_, [&](const auto& entry) { return entry.first >= nodes; });
  std::erase_if(unknown_cells_, [&](const auto& entry) { return entry.first >= cells; });
}

}  // namespace lazyta::frontend
