#include "semantics/analysis/idle_metas.hpp"

#include <algorithm>

#include "semantics/analysis/traversal.hpp"

namespace lazyta::semantics {

using frontend::Address;
using frontend::Cell;
using frontend::Expr;
using frontend::ExprId;
using frontend::no_expr;
using frontend::Op;

namespace {

/// A sequence takes only integers, so each double gives way to the integers that it is computed from.
std::vector<ExprId> without_doubles(const frontend::Network& network, const std::vector<ExprId>& operands) {
  std::vector<ExprId> integers;
  for (const ExprId id : operands) {
    const Op op = network[id].op;
    const bool is_double = op == Op::real_of_halves || op == Op::real_of_integer || op == Op::real_function;
    std::ranges::copy(is_double ? without_doubles(network, network[id].operands) : std::vector{id},
                      std::back_inserter(integers));
  }
  return integers;
}

}  // namespace

IdleMetas::IdleMetas(const frontend::Network& network, StopFlag stop) : network_(network), stop_(stop) {
  const auto is_meta = [&](const frontend::Named& named) { return network.cells[named.cell].role == Cell::Role::meta; };
  if (std::ranges::none_of(network.variables, is_meta)) return;
  extents_.emplace(network);
  sources_.resize(function_vertex(network.functions.size()));
  dependents_.resize(sources_.size());
  behaviour_ = add_vertex();

  for (ExprId id = 0; id < network.expressions.size(); ++id) add_value(id);
  for (std::size_t index = 0; index < network.functions.size(); ++index)
    add_effects(network.functions[index].body, function_vertex(index), function_vertex(index));
  add_behaviour();
}

IdleMetas::Vertex IdleMetas::add_vertex(std::initializer_list<Vertex> sources) {
  const auto vertex = static_cast<Vertex>(sources_.size());
  sources_.emplace_back();
  dependents_.emplace_back();
  for (const Vertex source : sources) depend(vertex, source);
  return vertex;
}

void IdleMetas::depend(Vertex dependent, Vertex source) {
  stop_.check();
  sources_[dependent].push_back(source);
  dependents_[source].push_back(dependent);
}

void IdleMetas::add_value(ExprId id) {
  const Expr& expression = network_[id];
  const auto& operands = expression.operands;
  const bool acts = (expression.op >= Op::assign && expression.op <= Op::copy) ||
                    (expression.op >= Op::call && expression.op <= Op::unsupported);
  has_effect_.push_back(acts || std::ranges::any_of(operands, [&](ExprId part) -> bool { return has_effect_[part]; }));

  for (std::size_t index = 0; index < operands.size(); ++index) {
    const bool gives_value = expression.op != Op::sequence || index + 1 == operands.size();
    if (gives_value && expression.op != Op::loop) depend(id, operands[index]);
  }
  if (expression.op == Op::load) add_read(id, extents_->of(operands[0]));
  if (expression.op == Op::same) add_read(id, extents_->of(operands[0], expression.count));
  if (expression.op == Op::same || expression.op == Op::copy) add_read(id, extents_->of(operands[1], expression.count));
}

/// All accesses to one interval of cells go through one vertex, so that an array is walked once.
void IdleMetas::add_read(Vertex reader, const CellSet& cells) {
  for (const CellSet::Interval& interval : cells.intervals()) {
    const auto [entry, fresh] = reads_.try_emplace(interval);
    if (fresh) entry->second = add_vertex();
    for (Address cell = interval.first; fresh && cell <= interval.last; ++cell) {
      const Cell& declared = network_.cells[cell];
      if (declared.assignable() && declared.role != Cell::Role::variable) depend(entry->second, cell_vertex(cell));
    }
    depend(reader, entry->second);
  }
}

void IdleMetas::add_write(const CellSet& cells, std::initializer_list<Vertex> sources) {
  for (const CellSet::Interval& interval : cells.intervals()) {
    const auto [entry, fresh] = writes_.try_emplace(interval);
    if (fresh) entry->second = add_vertex();
    for (Address cell = interval.first; fresh && cell <= interval.last; ++cell)
      depend(network_.cells[cell].role == Cell::Role::variable ? behaviour_ : cell_vertex(cell), entry->second);
    for (const Vertex source : sources) depend(entry->second, source);
  }
}

void IdleMetas::add_effects(ExprId id, Vertex control, Vertex function) {
  if (id == no_expr || !has_effect_[id]) return;
  const Expr& expression = network_[id];
  const auto& operands = expression.operands;
  switch (expression.op) {
    case Op::assign: add_write(extents_->of(operands[0]), {id, control}); break;
    case Op::copy: add_write(extents_->of(operands[0], expression.count), {id, control}); break;
    case Op::assign_clock: depend(behaviour_, add_vertex({id, control})); break;
    case Op::invalid:
    case Op::unsupported: depend(behaviour_, control); break;
    case Op::call: depend(function_vertex(expression.value), control); break;
    case Op::leave: depend(function, control); break;
    case Op::loop: control = add_vertex({control, operands[0]}); break;
    default: break;
  }
  const bool is_junction = expression.op == Op::logical_and || expression.op == Op::logical_or;
  for (std::size_t index = 0; index < operands.size(); ++index) {
    add_effects(operands[index], control, function);
    if (is_junction || (expression.op == Op::conditional && index == 0))
      control = add_vertex({control, operands[index]});
  }
}

void IdleMetas::add_behaviour() {
  const Vertex always = add_vertex();
  const auto run = [&](std::initializer_list<ExprId> expressions) {
    for (const ExprId id : expressions) add_effects(id, always, always);
  };
  const auto observe = [&](std::initializer_list<ExprId> expressions) {
    run(expressions);
    for (const ExprId id : expressions) {
      if (id != no_expr) depend(behaviour_, id);
    }
  };
  const auto observe_all = [&](const frontend::Conjunction& conjunction) {
    for (const frontend::Conjunct& part : conjunction)
      observe({part.when, part.test, part.comparison.left, part.comparison.right, part.comparison.bound});
  };
  for (const frontend::Process& process : network_.processes) {
    for (const frontend::Location& location : process.locations) {
      observe_all(location.invariant);
      for (const frontend::Rate& rate : location.rates) observe({rate.when, rate.clock, rate.rate});
    }
    for (const frontend::Edge& edge : process.edges) {
      observe_all(edge.guard);
      observe({edge.channel});
      run({edge.update});
    }
  }
  run({network_.before_update, network_.after_update});
  for (const frontend::Query& query : network_.queries) for_each_expression(query, [&](ExprId id) { run({id}); });
}

std::vector<bool> IdleMetas::closure(const Links& links, std::vector<Vertex> starts) {
  std::vector<bool> reached(links.size());
  while (!starts.empty()) {
    const Vertex vertex = starts.back();
    starts.pop_back();
    if (!reached[vertex]) starts.insert(starts.end(), links[vertex].begin(), links[vertex].end());
    reached[vertex] = true;
  }
  return reached;
}

std::vector<Address> IdleMetas::of(const frontend::Query& query) const {
  std::vector<Address> idle;
  if (sources_.empty()) return idle;
  std::vector<Vertex> observed{behaviour_};
  for_each_expression(query, [&](ExprId id) { observed.push_back(id); });
  const std::vector<bool> steers = closure(sources_, std::move(observed));
  for (Address cell = 0; cell < network_.cells.size(); ++cell) {
    const Vertex vertex = cell_vertex(cell);
    if (network_.cells[cell].role == Cell::Role::meta && !steers[vertex] && !dependents_[vertex].empty())
      idle.push_back(cell);
  }
  return idle;
}

frontend::Network IdleMetas::without(const std::vector<Address>& idle) const {
  std::vector<Vertex> starts;
  for (const Address cell : idle) starts.push_back(cell_vertex(cell));
  const std::vector<bool> stale = closure(dependents_, std::move(starts));

  // An operation on a stale value gives way to those of its operands that are sure to run.
  frontend::Network rest = network_;
  for (ExprId id = 0; id < rest.expressions.size(); ++id) {
    Expr& expression = rest.expressions[id];
    auto& operands = expression.operands;
    const auto first_stale = std::ranges::find_if(operands, [&](ExprId operand) { return stale[operand]; });
    switch (expression.op) {
      case Op::call:
      case Op::loop:
        if (stale[expression.op == Op::call ? function_vertex(expression.value) : operands[0]]) expression = {};
        continue;
      case Op::conditional:
        if (!stale[operands[0]]) continue;
        operands.resize(1);
        break;
      case Op::logical_and:
      case Op::logical_or:
        if (first_stale != operands.end()) operands.erase(first_stale + 1, operands.end());
        continue;
      default:
        if (!stale[id]) continue;
    }
    operands = without_doubles(rest, operands);
    expression.op = Op::sequence;
  }
  return rest;
}

}  // namespace lazyta::semantics
