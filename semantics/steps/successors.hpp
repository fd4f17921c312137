// The steps out of a discrete state.
//
// An action is a set of edges that fire together. It becomes several steps where its enabling condition is not one
// conjunction, or its target not one discrete state: a broadcast receiver with a clock guard may take part or not, a
// higher priority blocks part of a guard, and an assignment puts a clock difference on one side or another.
//
// The definitions are in rules/. Each kind of state instantiates them once.
#pragma once

#include <algorithm>
#include <cassert>
#include <deque>
#include <limits>
#include <span>
#include <vector>

#include "semantics/steps/discrete_state.hpp"
#include "semantics/steps/nesting.hpp"
#include "semantics/steps/outcome.hpp"
#include "semantics/steps/pile.hpp"
#include "semantics/steps/step.hpp"
#include "semantics/steps/traits.hpp"

namespace lazyta::semantics {

template <DiscreteState State>
class BasicSuccessors {
 public:
  explicit BasicSuccessors(State& state) : state_(state), outcomes_(state) {}

  [[nodiscard]] State& state() const { return state_; }

  /// A measure of all its work so far.
  [[nodiscard]] std::uint64_t edges_tried() const { return edges_tried_; }

  /// The steps of the current state that `filter` admits, in a fixed order. They last until the next listing. Once
  /// there are `enough`, the rest may be left out, and with them what their priorities would have blocked.
  std::span<const Step> list(Filter& filter, std::size_t enough = std::numeric_limits<std::size_t>::max());
  /// Those of them that have exactly these edges. Without priorities, no other action's updates are run.
  std::span<const Step> list_action(Filter& filter, std::span<const EdgeRef> edges);

 private:
  using Edge = typename State::Edge;
  using Location = typename State::Location;

  using Priority = std::pair<int, int>;  ///< Of the channel, then of the processes.

  /// Part of `receiver_atoms_`.
  struct Slice {
    std::uint32_t start = 0;
    std::uint32_t size = 0;
  };
  /// An edge whose guard holds but for its atoms.
  struct Receiver {
    const Edge* edge;
    std::int32_t channel;
    Slice atoms;
  };

  // rules/synchronisation.hpp: which edges fire together.
  std::span<const Step> enumerate(Filter& filter);
  void start_with(const Edge& edge, bool sends, bool allowed);
  void find_computed_receivers();
  void find_receivers(const Edge& sender, std::int32_t channel, bool only_committed);
  void try_receiver(const Edge& edge, std::vector<Receiver>& found);
  void broadcast(std::size_t next, bool allowed);
  void choose_receiver(std::size_t next, bool allowed);
  void abstain(std::size_t next, std::size_t end, bool allowed);
  [[nodiscard]] bool committed_process_may_receive(const Edge& sender) const;

  // rules/firing.hpp: from an action to its steps.
  void fire();
  void split_differences(std::size_t index);
  void split_sides(std::size_t index, const Assignment& assigned, std::uint32_t first, std::uint32_t last);
  void arrive();
  bool collect_target_invariant();
  void repeat(const Outcome& outcome);
  void add_step(std::span<const Assignment> assignments, std::span<const Word> target, std::span<const EdgeRef> edges);
  void add_priority();
  bool add_fault(const Fault& fault);
  std::span<const EdgeRef> edges_of_action();
  void apply_priorities();
  void subtract_higher(std::size_t low, std::size_t next);

  // rules/drift.hpp: clock differences under stopwatches.
  void add_drifts();
  Atom least_value(ClockId clock);

  /// Whether the atoms of `guard_` can hold together. The filter is asked only if there are new ones.
  bool admitted();
  void retract(std::size_t size);
  void append(Atoms atoms);
  [[nodiscard]] Atoms atoms_of(Slice receiver) const {
    return {receiver_atoms_.data() + receiver.start, receiver.size};
  }
  /// Calls `visit` with `guard_` narrowed to each of the disjoint parts in which the given atoms do not all hold.
  template <class Visit>
  void for_each_outside(Atoms atoms, Visit visit);

  State& state_;
  typename State::Outcomes outcomes_;
  Filter* filter_ = nullptr;
  std::size_t enough_ = 0;
  std::span<const EdgeRef> wanted_;  ///< If not empty, only this action is fired.
  bool guard_has_no_value_ = false;  ///< It is one that other steps depend on.
  int depth_ = 0;
  std::uint64_t edges_tried_ = 0;

  std::vector<std::uint32_t> committed_;  ///< The processes in committed locations.
  std::vector<Receiver> computed_receivers_;
  std::vector<Receiver> receivers_;  ///< Of the current sender, in the order of the processes.
  std::vector<Atom> receiver_atoms_;

  // The action being built.
  std::vector<const Edge*> action_;
  int channel_priority_ = 0;
  std::vector<Atom> guard_;
  std::size_t admitted_size_ = 0;

  std::vector<Step> steps_;
  std::vector<Step> competing_;       ///< The steps before priorities are applied.
  std::vector<Priority> priorities_;  ///< Of those.
  Pile<Atom> atoms_;
  Pile<Assignment> assignments_;
  Pile<Word> words_;
  Pile<EdgeRef> edges_;
  std::deque<Fault> faults_;
};

template <DiscreteState State>
inline bool BasicSuccessors<State>::admitted() {
  if (admitted_size_ < guard_.size()) {
    state_.check_stop();
    if (!filter_->decide(guard_)) return false;
    admitted_size_ = guard_.size();
  }
  return true;
}

template <DiscreteState State>
inline void BasicSuccessors<State>::retract(std::size_t size) {
  assert(size <= guard_.size());
  guard_.erase(guard_.begin() + static_cast<std::ptrdiff_t>(size), guard_.end());
  admitted_size_ = std::min(admitted_size_, size);
}

template <DiscreteState State>
inline void BasicSuccessors<State>::append(Atoms atoms) {
  for (const Atom& atom : atoms) guard_.push_back(atom);
}

template <DiscreteState State>
template <class Visit>
void BasicSuccessors<State>::for_each_outside(Atoms atoms, Visit visit) {
  const Nesting nesting(depth_);
  const std::size_t size = guard_.size();
  for (const Atom& atom : atoms) state_.rely_on(atom.origin);
  append(atoms);
  const bool overlaps = admitted();
  retract(size);
  if (!overlaps) return visit();

  for (std::size_t broken = 0; broken < atoms.size(); ++broken) {
    append(atoms.first(broken));
    guard_.push_back(atoms[broken].negated());
    if (admitted()) visit();
    retract(size);
  }
}

}  // namespace lazyta::semantics
