#include "semantics/steps/plain_state.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "semantics/steps/rules/drift.hpp"
#include "semantics/steps/rules/firing.hpp"
#include "semantics/steps/rules/formulas.hpp"
#include "semantics/steps/rules/synchronisation.hpp"

namespace lazyta::semantics {

std::span<const PlainState::Edge> PlainState::Location::receivers_on(std::int32_t channel) const {
  const auto found = receivers.find(channel);
  return found == receivers.end() ? std::span<const Edge>() : found->second;
}

PlainState::PlainState(const frontend::Network& network, Differences differences, std::uint64_t most_steps)
    : StateRules(network),
      network_(network),
      differences_(std::move(differences)),
      listeners_(network.channels.size()),
      is_hidden_(network.cells.size()),
      evaluator_(network, most_steps),
      sides_(differences_.first_sides(network)) {
  for (std::uint32_t process = 0; process < network.processes.size(); ++process) add_process(process);
  for (const frontend::Channel& channel : network.channels) has_priorities_ |= channel.priority != 0;
  for (const frontend::Named& variable : network.variables) cells_.push_back(variable.cell);
  packed_.resize(cells_.size() + sides_.size());
  write_target(packed_);
  initial_ = packed_;
  note_locations();
}

void PlainState::hide(Hiding hiding) {
  hiding_ = std::move(hiding);
  is_hidden_.assign(is_hidden_.size(), false);
  enter(initial_);
}

void PlainState::find_hidden(std::span<const Word> packed) {
  for (const frontend::Address cell : hiding_.optional) is_hidden_[cell] = true;
  for (std::size_t process = 0; process < hiding_.live.size(); ++process) {
    for (const frontend::Address cell : hiding_.live[process][packed[process]]) is_hidden_[cell] = false;
  }
}

void PlainState::normalise(std::span<Word> packed) {
  find_hidden(packed);
  for (std::size_t word = process_count(); word < cells_.size(); ++word) {
    if (is_hidden_[cells_[word]]) packed[word] = static_cast<Word>(network_.cells[cells_[word]].initial);
  }
}

void PlainState::add_process(std::uint32_t index) {
  const frontend::Process& process = network_.processes[index];
  cells_.push_back(process.location_cell);
  move(index, network_.template_of(process).initial);
  has_priorities_ |= process.priority != network_.processes[0].priority;

  std::vector<Location>& locations = locations_.emplace_back();
  for (const frontend::Location& source : process.locations) {
    const frontend::Template::Location& drawn = network_.template_of(process).locations[locations.size()];
    const auto fixed = [&](const frontend::Conjunct& conjunct) { return is_constant_upper_bound(conjunct); };
    locations.push_back({.committed = drawn.committed,
                         .freezes_time = drawn.committed || drawn.urgent,
                         .fixed_invariant = std::ranges::all_of(source.invariant, fixed),
                         .invariant = source.invariant});
    for (const frontend::Rate& rate : source.rates) {
      if (constant(rate.rate) != 1) locations.back().rates.push_back({rate, network_[rate.rate].place});
    }
  }

  for (std::uint32_t number = 0; number < process.edges.size(); ++number) {
    const frontend::Edge& source = process.edges[number];
    Location& location = locations[source.source];
    if (source.sync == frontend::Sync::none) {
      location.internal.push_back(edge({index, number}));
    } else if (source.sync == frontend::Sync::send) {
      // The channels of an array are all urgent, or none is.
      const std::optional<std::int32_t> channel = at_first_indices(source.channel);
      if (!channel || network_.channels[*channel].urgent) location.urgent_senders.push_back(location.senders.size());
      location.senders.push_back(edge({index, number}));
    } else if (const std::optional<std::int32_t> channel = constant(source.channel)) {
      std::vector<std::uint32_t>& listeners = listeners_[*channel];
      if (listeners.empty() || listeners.back() != index) listeners.push_back(index);
      location.receivers[*channel].push_back(edge({index, number}));
    } else {
      location.computed_receivers.push_back(edge({index, number}));
    }
  }
}

PlainState::Edge PlainState::edge(EdgeRef ref) const {
  const frontend::Edge& source = network_.processes[ref.process].edges[ref.edge];
  return {ref, source.target, source.guard, source.channel, {source.update}};
}

std::optional<std::int32_t> PlainState::constant(frontend::ExprId expression) const {
  const frontend::Expr& node = network_[expression];
  return node.op == frontend::Op::constant ? std::optional(node.value) : std::nullopt;
}

bool PlainState::is_constant_upper_bound(const frontend::Conjunct& conjunct) const {
  const frontend::ClockComparison& comparison = conjunct.comparison;
  if (conjunct.when != frontend::no_expr || conjunct.test != frontend::no_expr) return false;
  if (comparison.right != frontend::no_expr || !constant(comparison.left)) return false;
  const Atom atom{.relation = relation_of(comparison), .constant = constant(comparison.bound).value_or(-1)};
  return atom.upper() && !atom.trivial() && atom.constant <= max_clock_constant;
}

/// The channel, or the address of one, that an expression gives where each index is the first. Absent if its form does
/// not tell.
std::optional<std::int32_t> PlainState::at_first_indices(frontend::ExprId expression) const {
  using frontend::Op;
  const frontend::Expr& node = network_[expression];
  if (node.op != Op::load && node.op != Op::element && node.op != Op::add) return constant(expression);
  const std::optional<std::int32_t> base = at_first_indices(node.operands[0]);
  if (!base || node.op == Op::element) return base;
  if (node.op == Op::add) {
    const std::optional<std::int32_t> field = constant(node.operands[1]);
    return field ? std::optional(*base + *field) : std::nullopt;
  }
  const frontend::Cell& cell = network_.cells[*base];
  return cell.role == frontend::Cell::Role::channel ? std::optional(cell.initial) : std::nullopt;
}

void PlainState::enter(std::span<const Word> packed) {
  assert(packed.size() == packed_.size());
  std::ranges::copy(packed, packed_.begin());
  normalise(packed_);
  undo();
  note_locations();
  forget_invariant();
}

void PlainState::note_locations() {
  for (std::uint32_t process = 0; process < process_count(); ++process)
    set_traits(process, traits_of(location(process)));
}

void PlainState::enter(std::span<const std::uint32_t> locations, std::span<const std::int32_t> variables) {
  std::vector<Word> packed(locations.begin(), locations.end());
  packed.insert(packed.end(), variables.begin(), variables.end());
  enter(packed);
}

void PlainState::undo() {
  find_hidden(packed_);
  auto word = packed_.begin();
  for (const frontend::Address cell : cells_) {
    evaluator_.memory[cell] = {Range::only(static_cast<std::int32_t>(*word++))};
    if (is_hidden_[cell]) evaluator_.forget(cell);
  }
  for (std::int32_t& side : sides_) side = static_cast<std::int32_t>(*word++);
  assignments_.clear();
}

void PlainState::write_target(std::span<Word> packed) {
  assert(packed.size() == packed_.size());
  for (std::uint32_t process = 0; process < process_count(); ++process) packed[process] = location_index(process);
  find_hidden(packed);
  auto word = packed.begin();
  for (const frontend::Address cell : cells_) {
    if (!is_hidden_[cell] && !is_known(cell)) throw Undetermined("the value of " + network_.cells[cell].name);
    *word++ = static_cast<Word>(is_hidden_[cell] ? network_.cells[cell].initial : value(cell));
  }
  for (const std::int32_t side : sides_) *word++ = static_cast<Word>(side);
}

std::int32_t PlainState::evaluate(frontend::ExprId expression) {
  if (expression == frontend::no_expr) return 1;
  const Range value = evaluator_.evaluate(expression).range;
  if (!value.single()) throw Undetermined("a condition, a channel or a clock's bound");
  return static_cast<std::int32_t>(value.min);
}

void PlainState::evaluate(Update update) {
  if (update.code == frontend::no_expr) return;
  try {
    evaluator_.evaluate(update.code);
  } catch (const Fault&) {
    record_assignments(network_[update.code].place);  // A value that is too large is the earlier fault.
    throw;
  }
  record_assignments(network_[update.code].place);
}

/// A clock keeps the place of its first assignment, and the value of its last.
void PlainState::record_assignments(frontend::Place place) {
  for (const auto& [clock, assigned] : evaluator_.clock_assignments) {
    check_size(assigned, false, place);
    const auto earlier = std::ranges::find(assignments_, clock, &Assignment::clock);
    (earlier != assignments_.end() ? *earlier : assignments_.emplace_back()) = {clock, assigned};
  }
}

const Assignment* PlainState::assignment_of(ClockId clock) const {
  const auto found = std::ranges::find(assignments_, clock, &Assignment::clock);
  return found == assignments_.end() ? nullptr : &*found;
}

bool PlainState::collect(std::span<const frontend::Conjunct> conjunction, std::vector<Atom>& atoms) {
  const std::size_t first = atoms.size();
  for (const frontend::Conjunct& conjunct : conjunction) {
    if (evaluate(conjunct.when) == 0) continue;
    const bool possible = conjunct.test != frontend::no_expr
                              ? evaluate(conjunct.test) != 0
                              : compare(conjunct.comparison, conjunct.written,
                                        network_.written_constraints[conjunct.written].place, atoms);
    if (!possible) return false;
  }
  keep_tightest(atoms, first);
  return true;
}

bool PlainState::collect(const frontend::ClockComparison& comparison, std::vector<Atom>& atoms) {
  return compare(comparison, Atom::unwritten, network_[comparison.bound].place, atoms);
}

bool PlainState::compare(const frontend::ClockComparison& comparison, std::uint32_t origin, frontend::Place place,
                         std::vector<Atom>& atoms) {
  const ClockId left = evaluate(comparison.left);
  const ClockId right = comparison.right == frontend::no_expr ? 0 : evaluate(comparison.right);
  const std::int32_t bound = evaluate(comparison.bound);
  check_size(bound, right != 0, place);
  return add_comparison({left, relation_of(comparison), bound, origin}, right, place, atoms);
}

template class StateRules<PlainState>;
template class BasicSuccessors<PlainState>;
template class BasicTerms<PlainState>;
template bool holds(PlainProperty property, PlainState& state);

}  // namespace lazyta::semantics
