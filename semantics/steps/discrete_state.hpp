// What the rules of this room ask of a discrete state. The rules say which edges fire together, when time may pass, and
// what a formula means. A state says how expressions are evaluated and how values are stored.
//
// There are two kinds. `State` runs bytecode on packed values, for the search. `PlainState` walks the network's
// expression trees, for the certifier. Both are asked the same questions in the same order, so they meet the same
// faults and give the same atoms.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "semantics/steps/differences.hpp"
#include "semantics/steps/step.hpp"

namespace lazyta::semantics {

/// A location with the edges out of it. Each list is in the order of the file.
template <class Location, class Edge>
concept IndexedLocation = requires(const Location location, std::int32_t channel) {
  { location.committed } -> std::convertible_to<bool>;
  { location.freezes_time } -> std::convertible_to<bool>;
  // Whether the invariant has only constant upper bounds on single clocks.
  { location.fixed_invariant } -> std::convertible_to<bool>;
  location.invariant;
  location.rates;
  { location.internal } -> std::convertible_to<std::span<const Edge>>;
  { location.senders } -> std::convertible_to<std::span<const Edge>>;
  // The indices of the senders whose channel may be urgent.
  { location.urgent_senders } -> std::convertible_to<std::span<const std::uint32_t>>;
  // Receivers on a constant channel are looked at only if somebody sends on it; the others always are.
  { location.receivers.empty() } -> std::same_as<bool>;
  { location.receivers_on(channel) } -> std::convertible_to<std::span<const Edge>>;
  { location.computed_receivers } -> std::convertible_to<std::span<const Edge>>;
};

/// Whatever evaluates may throw Fault or Interrupted. `StateRules` adds what follows from these members.
template <class State>
concept DiscreteState = IndexedLocation<typename State::Location, typename State::Edge> &&
    requires(State state, const typename State::Edge edge, const typename State::Formula formula,
             std::vector<Atom> atoms, std::uint32_t index, std::int32_t value, std::span<Word> words) {
  // The network.
  { state.network() } -> std::same_as<const frontend::Network&>;
  { state.differences() } -> std::same_as<const Differences&>;
  { state.has_priorities() } -> std::same_as<bool>;
  // The processes that have a receiver on this constant channel, ascending.
  { state.listeners(value) } -> std::convertible_to<std::span<const std::uint32_t>>;
  { state.constant_channel(edge) } -> std::same_as<std::optional<std::int32_t>>;

  // Its values. `enter` takes what `packed` or `write_target` gave.
  state.enter(words);
  { state.packed() } -> std::same_as<std::span<const Word>>;
  { state.location_index(index) } -> std::same_as<std::uint32_t>;
  { state.location(index) } -> std::same_as<const typename State::Location&>;
  { state.sides() } -> std::convertible_to<std::span<const std::int32_t>>;

  // Evaluation. A guard holds if the edge `passes_first_test`, which cannot fail, and `collect` says so too.
  { state.evaluate(edge.channel) } -> std::same_as<std::int32_t>;
  { state.passes_first_test(edge) } -> std::same_as<bool>;
  { state.collect(edge.guard, atoms) } -> std::same_as<bool>;
  { state.collect(formula.comparison, atoms) } -> std::same_as<bool>;
  state.check_stop();

  // An action changes the state in place, until `undo`.
  state.evaluate(state.before_update());
  state.evaluate(edge.update);
  state.evaluate(state.after_update());
  state.check_assignments();
  state.move(edge.ref.process, edge.target);
  { state.location_after(index) } -> std::same_as<const typename State::Location&>;  // `location` may lag behind.
  state.set_side(index, value);
  { state.assignments() } -> std::same_as<std::span<const Assignment>>;
  { state.assignment_of(index) } -> std::same_as<const Assignment*>;
  // Turns a copy of `packed()` into the changed state.
  state.write_target(words);
  state.undo();
  typename State::Outcomes;  // See outcome.hpp.
};

}  // namespace lazyta::semantics
