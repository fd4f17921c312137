// The rules that concern one discrete state: its invariant, whether time passes and for which clocks, what a clock
// comparison becomes, and what an action does to it. Each kind of DiscreteState inherits them.
#pragma once

#include <algorithm>
#include <cassert>
#include <span>
#include <string>
#include <vector>

#include "semantics/steps/discrete_state.hpp"
#include "semantics/steps/traits.hpp"

namespace lazyta::semantics {

template <class State>
class StateRules {
 public:
  [[nodiscard]] std::uint32_t process_count() const { return process_count_; }
  /// Of the state that was entered. An action does not change them.
  [[nodiscard]] const ProcessTraits& traits() const { return traits_; }

  /// Throws Fault unless the invariant holds with every clock at its first value.
  void check_initial();
  /// The atoms of the invariant that time can break. Its other parts held on entry.
  Atoms invariant();
  /// False in an urgent or committed location, and while an urgent channel can synchronise.
  bool may_delay();
  /// The clocks that do not advance here, ascending. Throws Fault for a rate other than 0 and 1.
  std::span<const ClockId> stopped_clocks();

  /// Runs the updates of an action, given as pointers to its edges, and moves its processes. Throws Fault. Either way,
  /// `undo` takes it back.
  template <class Edges>
  [[gnu::always_inline]] void perform(const Edges& action) {
    self().evaluate(self().before_update());
    for (const auto* edge : action) self().evaluate(edge->update);
    self().evaluate(self().after_update());
    self().check_assignments();
    for (const auto* edge : action) self().move(edge->ref.process, edge->target);
  }

  /// Notes that behaviour was ruled out by a written constraint, without a filter being asked.
  void rely_on(std::uint32_t origin) const {
    if (relied_on != nullptr && origin != Atom::unwritten) (*relied_on)[origin] = true;
  }
  std::vector<bool>* relied_on = nullptr;  ///< Parallel to `Network::written_constraints`, if set.

 protected:
  explicit StateRules(const frontend::Network& network)
      : process_count_(network.processes.size()), traits_(process_count_) {}

  /// The state calls these when it becomes another.
  void set_traits(std::uint32_t process, std::uint8_t of_location) { traits_.set(process, of_location); }
  void forget_invariant() { invariant_known_ = false; }

  /// Throws Fault unless the bound of a comparison is a clock constant.
  static void check_size(std::int32_t bound, bool is_difference, frontend::Place place) {
    if (bound > max_clock_constant || (is_difference && bound < -max_clock_constant)) [[unlikely]]
      throw oversized_constant(place, bound);
  }
  /// Takes a comparison whose operands are evaluated: `atom`, with the clock `right` subtracted unless that is 0. It
  /// becomes one more of `atoms` if the clocks decide it. Returns false if it is false whatever they are.
  bool add_comparison(const Atom& atom, ClockId right, frontend::Place place, std::vector<Atom>& atoms) {
    if (right != 0) return add_difference(atom, right, place, atoms);
    if (atom.trivial()) return decided(!atom.upper(), atom);
    atoms.push_back(atom);
    return true;
  }

 private:
  State& self() { return static_cast<State&>(*this); }

  bool decided(bool holds, const Atom& atom) const {
    if (!holds) rely_on(atom.origin);
    return holds;
  }
  bool add_difference(const Atom& atom, ClockId right, frontend::Place place, std::vector<Atom>& atoms);
  template <class Edge>
  bool can_synchronise_urgently(const Edge& sender);
  template <class Edge>
  std::optional<std::int32_t> channel_if_enabled(const Edge& edge);

