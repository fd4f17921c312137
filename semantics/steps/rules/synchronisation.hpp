// Which edges fire together: internal edges, handshakes and broadcasts, under the rule of committed locations.
#pragma once

#include <algorithm>
#include <cassert>

#include "semantics/steps/successors.hpp"

namespace lazyta::semantics {

template <DiscreteState State>
std::span<const Step> BasicSuccessors<State>::list(Filter& filter, std::size_t enough) {
  assert(enough > 0);
  enough_ = enough;
  wanted_ = {};
  return enumerate(filter);
}

template <DiscreteState State>
std::span<const Step> BasicSuccessors<State>::list_action(Filter& filter, std::span<const EdgeRef> edges) {
  assert(!edges.empty());
  enough_ = std::numeric_limits<std::size_t>::max();
  // Under priorities, the other actions decide where this one is possible.
  wanted_ = state_.has_priorities() ? std::span<const EdgeRef>() : edges;
  const std::size_t listed = enumerate(filter).size();
  const std::span<Step> all(steps_.data(), listed);
  const auto is_other = [&](const Step& step) { return !std::ranges::equal(step.edges, edges); };
  return {all.begin(), std::remove_if(all.begin(), all.end(), is_other)};
}

template <DiscreteState State>
std::span<const Step> BasicSuccessors<State>::enumerate(Filter& filter) {
  assert(state_.assignments().empty());
  filter_ = &filter;
  guard_has_no_value_ = false;
  committed_.clear();
  computed_receivers_.clear();
  receiver_atoms_.clear();
  action_.clear();
  steps_.clear();
  priorities_.clear();
  outcomes_.start_listing();
  atoms_.clear();
  assignments_.clear();
  words_.clear();
  edges_.clear();
  if (!faults_.empty()) faults_.clear();
  retract(0);

  bool committed_listens = false;
  bool committed_sends = false;
  const ProcessTraits& traits = state_.traits();
  traits.for_each_with(Trait::committed, [&](std::uint32_t process) {
    const Location& location = state_.location(process);
    committed_.push_back(process);
    committed_sends |= !location.senders.empty();
    committed_listens |= !location.receivers.empty() || !location.computed_receivers.empty();
  });
  if (committed_.empty() || committed_sends || committed_listens) find_computed_receivers();
  const Trait may_start = committed_.empty() || committed_listens ? Trait::starts_actions : Trait::committed;
  traits.for_each_with(may_start, [&](std::uint32_t process) {
    const Location& location = state_.location(process);
    const bool allowed = committed_.empty() || location.committed;
    if (allowed) {
      edges_tried_ += location.internal.size() + location.senders.size();
      for (const Edge& edge : location.internal) {
        if (state_.passes_first_test(edge)) start_with(edge, false, true);
      }
    }
    for (const Edge& edge : location.senders) {
      if (state_.passes_first_test(edge) && (allowed || committed_process_may_receive(edge)))
        start_with(edge, true, allowed);
    }
  });
  // Nobody can tell who receives a broadcast, or what a higher priority blocks, so only the faults are left.
  if (guard_has_no_value_) std::erase_if(steps_, [](const Step& step) { return step.fault == nullptr; });
  if (state_.has_priorities() && !guard_has_no_value_) apply_priorities();
  if (state_.differences().drift()) add_drifts();
  return steps_;
}

template <DiscreteState State>
bool BasicSuccessors<State>::committed_process_may_receive(const Edge& sender) const {
  const std::optional<std::int32_t> channel = state_.constant_channel(sender);
  if (!channel) return true;
  return std::ranges::any_of(committed_, [&](std::uint32_t process) {
    const Location& location = state_.location(process);
    return !location.computed_receivers.empty() || !location.receivers_on(*channel).empty();
  });
}

template <DiscreteState State>
void BasicSuccessors<State>::find_computed_receivers() {
  state_.traits().for_each_with(Trait::computed_receivers, [&](std::uint32_t process) {
    for (const Edge& edge : state_.location(process).computed_receivers) try_receiver(edge, computed_receivers_);
  });
}

/// `allowed`: the rule of committed locations is met without the help of a receiver.
template <DiscreteState State>
void BasicSuccessors<State>::start_with(const Edge& edge, bool sends, bool allowed) {
  retract(0);
  std::int32_t channel = 0;
  try {
    if (!state_.collect(edge.guard, guard_)) return;
    if (sends) channel = state_.evaluate(edge.channel);
  } catch (const Fault& fault) {
    action_.clear();
    guard_has_no_value_ |= add_fault(fault) && state_.has_priorities();
    return;
  }
  action_.clear();
  action_.push_back(&edge);
  channel_priority_ = 0;
  if (!sends) return fire();

  const frontend::Channel& declared = state_.network().channels[channel];
  channel_priority_ = declared.priority;
  if (declared.broadcast && allowed && !admitted()) return;
  const std::size_t lasting_atoms = receiver_atoms_.size();
  find_receivers(edge, channel, !allowed && !declared.broadcast);
  if (declared.broadcast) {
    const auto committed = [&](const Receiver& receiver) {
      return state_.location(receiver.edge->ref.process).committed;
    };
    if (allowed || std::ranges::any_of(receivers_, committed)) broadcast(0, allowed);
  } else {
    const std::size_t sender_atoms = guard_.size();
    for (const Receiver& receiver : receivers_) {
      action_.push_back(receiver.edge);
      append(atoms_of(receiver.atoms));
      fire();
      retract(sender_atoms);
      action_.pop_back();
    }
  }
  receiver_atoms_.resize(lasting_atoms);
}

template <DiscreteState State>
void BasicSuccessors<State>::find_receivers(const Edge& sender, std::int32_t channel, bool only_committed) {
  const auto eligible = [&](std::uint32_t process) {
    return process != sender.ref.process && (!only_committed || state_.location(process).committed);
  };
  receivers_.clear();
  edges_tried_ += state_.listeners(channel).size() + computed_receivers_.size() / 4;
  for (const std::uint32_t process : state_.listeners(channel)) {
    if (!eligible(process)) continue;
    for (const Edge& edge : state_.location(process).receivers_on(channel)) try_receiver(edge, receivers_);
  }
  const auto process_of = [](const Receiver& receiver) { return receiver.edge->ref.process; };
  for (const Receiver& receiver : computed_receivers_) {
    if (receiver.channel != channel || !eligible(process_of(receiver))) continue;
    receivers_.insert(std::ranges::upper_bound(receivers_, process_of(receiver), {}, process_of), receiver);
  }
}

template <DiscreteState State>
void BasicSuccessors<State>::try_receiver(const Edge& edge, std::vector<Receiver>& found) {
  if (!state_.passes_first_test(edge)) return;
  const auto start = static_cast<std::uint32_t>(receiver_atoms_.size());
  const auto collected = [&] { return Slice{start, static_cast<std::uint32_t>(receiver_atoms_.size()) - start}; };
  try {
    if (state_.collect(edge.guard, receiver_atoms_))
      return found.push_back({&edge, state_.evaluate(edge.channel), collected()});
  } catch (const Fault& fault) {
    const std::size_t size = guard_.size();
    append(atoms_of(collected()));
    guard_has_no_value_ |= add_fault(fault);
    retract(size);
  }
  receiver_atoms_.resize(start);
}

/// Decides for each process from `receivers_[next]` on whether it receives, and by which edge.
template <DiscreteState State>
void BasicSuccessors<State>::broadcast(std::size_t next, bool allowed) {
  const auto process_of = [&](std::size_t index) { return receivers_[index].edge->ref.process; };
  const auto has_no_choice = [&](std::size_t index) {
    return receivers_[index].atoms.size == 0 &&
           (index + 1 == receivers_.size() || process_of(index + 1) != process_of(index));
  };
  const std::size_t edges = action_.size();
  for (; next < receivers_.size() && has_no_choice(next); ++next) {
    action_.push_back(receivers_[next].edge);
    allowed = allowed || state_.location(process_of(next)).committed;
  }
  if (next < receivers_.size()) {
    if (admitted()) choose_receiver(next, allowed);
  } else if (allowed) {
    fire();
  }
  action_.resize(edges);
}

template <DiscreteState State>
void BasicSuccessors<State>::choose_receiver(std::size_t next, bool allowed) {
  if (steps_.size() >= enough_) return;
  if (!wanted_.empty() &&
      !std::ranges::equal(action_, wanted_.first(std::min(action_.size(), wanted_.size())), {}, &Edge::ref))
    return;

  const std::uint32_t process = receivers_[next].edge->ref.process;
  std::size_t end = next;
  bool always_receives = false;
  for (; end < receivers_.size() && receivers_[end].edge->ref.process == process; ++end) {
    always_receives |= receivers_[end].atoms.size == 0;
  }
  const std::size_t size = guard_.size();
  for (std::size_t choice = next; choice < end; ++choice) {
    const Nesting nesting(depth_);
    action_.push_back(receivers_[choice].edge);
    append(atoms_of(receivers_[choice].atoms));
    broadcast(end, allowed || state_.location(process).committed);
    retract(size);
    action_.pop_back();
  }
  if (!always_receives) abstain(next, end, allowed);
}

/// A process stays out of a broadcast where the guards of all its receivers, `next` to `end`, are false.
template <DiscreteState State>
void BasicSuccessors<State>::abstain(std::size_t next, std::size_t end, bool allowed) {
  if (next == end) return broadcast(end, allowed);
  for_each_outside(atoms_of(receivers_[next].atoms), [&] { abstain(next + 1, end, allowed); });
}

}  // namespace lazyta::semantics
