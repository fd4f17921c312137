// Which edges fire together: internal edges, handshakes and broadcasts, under the rule of committed locations.
#include "semantics/steps/successors.hpp"

#include <algorithm>

namespace lazyta::semantics {

std::span<const Step> Successors::list(Filter& filter, std::size_t enough) {
  filter_ = &filter;
  enough_ = enough;
  undecided_ = false;
  committed_.clear();
  watchful_.clear();
  computed_receivers_.clear();
  receiver_atoms_.clear();
  action_.clear();
  drafts_.clear();
  atoms_.clear();
  assignments_.clear();
  words_.clear();
  edges_.clear();
  if (!faults_.empty()) faults_.clear();
  retract(0);

  bool committed_listens = false;
  bool committed_sends = false;
  bool any_computed_receiver = false;
  const auto fails_at_once = [&](const Edge& edge) { return state_.machine.run(edge.precondition) == 0; };
  const std::uint32_t processes = state_.process_count();
  for (std::uint32_t process = 0; process < processes; ++process) {
    const Location& location = state_.location(process);
    if (location.committed) {
      committed_.push_back(process);
      committed_sends |= !location.senders.empty();
      committed_listens |= !location.receivers.empty() || !location.computed_receivers.empty();
    }
    if (!location.fixed_invariant) watchful_.push_back(process);
    any_computed_receiver |= !location.computed_receivers.empty();
  }
  if (any_computed_receiver && (committed_.empty() || committed_sends || committed_listens)) note_computed_receivers();
  for (std::uint32_t process = 0; process < processes; ++process) {
    const Location& location = state_.location(process);
    const bool allowed = committed_.empty() || location.committed;
    if (allowed) {
      for (const Edge& edge : location.internal) {
        if (!fails_at_once(edge)) start_with(edge, false, true);
      }
    }
    if (!allowed && !committed_listens) continue;
    for (const Edge& edge : location.senders) {
      if (fails_at_once(edge)) continue;
      if (allowed || !edge.channel.is_constant() || committed_process_listens(edge.channel.constant()))
        start_with(edge, true, allowed);
    }
  }
  // Nobody can tell who receives a broadcast, or what a higher priority blocks, so only the faults are left.
  if (undecided_) std::erase_if(drafts_, [](const Draft& step) { return step.fault == nullptr; });
  if (program_.has_priorities && !undecided_) apply_priorities();
  if (state_.product().differences.drift()) add_drifts();

  if (steps_.size() < drafts_.size()) steps_.resize(drafts_.size());
  std::ranges::transform(drafts_, steps_.begin(), [&](const Draft& step) {
    return Step{atoms_[step.guard], assignments_[step.assignments], words_[step.target], edges_[step.edges],
                step.fault};
  });
  return {steps_.data(), drafts_.size()};
}

bool Successors::committed_process_listens(std::int32_t channel) const {
  return std::ranges::any_of(committed_, [&](std::uint32_t process) {
    const Location& location = state_.location(process);
    return !location.computed_receivers.empty() || !location.receivers_on(channel).empty();
  });
}

void Successors::note_computed_receivers() {
  for (std::uint32_t process = 0; process < state_.process_count(); ++process) {
    for (const Edge& edge : state_.location(process).computed_receivers) try_receiver(edge, computed_receivers_);
  }
}

/// `allowed`: the rule of committed locations is met without the help of a receiver.
void Successors::start_with(const Edge& edge, bool sends, bool allowed) {
  retract(0);
  std::int32_t channel = 0;
  try {
    if (!state_.collect(edge.guard, guard_)) return;
    if (sends) channel = state_.machine.run(edge.channel);
  } catch (const Fault& fault) {
    action_.clear();
    undecided_ |= draft_fault(fault) && program_.has_priorities;
    return;
  }
  action_.clear();
  action_.push_back(&edge);
  channel_priority_ = 0;
  if (!sends) return fire();

  const frontend::Channel& declared = program_.network.channels[channel];
  channel_priority_ = declared.priority;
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

void Successors::find_receivers(const Edge& sender, std::int32_t channel, bool only_committed) {
  const auto eligible = [&](std::uint32_t process) {
    return process != sender.ref.process && (!only_committed || state_.location(process).committed);
  };
  receivers_.clear();
  for (const std::uint32_t process : program_.listeners[channel]) {
    if (!eligible(process)) continue;
    for (const Edge& edge : state_.location(process).receivers_on(channel)) try_receiver(edge, receivers_);
  }
  const auto process_of = [](const Receiver& receiver) { return receiver.edge->ref.process; };
  for (const Receiver& receiver : computed_receivers_) {
    if (receiver.channel != channel || !eligible(process_of(receiver))) continue;
    receivers_.insert(std::ranges::upper_bound(receivers_, process_of(receiver), {}, process_of), receiver);
  }
}

void Successors::try_receiver(const Edge& edge, std::vector<Receiver>& found) {
  if (state_.machine.run(edge.precondition) == 0) return;
  const auto start = static_cast<std::uint32_t>(receiver_atoms_.size());
  const auto collected = [&] { return Slice{start, static_cast<std::uint32_t>(receiver_atoms_.size()) - start}; };
  try {
    if (state_.collect(edge.guard, receiver_atoms_))
      return found.push_back({&edge, state_.machine.run(edge.channel), collected()});
  } catch (const Fault& fault) {
    const std::size_t size = guard_.size();
    append(atoms_of(collected()));
    undecided_ |= draft_fault(fault);
    retract(size);
  }
  receiver_atoms_.resize(start);
}

/// Decides for each process from `receivers_[next]` on whether it receives, and by which edge.
void Successors::broadcast(std::size_t next, bool allowed) {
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

void Successors::choose_receiver(std::size_t next, bool allowed) {
  if (drafts_.size() >= enough_) return;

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
void Successors::abstain(std::size_t next, std::size_t end, bool allowed) {
  if (next == end) return broadcast(end, allowed);
  for_each_outside(atoms_of(receivers_[next].atoms), [&] { abstain(next + 1, end, allowed); });
}

}  // namespace lazyta::semantics
