#include "semantics/steps/symmetry/lockstep.hpp"

#include <algorithm>

#include "frontend/network/arithmetic.hpp"
#include "semantics/steps/step.hpp"

namespace lazyta::semantics {

using frontend::no_expr;
using frontend::Op;

Lockstep::Lockstep(const frontend::Network& network, const Permutation& permutation, std::uint64_t& budget,
                   StopFlag stop)
    : network_(network),
      permutation_(permutation),
      budget_(budget),
      stop_(stop),
      images_(permutation.cells(network)),
      value_maps_(network.cells.size(), &same()) {
  for (std::size_t variable = 0; variable < network.variables.size(); ++variable)
    value_maps_[network.variables[variable].cell] = &permutation.values_of(variable);
  spend(network.cells.size() / 8);
}

void Lockstep::restart(frontend::Place place) {
  place_ = place;
  locals_.emplace();
  returned_.reset();
  log_.clear();
}

void Lockstep::compare_updates(ExprId left, ExprId right) { run(left, right, false); }
void Lockstep::compare_integers(ExprId left, ExprId right) { require(run(left, right).follows(same())); }
void Lockstep::compare_conditions(ExprId left, ExprId right) { require(run(left, right).agrees_as_condition()); }

void Lockstep::compare_clocks(ExprId left, ExprId right) {
  const Relation clocks = run(left, right);
  require(clocks.kind == Relation::Kind::listed);
  for (const auto& [clock, image] : clocks.pairs) require(std::cmp_equal(permutation_.clocks.at(clock), image));
}

std::vector<std::int32_t> Lockstep::compare_channels(ExprId left, ExprId right) {
  if (left == no_expr && right == no_expr) return {};
  const Relation channels = run(left, right);
  require(channels.kind == Relation::Kind::listed);
  std::vector<std::int32_t> named;
  for (const auto& [channel, image] : channels.pairs) {
    require(std::cmp_equal(permutation_.channels.at(channel), image));
    named.push_back(channel);
  }
  return named;
}

void Lockstep::compare(const frontend::ClockComparison& left, const frontend::ClockComparison& right) {
  require(left.relation == right.relation);
  compare_clocks(left.left, right.left);
  compare_clocks(left.right, right.right);
  const Relation bound = run(left.bound, right.bound);
  require(bound.follows(same()));
  may_fault_if(bound.range.max > max_clock_constant ||
               (left.right != no_expr && bound.range.min < -max_clock_constant));
}

void Lockstep::compare(const frontend::Conjunction& left, const frontend::Conjunction& right) {
  require(left.size() == right.size());
  const auto compare_at = [&](std::size_t first, std::size_t second) {
    if (left[first].place.length > 0) place_ = left[first].place;
    locals_.emplace();
    compare_conditions(left[first].when, right[second].when);
    compare_conditions(left[first].test, right[second].test);
    compare(left[first].comparison, right[second].comparison);
  };
  const auto signature_at = [&](std::size_t position, bool is_left) {
    return signature((is_left ? left : right)[position].test, is_left);
  };
  in_any_order({left.size(), true, compare_at, signature_at});
  locals_.emplace();
}

void Lockstep::compare(const frontend::Formula& left, const frontend::Formula& right) {
  require(left.kind == right.kind && left.parts.size() == right.parts.size());
  locals_.emplace();
  compare_conditions(left.test, right.test);
  compare(left.comparison, right.comparison);
  const auto compare_at = [&](std::size_t first, std::size_t second) {
    compare(left.parts[first], right.parts[second]);
  };
  const auto signature_at = [&](std::size_t position, bool is_left) {
    return signature((is_left ? left : right).parts[position], is_left);
  };
  in_any_order({left.parts.size(), true, compare_at, signature_at});
  locals_.emplace();
}

/// Code that no path reaches has no value, which is the empty list.
Relation Lockstep::run(ExprId left, ExprId right, bool is_used) {
  require((left == no_expr) == (right == no_expr));
  if (left == no_expr || !locals_) return Relation::listed({});
  spend(1);
  const Expr& first = network_[left];
  const Expr& second = network_[right];
  if (first.op == Op::constant && second.op == Op::constant) return Relation::listed({{first.value, second.value}});

  // A shared node, such as a load, has no place of its own.
  const frontend::Place outer = first.place.length > 0 ? std::exchange(place_, first.place) : place_;
  require(first.op == second.op && first.count == second.count && first.stride == second.stride);
  Relation result = run_operation(first, second, is_used);
  if (is_used && result.kind == Relation::Kind::unrelated) throw Asymmetry{place_};
  place_ = outer;
  return result;
}

Relation Lockstep::run_operation(const Expr& left, const Expr& right, bool is_used) {
  const auto operand = [&](std::size_t position) { return run(left.operands[position], right.operands[position]); };
  Relation zero = Relation::listed({{0, 0}});
  Relation truth = Relation::mapped(same(), Range::between(0, 1));
  const auto ends_in_constant = [&](const Expr& sum) { return network_[sum.operands[1]].op == Op::constant; };
  if (left.op == Op::logical_and || left.op == Op::logical_or || left.op == Op::sequence ||
      (left.op == Op::add && !(ends_in_constant(left) && ends_in_constant(right))))
    return run_in_any_order(left, right, is_used);

  switch (left.op) {
    case Op::load: return load(operand(0), 0);
    case Op::negate: return run_arithmetic(Op::subtract, zero, operand(0));
    case Op::logical_not: return run_arithmetic(Op::equal, zero, operand(0));
    case Op::conditional: return run_conditional(left, right, is_used);
    case Op::assign: return run_assignment(left, right, is_used);
    case Op::loop: run_loop(left, right); return zero;
    case Op::call: run_call(left, right); return zero;
    case Op::leave:
      log_.push_back({Access::Kind::leave});
      join(returned_, std::exchange(locals_, std::nullopt));
      return zero;
    case Op::invalid:
    case Op::unsupported:
      may_fault_if(true);
      locals_.reset();
      return Relation::listed({});
    default: break;
  }

  require(left.value == right.value && left.operands.size() == right.operands.size());
  if (left.op >= Op::real_of_halves) {
    for (std::size_t position = 0; position < left.operands.size(); ++position)
      require(operand(position).follows(same()));
    may_fault_if(left.op == Op::integer_of_real);
    return left.op == Op::real_comparison ? truth : Relation::mapped(same(), Range::any_integer());
  }
  const Relation first = operand(0);
  Relation second = operand(1);
  switch (left.op) {
    case Op::element: return run_element(left, first, second);
    case Op::assign_clock:
      require(first.kind == Relation::Kind::listed && second.follows(same()));
      may_fault_if(second.range.min < 0 || second.range.max > max_clock_constant);
      for (const auto& [clock, image] : first.pairs) {
        require(std::cmp_equal(permutation_.clocks.at(clock), image));
        log_.push_back({second.range.single() ? Access::Kind::set : Access::Kind::write,
                        network_.clocks[clock - 1].cell, static_cast<std::int32_t>(second.range.min)});
      }
      return second;
    case Op::copy:
      for (std::int32_t offset = 0; offset < left.count; ++offset) store(first, offset, load(second, offset));
      return zero;
    case Op::same:
      for (std::int32_t offset = 0; offset < left.count; ++offset)
        require(run_arithmetic(Op::equal, load(first, offset), load(second, offset)).agrees_as_condition());
      return truth;
    default: return run_arithmetic(left.op, first, second);
  }
}

Relation Lockstep::run_arithmetic(Op op, const Relation& first, const Relation& second) {
  const bool are_listed = first.kind == Relation::Kind::listed && second.kind == Relation::Kind::listed;
  const bool is_short = are_listed && std::min(first.pairs.size(), second.pairs.size()) <= 1;
  if (restricts_operand(op)) may_fault_if(may_be_invalid({.op = op}, second.range));
  if (!is_short) {
    // Equal operands give equal results, and a bijection keeps equality.
    const bool is_equality = op == Op::equal || op == Op::not_equal;
    for (const ValueMap& map :
         std::span(permutation_.value_maps).first(is_equality ? permutation_.value_maps.size() : 1)) {
      if (first.follows(map) && second.follows(map))
        return Relation::mapped(same(), apply(op, first.range, second.range));
    }
  }

  const Relation lefts = first.enumerated();
  const Relation rights = second.enumerated();
  require(lefts.kind == Relation::Kind::listed && rights.kind == Relation::Kind::listed);
  spend(lefts.pairs.size() * rights.pairs.size());
  std::vector<Relation::Pair> results;
  for (const auto& [a, a_image] : lefts.pairs) {
    for (const auto& [b, b_image] : rights.pairs) {
      const std::optional<std::int32_t> result = frontend::apply(op, a, b);
      const std::optional<std::int32_t> image = frontend::apply(op, a_image, b_image);
      require(result.has_value() == image.has_value() && (!frontend::is_comparison(op) || result == image));
      if (result) results.emplace_back(*result, *image);
    }
  }
  return Relation::listed(std::move(results));
}

Relation Lockstep::run_element(const Expr& element, const Relation& bases, const Relation& indices) {
  const std::int64_t first = element.value;
  const std::int64_t last = first + element.count - 1;
  may_fault_if(may_be_invalid(element, indices.range));
  std::vector<Relation::Pair> valid = indices.pairs;
  if (indices.kind == Relation::Kind::mapped) {
    require(indices.map->keeps(first, last));
    indices.range.within(first, last).for_each([&](std::int32_t index) {
      valid.emplace_back(index, (*indices.map)(index));
    });
  }
  require(bases.kind == Relation::Kind::listed);
  spend(bases.pairs.size() * valid.size());

  std::vector<Relation::Pair> addresses;
  for (const auto& [index, image] : valid) {
    const bool is_valid = first <= index && index <= last;
    require(is_valid == (first <= image && image <= last));
    if (!is_valid) continue;
    for (const auto& [base, base_image] : bases.pairs)
      addresses.emplace_back(base + (index - first) * element.stride, base_image + (image - first) * element.stride);
  }
  return Relation::listed(std::move(addresses));
}

Relation Lockstep::run_conditional(const Expr& left, const Expr& right, bool is_used) {
  const Relation test = run(left.operands[0], right.operands[0]);
  require(test.agrees_as_condition());
  const auto branch = [&](std::size_t position) {
    return run(left.operands[position], right.operands[position], is_used);
  };
  if (test.range == Range::only(0)) return branch(2);
  if (test.range.within(0, 0).empty()) return branch(1);
  Locals other = locals_;
  const Relation then = branch(1);
  std::swap(locals_, other);
  const Relation otherwise = branch(2);
  join(locals_, other);
  return then.joined(otherwise);
}

Relation Lockstep::run_assignment(const Expr& left, const Expr& right, bool is_used) {
  // `n = n + e` or `n = n - e`, with one cell for n.
  const auto accumulates = [&](const Expr& assignment) {
    const Expr& sum = network_[assignment.operands[1]];
    return (sum.op == Op::add || sum.op == Op::subtract) && network_[assignment.operands[0]].op == Op::constant &&
           network_[sum.operands[0]].op == Op::load && network_[sum.operands[0]].operands[0] == assignment.operands[0];
  };
  const Relation addresses = run(left.operands[0], right.operands[0]);
  const Expr& sum = network_[left.operands[1]];
  const Expr& image = network_[right.operands[1]];
  if (is_used || !locals_ || !accumulates(left) || !accumulates(right) || sum.op != image.op) {
    Relation value = run(left.operands[1], right.operands[1]);
    store(addresses, 0, value);
    return value;
  }

  const std::size_t entry = log_.size();
  const Relation before = load(addresses, 0, Access::Kind::increase);
  const Relation term = run(sum.operands[1], image.operands[1]);
  const frontend::Cell& cell = network_.cells[addresses.pairs[0].first];
  const bool wraps = cell.min == INT32_MIN && cell.max == INT32_MAX;
  const bool is_monotone = wraps || term.range.min >= 0 || term.range.max <= 0;
  if (!is_monotone) log_[entry].kind = Access::Kind::read;
  if (is_monotone && !wraps && (term.range.min >= 0) != (sum.op == Op::add)) log_[entry].kind = Access::Kind::decrease;
  store(addresses, 0, run_arithmetic(sum.op, before, term), !is_monotone);
  return {};
}

void Lockstep::run_call(const Expr& left, const Expr& right) {
  Locals of_caller = std::exchange(returned_, std::nullopt);
  const std::size_t start = log_.size();
  run(network_.functions[left.value].body, network_.functions[right.value].body, false);
  join(locals_, std::exchange(returned_, std::move(of_caller)));
  // A return ends only the callee. Its entry becomes a read of a cell that is never assigned, so that positions last.
  for (Access& access : std::span(log_).subspan(start)) {
    if (access.kind == Access::Kind::leave) access = {Access::Kind::read, Access::no_cell};
  }
}

/// The relations at the loop's head are widened until a round keeps them.
void Lockstep::run_loop(const Expr& left, const Expr& right) {
  if (run_rounds(left, right)) return;
  may_fault_if(true);
  for (;;) {
    const Locals head = locals_;
    compare_conditions(left.operands[0], right.operands[0]);
    Locals exit = locals_;
    run(left.operands[1], right.operands[1], false);
    join(locals_, head);
    for (auto& [cell, local] : *locals_) {
      if (local.relation == head->at(cell).relation) continue;
      const frontend::Cell& declared = network_.cells[cell];
      local.relation = local.relation.widened(permutation_.value_maps, Range::between(declared.min, declared.max));
    }
    if (locals_ == head) {
      locals_ = std::move(exit);
      return;
    }
  }
}

Relation Lockstep::load(const Relation& addresses, std::int32_t offset, Access::Kind kind) {
  require(addresses.kind == Relation::Kind::listed);
  if (!locals_) return Relation::listed({});
  spend(addresses.pairs.size());
  std::vector<Relation::Pair> constants;
  Relation value = Relation::listed({});
  for (const auto& pair : addresses.pairs) {
    const Address left = pair.first + offset;
    const Address right = pair.second + offset;
    const frontend::Cell& cell = network_.cells.at(left);
    if (cell.is_local()) {
      const auto local = locals_->find(left);
      require(local != locals_->end() && local->second.partner == right);
      log_.push_back({kind, left, 0, local->second.assigned_at});
      value = value.joined(local->second.relation);
    } else if (cell.is_variable() || cell.role == frontend::Cell::Role::location) {
      require(images_[left] == right);
      log_.push_back({kind, left});
      value = value.joined(Relation::mapped(*value_maps_[left], Range::between(cell.min, cell.max)));
    } else {
      require(network_.cells.at(right).role == cell.role);
      constants.emplace_back(cell.initial, network_.cells[right].initial);
    }
  }
  return constants.empty() ? value : value.joined(Relation::listed(std::move(constants)));
}

void Lockstep::store(const Relation& addresses, std::int32_t offset, const Relation& value, bool is_logged) {
  require(addresses.kind == Relation::Kind::listed && value.kind != Relation::Kind::unrelated);
  spend(addresses.pairs.size());
  for (const auto& pair : addresses.pairs) {
    if (!locals_) return;
    const Address left = pair.first + offset;
    const Address right = pair.second + offset;
    const frontend::Cell& cell = network_.cells.at(left);
    const frontend::Cell& image = network_.cells.at(right);
    require(cell.is_local() == image.is_local() && cell.min == image.min && cell.max == image.max);
    const auto fits = [&](std::int64_t number) { return cell.min <= number && number <= cell.max; };
    require(value.map == nullptr || value.map->keeps(cell.min, cell.max));
    for (const auto& [number, number_image] : value.pairs) require(fits(number) == fits(number_image));
    may_fault_if(!value.range.empty() && !(fits(value.range.min) && fits(value.range.max)));
    if (is_logged) {
      log_.push_back({value.range.single() ? Access::Kind::set : Access::Kind::write, left,
                      static_cast<std::int32_t>(value.range.min)});
    }

    if (!cell.is_local()) {
      require(images_[left] == right && value.follows(*value_maps_[left]));
      continue;
    }
    const auto known = locals_->find(left);
    const std::optional<Local> before = known == locals_->end() ? std::nullopt : std::optional(known->second);
    set_local(left, right, value);
    Local& local = locals_->at(left);
    if (value.kind == Relation::Kind::mapped) local.relation.range = value.range.within(cell.min, cell.max);
    if (addresses.pairs.size() > 1) {
      if (!before || before->partner != right) {
        locals_->erase(left);
        continue;
      }
      local.relation = local.relation.joined(before->relation);
    }
    if (before && (addresses.pairs.size() > 1 || !is_logged)) local.assigned_at = before->assigned_at;
  }
}

void Lockstep::set_local(Address left, Address right, const Relation& value) {
  spend(locals_->size() / 8);
  std::erase_if(*locals_, [&](const auto& entry) { return entry.second.partner == right; });
  (*locals_)[left] = {right, value, log_.size()};
}

void Lockstep::join(Locals& locals, const Locals& other) {
  if (!locals) locals = other;
  if (!other) return;
  for (auto entry = locals->begin(); entry != locals->end();) {
    Local& local = entry->second;
    const auto found = other->find(entry->first);
    if (found == other->end() || found->second.partner != local.partner) {
      entry = locals->erase(entry);
      continue;
    }
    if (local.relation != found->second.relation) local.relation = local.relation.joined(found->second.relation);
    local.assigned_at = std::min(local.assigned_at, found->second.assigned_at);
    ++entry;
  }
}

}  // namespace lazyta::semantics
