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
  if (!admitted() || drafts_.size() >= enough_) return;
  if (!wanted_.empty() && !std::ranges::equal(action_, wanted_, {}, &Edge::ref)) return;
  state_.check_stop();
  try {
    state_.perform(action_);
  } catch (const Fault& fault) {
    state_.undo();
    draft_fault(fault);
    return;
  }
  state_.differences().all().empty() ? arrive() : split_differences(0);
  state_.undo();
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
    draft_fault(oversized_constant({}, under.constant));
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
    if (collect_target_invariant() && admitted()) draft(nullptr);
  } catch (const Fault& fault) {
    retract(size);
    draft_fault(fault);
  }
  retract(size);
}

/// Adds to the guard what the target's invariant asks of the clocks that are not assigned.
template <DiscreteState State>
bool BasicSuccessors<State>::collect_target_invariant() {
  const std::size_t start = guard_.size();
  const auto holds = [&](std::uint32_t process) __attribute__((always_inline)) {
    return state_.collect(state_.location(process).invariant, guard_);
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
void BasicSuccessors<State>::draft(const Fault* fault) {
  Draft& step = drafts_.emplace_back();  // In place, since copying fields that were just written stalls the processor.
  step.guard = atoms_.append(guard_);
  step.edges = edges_.grow(action_.size());
  step.fault = fault;
  std::ranges::transform(action_, edges_[step.edges].begin(), &Edge::ref);
  if (state_.has_priorities()) {
    const auto priority = [&](const Edge* edge) { return state_.network().processes[edge->ref.process].priority; };
    step.priority = {channel_priority_,
                     action_.empty() ? 0 : priority(*std::ranges::max_element(action_, {}, priority))};
  }
  if (fault == nullptr) {
    step.assignments = assignments_.append(state_.assignments());
    step.target = words_.append(state_.packed());
    state_.write_target(words_[step.target]);
  }
}

/// Returns whether the filter admits it.
template <DiscreteState State>
bool BasicSuccessors<State>::draft_fault(const Fault& fault) {
  if (!admitted()) return false;
  draft(&faults_.emplace_back(fault));
  return true;
}

template <DiscreteState State>
void BasicSuccessors<State>::apply_priorities() {
  std::swap(competing_atoms_, atoms_);
  atoms_.clear();
  competing_.swap(drafts_);
  drafts_.clear();
  for (const Draft& step : competing_) {
    retract(0);
    append(competing_atoms_[step.guard]);
    admitted_size_ = guard_.size();
    subtract_higher(step, 0);
  }
}

/// Keeps of a step what the higher ones from `competing_[next]` on leave.
template <DiscreteState State>
void BasicSuccessors<State>::subtract_higher(const Draft& low, std::size_t next) {
  const auto blocks = [&](const Draft& step) { return step.priority > low.priority; };
  while (next < competing_.size() && !blocks(competing_[next])) ++next;
  if (next < competing_.size()) {
    return for_each_outside(competing_atoms_[competing_[next].guard], [&] { subtract_higher(low, next + 1); });
  }
  drafts_.push_back(low);
  drafts_.back().guard = atoms_.append(guard_);
}

}  // namespace lazyta::semantics
