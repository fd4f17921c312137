// The steps out of a discrete state.
//
// An action is a set of edges that fire together. It becomes several steps where its enabling condition is not one
// conjunction, or its target not one discrete state: a broadcast receiver with a clock guard may take part or not, a
// higher priority blocks part of a guard, and an assignment puts a clock difference on one side or another.
#pragma once

#include <deque>
#include <limits>
#include <span>
#include <vector>

#include "semantics/code/state.hpp"
#include "semantics/steps/nesting.hpp"
#include "semantics/steps/pile.hpp"
#include "semantics/steps/step.hpp"

namespace lazyta::semantics {

class Successors {
 public:
  explicit Successors(State& state) : state_(state), program_(state.product().program) {}

  /// The steps of the current state that `filter` admits, in a fixed order. They last until the next call. Once
  /// there are `enough`, some may be left out.
  std::span<const Step> list(Filter& filter, std::size_t enough = std::numeric_limits<std::size_t>::max());

 private:
  struct Draft {
    Slice guard;
    Slice assignments;
    Slice target;
    Slice edges;
    const Fault* fault = nullptr;
    std::pair<int, int> priority;  ///< Of the channel, then of the processes.
  };
  /// An edge whose guard holds but for its atoms.
  struct Receiver {
    const Edge* edge;
    std::int32_t channel;
    Slice atoms;
  };

  // successors.cpp: which edges fire together.
  void start_with(const Edge& edge, bool sends, bool allowed);
  void note_computed_receivers();
  void find_receivers(const Edge& sender, std::int32_t channel, bool only_committed);
  void try_receiver(const Edge& edge, std::vector<Receiver>& found);
  void broadcast(std::size_t next, bool allowed);
  void choose_receiver(std::size_t next, bool allowed);
  void abstain(std::size_t next, std::size_t end, bool allowed);
  [[nodiscard]] bool committed_process_listens(std::int32_t channel) const;

  // firing.cpp: from an action to its steps.
  void fire();
  void split_differences(std::size_t index);
  void split_sides(std::size_t index, const Assignment& assigned, std::uint32_t first, std::uint32_t last);
  void arrive();
  bool collect_target_invariant();
  void draft(const Fault* fault);
  bool draft_fault(const Fault& fault);
  void apply_priorities();
  void cut_away(const Draft& low, std::size_t next);

  // drift.cpp: clock differences under stopwatches.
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
  const Program& program_;
  Filter* filter_ = nullptr;
  std::size_t enough_ = 0;
  bool undecided_ = false;  ///< A guard that other steps depend on has no value.
  int depth_ = 0;

  std::vector<std::uint32_t> committed_;  ///< The processes in committed locations.
  std::vector<std::uint32_t> watchful_;   ///< Those whose invariant is not fixed.
  std::vector<Receiver> computed_receivers_;
  std::vector<Receiver> receivers_;  ///< Of the current sender, in the order of the processes.
  std::vector<Atom> receiver_atoms_;

  // The action being built.
  std::vector<const Edge*> action_;
  int channel_priority_ = 0;
  std::vector<Atom> guard_;
  std::size_t admitted_size_ = 0;

  std::vector<Draft> drafts_;
  std::vector<Draft> contenders_;
  Pile<Atom> atoms_;
  Pile<Atom> contested_atoms_;  ///< The guards of `contenders_`.
  Pile<Assignment> assignments_;
  Pile<Word> words_;
  Pile<EdgeRef> edges_;
  std::deque<Fault> faults_;
  std::vector<Step> steps_;
};

inline bool Successors::admitted() {
  if (admitted_size_ < guard_.size()) {
    state_.machine.check_stop();
    if (!filter_->decide(guard_)) return false;
    admitted_size_ = guard_.size();
  }
  return true;
}

inline void Successors::retract(std::size_t size) {
  guard_.erase(guard_.begin() + static_cast<std::ptrdiff_t>(size), guard_.end());
  admitted_size_ = std::min(admitted_size_, size);
}

inline void Successors::append(Atoms atoms) {
  for (const Atom& atom : atoms) guard_.push_back(atom);
}

template <class Visit>
void Successors::for_each_outside(Atoms atoms, Visit visit) {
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
