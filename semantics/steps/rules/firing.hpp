// From an action to its steps: the updates, the sides of the clock differences, the target's invariant, and last the
// priorities.
#pragma once

#include <algorithm>
#include <cassert>

#include "semantics/steps/successors.hpp"

namespace lazyta::semantics {

/// Updates run only once the guard is admitted, so that one which time never enables cannot fail or loop.
template <DiscreteState State>
void BasicSuccessors<State>::fire() {
  if (!admitted() || steps_.size() >= enough_) return;
  if (!wanted_.empty() && !std::ranges::equal(action_, wanted_, {}, &Edge::ref)) return;
  state_.check_stop();
  const bool has_differences = !state_.differences().all().empty();
  if (const Outcome* const known = has_differences ? nullptr : outcomes_.recall(action_)) return repeat(*known);
  try {
    state_.perform(action_);
  } catch (const Fault& fault) {
    state_.undo();
    add_fault(fault);
    return;
  }
  has_differences ? split_differences(0) : arrive();
  state_.undo();
}

template <DiscreteState State>
[[gnu::always_inline]] inline void BasicSuccessors<State>::repeat(const Outcome& outcome) {
  if (!outcome.is_possible) return;
  const std::size_t size = guard_.size();
  append(outcome.atoms);
  if (admitted()) {
    const std::span<Word> target = words_.append(state_.packed());
    for (const auto [word, kept, set] : outcome.writes) target[word] = (target[word] & kept) | set;
    add_step(outcome.assignments, target, outcome.edges);
  }
  retract(size);
}

template <DiscreteState State>
void BasicSuccessors<State>::split_differences(std::size_t index) {
  const std::span<const Difference> differences = state_.differences().all();
  for (; index < differences.size(); ++index) {
    const Difference& difference = differences[index];
    const Assignment* left = state_.assignment_of(difference.left);
    const Assignment* right = state_.assignment_of(difference.right);
    if (left == nullptr && right == nullptr) continue;
    if (left != nullptr && right != nullptr) {
      const std::uint32_t only = difference.side_of(std::int64_t{left->value} - right->value);
      state_.set_side(index, static_cast<std::int32_t>(only));
      continue;
    }
    const Nesting nesting(depth_);
    return split_sides(index, left != nullptr ? *left : *right, 0, difference.cuts.size());
  }
  arrive();
}

/// Bisects the sides from `first` to `last`, so that those which the filter refuses cost little.
template <DiscreteState State>
void BasicSuccessors<State>::split_sides(std::size_t index, const Assignment& assigned, std::uint32_t first,
                                         std::uint32_t last) {
  assert(first <= last);
  if (first == last) {
    state_.set_side(index, static_cast<std::int32_t>(first));
    return split_differences(index + 1);
  }
  const std::uint32_t middle = first + (last - first) / 2;
  const Atom under = state_.differences().all()[index].under(middle, assigned);
  if (under.constant > max_clock_constant) {
    add_fault(oversized_constant({}, under.constant));
    return;
  }
  const auto where = [&](const Atom& atom, std::uint32_t from, std::uint32_t to) {
    const std::size_t size = guard_.size();
    if (!atom.trivial()) guard_.push_back(atom);
    if (atom.trivial() ? !atom.upper() : admitted()) split_sides(index, assigned, from, to);
    retract(size);
  };
  where(under, first, middle);
  where(under.negated(), middle + 1, last);
}

template <DiscreteState State>
void BasicSuccessors<State>::arrive() {
  const std::size_t size = guard_.size();
  try {
    const bool is_possible = collect_target_invariant();
    // With differences, nothing is recalled, and so nothing is remembered.
    outcomes_.remember(action_, is_possible, Atoms(guard_).subspan(size));
    if (is_possible && admitted()) {
      const std::span<Word> target = words_.append(state_.packed());
      state_.write_target(target);
      add_step(assignments_.append(state_.assignments()), target, edges_of_action());
    }
  } catch (const Fault& fault) {
    retract(size);
    add_fault(fault);
  }
  retract(size);
}

/// Adds to the guard what the target's invariant asks of the clocks that are not assigned.
template <DiscreteState State>
bool BasicSuccessors<State>::collect_target_invariant() {
  const std::size_t start = guard_.size();
  const auto holds = [&](std::uint32_t process) __attribute__((always_inline)) {
    return state_.collect(state_.location_after(process).invariant, guard_);
  };
  if (std::ranges::any_of(state_.assignments(), &Assignment::value)) {
    for (std::uint32_t process = 0; process < state_.process_count(); ++process) {
      if (!holds(process)) return false;
    }
  } else {
    // A reset to 0 cannot break the fixed invariant of a process that stays where it is.
    for (const Edge* edge : action_) {
      if (!holds(edge->ref.process)) return false;
    }
    const auto stays_and_fails = [&](std::uint32_t process) {
      const auto moves = [&](const Edge* edge) { return edge->ref.process == process; };
      return std::ranges::none_of(action_, moves) && !holds(process);
    };
    if (state_.traits().any_with(Trait::varying_invariant, stays_and_fails)) return false;
  }

  std::size_t kept = start;
  for (std::size_t index = start; index < guard_.size(); ++index) {
    const Atom& atom = guard_[index];
    const Assignment* assigned = state_.assignment_of(atom.clock);
    if (assigned == nullptr) {
      guard_[kept++] = atom;
    } else if (!atom.holds_at(assigned->value)) {
      state_.rely_on(atom.origin);
      return false;
    }
  }
  retract(kept);
  return true;
}

template <DiscreteState State>
[[gnu::always_inline]] inline void BasicSuccessors<State>::add_step(std::span<const Assignment> assignments,
                                                                    std::span<const Word> target,
                                                                    std::span<const EdgeRef> edges) {
  const Atoms guard = atoms_.append(guard_);
  Step& step = steps_.emplace_back();  // In place, since copying fields that were just written stalls the processor.
  step.guard = guard;
  step.assignments = assignments;
  step.target = target;
  step.edges = edges;
  if (state_.has_priorities()) add_priority();
}

template <DiscreteState State>
void BasicSuccessors<State>::add_priority() {
  const auto priority = [&](const Edge* edge) { return state_.network().processes[edge->ref.process].priority; };
  priorities_.emplace_back(channel_priority_,
                           action_.empty() ? 0 : priority(*std::ranges::max_element(action_, {}, priority)));
}

template <DiscreteState State>
std::span<const EdgeRef> BasicSuccessors<State>::edges_of_action() {
  const std::span<EdgeRef> edges = edges_.grow(action_.size());
  std::ranges::transform(action_, edges.begin(), &Edge::ref);
  return edges;
}

/// Returns whether the filter admits it.
template <DiscreteState State>
bool BasicSuccessors<State>::add_fault(const Fault& fault) {
  if (!admitted()) return false;
  add_step({}, {}, edges_of_action());
  steps_.back().fault = &faults_.emplace_back(fault);
  return true;
}

template <DiscreteState State>
void BasicSuccessors<State>::apply_priorities() {
  competing_.swap(steps_);
  steps_.clear();
  for (std::size_t index = 0; index < competing_.size(); ++index) {
    retract(0);
    append(competing_[index].guard);
    admitted_size_ = guard_.size();
    subtract_higher(index, 0);
  }
}

/// Keeps of `competing_[low]` what the higher ones from `competing_[next]` on leave.
template <DiscreteState State>
void BasicSuccessors<State>::subtract_higher(std::size_t low, std::size_t next) {
  while (next < competing_.size() && priorities_[next] <= priorities_[low]) ++next;
  if (next < competing_.size())
    return for_each_outside(competing_[next].guard, [&] { subtract_higher(low, next + 1); });
  steps_.emplace_back(competing_[low]).guard = atoms_.append(guard_);
}

}  // namespace lazyta::semantics
