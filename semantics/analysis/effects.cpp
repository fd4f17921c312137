#include "semantics/analysis/effects.hpp"

#include <map>

#include "semantics/analysis/traversal.hpp"

namespace lazyta::semantics {
namespace {

template <class T>
void keep_common(std::set<T>& kept, const std::set<T>& other) {
  std::erase_if(kept, [&](const T& item) { return !other.contains(item); });
}

}  // namespace

struct Effects::Walk {
  Effect effect;
  bool may_have_left = false;  ///< After a possible `return`, no write is certain.
};

Effects::Effects(const frontend::Network& network, const Ranges& ranges, StopFlag stop)
    : network_(network), ranges_(ranges), stop_(stop) {
  for (const frontend::Named& variable : network.variables) {
    if (network.cells[variable.cell].role == frontend::Cell::Role::meta) metas_.insert(variable.cell);
  }
  for (const frontend::Function& function : network.functions) functions_.push_back(of(function.body));
}

Effect Effects::of(frontend::ExprId expression) const {
  Walk state;
  if (expression != frontend::no_expr) walk(expression, state);
  return std::move(state.effect);
}

void Effects::read(frontend::ExprId address, std::int32_t count, Walk& state) const {
  const Range starts = ranges_.addresses(address);
  if (starts.empty()) return;
  for (auto meta = metas_.lower_bound(starts.min); meta != metas_.end() && *meta < starts.max + count; ++meta) {
    if (!state.effect.written_metas.contains(*meta)) state.effect.exposed_metas.insert(*meta);
  }
}

void Effects::write(frontend::ExprId address, std::int32_t count, Walk& state) const {
  const Range starts = ranges_.addresses(address);
  if (!starts.single() || state.may_have_left) return;
  state.effect.written_metas.insert(metas_.lower_bound(starts.min), metas_.lower_bound(starts.min + count));
}

void Effects::walk(frontend::ExprId id, Walk& state) const {
  using frontend::Op;
  const frontend::Expr& expression = network_[id];
  const auto& operands = expression.operands;
  Effect& effect = state.effect;
  stop_.check();

  // The first operand always runs. Of the others, a conditional runs one, and these three may run none.
  const bool optional =
      expression.op == Op::logical_and || expression.op == Op::logical_or || expression.op == Op::loop;
  if ((optional || expression.op == Op::conditional) && !operands.empty()) {
    walk(operands[0], state);
    Walk other = state;
    for (std::size_t i = 1; i < operands.size(); ++i) walk(operands[i], optional || i == 1 ? other : state);
    keep_common(effect.assigned_clocks, other.effect.assigned_clocks);
    keep_common(effect.written_metas, other.effect.written_metas);
    effect.exposed_metas.merge(other.effect.exposed_metas);
    state.may_have_left |= other.may_have_left;
    return;
  }

  for (const frontend::ExprId operand : operands) walk(operand, state);
  switch (expression.op) {
    case Op::load: read(operands[0], 1, state); break;
    case Op::assign: write(operands[0], 1, state); break;
    case Op::same:
      read(operands[0], expression.count, state);
      read(operands[1], expression.count, state);
      break;
    case Op::copy:
      read(operands[1], expression.count, state);
      write(operands[0], expression.count, state);
      break;
    case Op::assign_clock:
      if (const Range clocks = ranges_.clocks(operands[0]); clocks.single() && !state.may_have_left) {
        effect.assigned_clocks.insert(clocks.min);
      }
      break;
    case Op::call: {
      const Effect& callee = functions_[expression.value];
      for (const frontend::Address meta : callee.exposed_metas) {
        if (!effect.written_metas.contains(meta)) effect.exposed_metas.insert(meta);
      }
      if (state.may_have_left) break;
      effect.written_metas.insert(callee.written_metas.begin(), callee.written_metas.end());
      effect.assigned_clocks.insert(callee.assigned_clocks.begin(), callee.assigned_clocks.end());
      break;
    }
    case Op::leave: state.may_have_left = true; break;
    default: break;
  }
}

std::set<frontend::Address> Effects::lasting_metas() const {
  std::set<frontend::Address> lasting;
  if (metas_.empty()) return lasting;
  const auto observe = [&](std::initializer_list<frontend::ExprId> expressions) {
    for (const frontend::ExprId expression : expressions) lasting.merge(of(expression).exposed_metas);
  };
  const auto observe_all = [&](const frontend::Conjunction& conjunction) {
    for (const frontend::Conjunct& part : conjunction)
      observe({part.when, part.test, part.comparison.left, part.comparison.right, part.comparison.bound});
  };
  const auto channels = [&](const frontend::Edge& edge) {
    return ranges_.of(edge.channel).within(0, std::ssize(network_.channels) - 1);
  };

  observe({network_.before_update, network_.after_update});
  for (const frontend::Query& query : network_.queries)
    for_each_expression(query, [&](frontend::ExprId id) { observe({id}); });

  std::map<std::int64_t, std::set<frontend::Address>> sent;  // What every sender on a channel writes.
  for (const frontend::Process& process : network_.processes) {
    for (const frontend::Location& location : process.locations) {
      observe_all(location.invariant);
      for (const frontend::Rate& rate : location.rates) observe({rate.when, rate.clock, rate.rate});
    }
    for (const frontend::Edge& edge : process.edges) {
      observe_all(edge.guard);
      observe({edge.channel});
      if (edge.sync != frontend::Sync::receive) observe({edge.update});
      if (edge.sync != frontend::Sync::send) continue;
      const std::set<frontend::Address> written = of(edge.update).written_metas;
      channels(edge).for_each(
          [&](std::int64_t channel) { keep_common(sent.try_emplace(channel, written).first->second, written); });
    }
  }
  for (const frontend::Process& process : network_.processes) {
    for (const frontend::Edge& edge : process.edges) {
      if (edge.sync != frontend::Sync::receive) continue;
      for (const frontend::Address meta : of(edge.update).exposed_metas) {
        channels(edge).for_each([&](std::int64_t channel) {
          if (const auto senders = sent.find(channel); senders != sent.end() && !senders->second.contains(meta))
            lasting.insert(meta);
        });
      }
    }
  }
  return lasting;
}

}  // namespace lazyta::semantics