  std::uint32_t process_count_;
  ProcessTraits traits_;
  std::vector<Atom> invariant_;
  bool invariant_known_ = false;
  std::vector<Atom> guard_;
  std::vector<ClockId> stopped_;
};

template <class State>
void StateRules<State>::check_initial() {
  const frontend::Network& network = self().network();
  for (const frontend::Named& clock : network.clocks) check_size(clock.start, false, {});
  const auto start = [&](ClockId clock) { return clock == 0 ? 0 : network.clocks[clock - 1].start; };
  const auto holds_at_start = [&](const Atom& atom) {
    return atom.holds_at(start(ClockPair::of(atom).left) - start(ClockPair::of(atom).right));
  };
  for (std::uint32_t process = 0; process < process_count(); ++process) {
    const std::span invariant(self().location(process).invariant);
    for (std::size_t index = 0; index < invariant.size(); ++index) {
      std::vector<Atom> atoms;
      if (self().collect(invariant.subspan(index, 1), atoms) && std::ranges::all_of(atoms, holds_at_start)) continue;
      const frontend::Process& owner = network.processes[process];
      const frontend::Conjunct& broken = owner.locations[self().location_index(process)].invariant[index];
      throw Fault(Fault::Kind::invalid,
                  broken.test != frontend::no_expr ? network[broken.test].place
                                                   : network.written_constraints[broken.written].place,
                  "The initial state does not satisfy the invariant of " + owner.name);
    }
  }
}

template <class State>
Atoms StateRules<State>::invariant() {
  if (invariant_known_) return invariant_;
  invariant_.clear();
  traits_.for_each_with(Trait::has_invariant,
                        [&](std::uint32_t process) { self().collect(self().location(process).invariant, invariant_); });
  // A difference falls while its left clock is stopped, so its lower bounds stay.
  if (traits_.any_with(Trait::varying_invariant))
    std::erase_if(invariant_, [](const Atom& atom) { return !atom.upper() && ClockPair::of(atom).right == 0; });
  invariant_known_ = true;
  return invariant_;
}

template <class State>
bool StateRules<State>::may_delay() {
  if (traits_.any_with(Trait::freezes_time)) return false;
  try {
    return !traits_.any_with(Trait::urgent_senders, [&](std::uint32_t process) {
      const auto& location = self().location(process);
      return std::ranges::any_of(location.urgent_senders, [&](std::uint32_t sender) {
        return can_synchronise_urgently(location.senders[sender]);
      });
    });
  } catch (const Fault&) {
    return false;  // The same evaluation fails again as a step out of this state.
  }
}

template <class State>
template <class Edge>
bool StateRules<State>::can_synchronise_urgently(const Edge& sender) {
  const std::optional<std::int32_t> channel = channel_if_enabled(sender);
  if (!channel) return false;
  const frontend::Channel& declared = self().network().channels[*channel];
  if (!declared.urgent || declared.broadcast) return declared.urgent;

  const auto ready = [&](const Edge& receiver) {
    return receiver.ref.process != sender.ref.process && channel_if_enabled(receiver) == channel;
  };
  for (const std::uint32_t process : self().listeners(*channel)) {
    if (std::ranges::any_of(self().location(process).receivers_on(*channel), ready)) return true;
  }
  return traits_.any_with(Trait::computed_receivers, [&](std::uint32_t process) {
    return std::ranges::any_of(self().location(process).computed_receivers, ready);
  });
}

/// An edge with a guard on clocks is not on an urgent channel. A fault behind that guard must not stop time, since it
/// may be met only after a delay.
template <class State>
template <class Edge>
std::optional<std::int32_t> StateRules<State>::channel_if_enabled(const Edge& edge) {
  guard_.clear();
  try {
    if (self().passes_first_test(edge) && self().collect(edge.guard, guard_)) return self().evaluate(edge.channel);
  } catch (const Fault&) {
    if (guard_.empty()) throw;
  }
  return std::nullopt;
}

template <class State>
std::span<const ClockId> StateRules<State>::stopped_clocks() {
  stopped_.assign(self().network().clocks.size() + 1, 0);
  traits_.for_each_with(Trait::rates, [&](std::uint32_t process) {
    for (const auto& rate : self().location(process).rates) {
      if (self().evaluate(rate.when) == 0) continue;
      const std::int32_t value = self().evaluate(rate.rate);
      if (value == 0) {
        stopped_[self().evaluate(rate.clock)] = 1;
      } else if (value != 1) {
        throw Fault(Fault::Kind::unsupported, rate.place,
                    "A clock runs at the rate " + std::to_string(value) + " here; only 0 and 1 can be verified");
      }
    }
  });
  // So far it has a mark for each clock. The list takes the place of those that have been read.
  std::size_t count = 0;
  for (ClockId clock = 1; clock < stopped_.size(); ++clock) {
    stopped_[count] = clock;
    count += stopped_[clock];
  }
  return {stopped_.data(), count};
}

template <class State>
bool StateRules<State>::add_difference(const Atom& atom, ClockId right, frontend::Place place,
                                       std::vector<Atom>& atoms) {
  const ClockId left = atom.clock;
  if (left == right) return decided(atom.holds_at(0), atom);
  const Differences& differences = self().differences();
  if (!differences.are_atoms()) {
    const std::optional<bool> holds = differences.holds(left, right, atom.relation, atom.constant, self().sides());
    if (holds) return decided(*holds, atom);
    const auto& clocks = self().network().clocks;
    throw Fault(Fault::Kind::limit, place,
                "the model compares " + clocks[left - 1].name + " - " + clocks[right - 1].name +
                    " with a value that the certificate does not know");
  }

  // Atoms speak of the values before the action, so a clock that it has assigned is a constant here.
  if (const Assignment* subtracted = self().assignment_of(right))
    return add_comparison({left, atom.relation, atom.constant + subtracted->value, atom.origin}, 0, place, atoms);
  if (const Assignment* minuend = self().assignment_of(left)) {
    using enum Atom::Relation;
    const auto mirrored =
        atom.upper() ? (atom.strict() ? greater : greater_equal) : (atom.strict() ? less : less_equal);
    return add_comparison({right, mirrored, minuend->value - atom.constant, atom.origin}, 0, place, atoms);
  }
  atoms.push_back({ClockPair{left, right}.id(), atom.relation, atom.constant, atom.origin});
  return true;
}

}  // namespace lazyta::semantics
