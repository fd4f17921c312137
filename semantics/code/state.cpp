#include "semantics/code/state.hpp"

#include <algorithm>
#include <string>

namespace lazyta::semantics {

State::State(const Product& product, const std::atomic<bool>* stop)
    : machine(product.program.network, product.program.bytecode, stop), product_(product), memo_(product) {
  const auto start = [&](ClockId clock) -> std::int64_t { return product.program.network.clocks[clock - 1].start; };
  for (const Difference& difference : product.differences.all()) {
    machine.extend(static_cast<std::int32_t>(difference.side_of(start(difference.left) - start(difference.right))));
  }
  packed_ = product.codec.pack(machine.memory);
}

void State::check_initial() {
  const frontend::Network& network = product_.program.network;
  for (const Assignment& start : product_.program.clock_starts) {
    if (start.value > max_clock_constant) throw oversized_constant({}, start.value);
  }
  const auto holds_at_start = [&](const Atom& atom) { return atom.holds_at(network.clocks[atom.clock - 1].start); };
  for (std::uint32_t process = 0; process < process_count(); ++process) {
    const Conjunction& invariant = location(process).invariant;
    for (std::size_t index = 0; index < invariant.size(); ++index) {
      std::vector<Atom> atoms;
      if (collect({invariant[index]}, atoms) && std::ranges::all_of(atoms, holds_at_start)) continue;
      const frontend::Process& owner = network.processes[process];
      const frontend::Conjunct& broken = owner.locations[location_index(process)].invariant[index];
      throw Fault(Fault::Kind::invalid,
                  broken.test != frontend::no_expr ? network[broken.test].place
                                                   : network.written_constraints[broken.written].place,
                  "The initial state does not satisfy the invariant of " + owner.name);
    }
  }
}

void State::enter(std::span<const Word> packed) {
  machine.undo();
  for (std::size_t word = 0; word < packed_.size(); ++word) {
    product_.codec.unpack(word, packed[word], packed[word] ^ packed_[word], machine.memory.data());
    packed_[word] = packed[word];
  }
  invariant_known_ = false;
}

Atoms State::invariant() {
  if (!invariant_known_) {
    invariant_.clear();
    bool only_upper = true;
    for (std::uint32_t process = 0; process < process_count(); ++process) {
      const Location& current = location(process);
      collect(current.invariant, invariant_);
      only_upper &= current.fixed_invariant;
    }
    if (!only_upper) std::erase_if(invariant_, [](const Atom& atom) { return !atom.upper(); });
    invariant_known_ = true;
  }
  return invariant_;
}

bool State::may_delay() {
  bool urgent_senders = false;
  for (std::uint32_t process = 0; process < process_count(); ++process) {
    const Location& current = location(process);
    if (current.freezes_time) return false;
    urgent_senders |= !current.urgent_senders.empty();
  }
  try {
    for (std::uint32_t process = 0; urgent_senders && process < process_count(); ++process) {
      const Location& current = location(process);
      for (const std::uint32_t sender : current.urgent_senders) {
        if (can_synchronise_urgently(current.senders[sender])) return false;
      }
    }
  } catch (const Fault&) {
    return false;  // The same evaluation fails again as a step out of this state.
  }
  return true;
}

bool State::can_synchronise_urgently(const Edge& sender) {
  const Program& program = product_.program;
  unused_atoms_.clear();
  const auto enabled = [&](const Edge& edge) {
    return machine.run(edge.precondition) != 0 && collect(edge.guard, unused_atoms_);
  };
  if (!enabled(sender)) return false;
  const std::int32_t channel = machine.run(sender.channel);
  const frontend::Channel& declared = program.network.channels[channel];
  if (!declared.urgent || declared.broadcast) return declared.urgent;

  const auto ready = [&](const Edge& receiver) {
    return receiver.ref.process != sender.ref.process && enabled(receiver) && machine.run(receiver.channel) == channel;
  };
  for (const std::uint32_t process : program.listeners[channel]) {
    if (std::ranges::any_of(location(process).receivers_on(channel), ready)) return true;
  }
  for (std::uint32_t process = 0; process < process_count(); ++process) {
    if (std::ranges::any_of(location(process).computed_receivers, ready)) return true;
  }
  return false;
}

std::span<const ClockId> State::stopped_clocks() {
  stopped_.clear();
  is_stopped_.assign(product_.program.clocks.size(), false);
  for (std::uint32_t process = 0; process < process_count(); ++process) {
    for (const Rate& rate : location(process).rates) {
      if (machine.run(rate.when) == 0) continue;
      const std::int32_t value = machine.run(rate.rate);
      if (value == 0) {
        is_stopped_[machine.run(rate.clock)] = true;
      } else if (value != 1) {
        throw Fault(Fault::Kind::unsupported, rate.place,
                    "A clock runs at the rate " + std::to_string(value) + " here; only 0 and 1 can be verified");
      }
    }
  }
  for (ClockId clock = 1; clock < is_stopped_.size(); ++clock) {
    if (is_stopped_[clock]) stopped_.push_back(clock);
  }
  return stopped_;
}

bool State::collect_computed(const Conjunct& conjunct, std::vector<Atom>& atoms) {
  if (conjunct.kind == Conjunct::Kind::costly) {
    return machine.changes().empty() ? memo_.holds(conjunct, packed_, machine) : machine.run(conjunct.test) != 0;
  }
  if (machine.run(conjunct.when) == 0) return true;
  if (conjunct.kind == Conjunct::Kind::implied) return machine.run(conjunct.test) != 0;
  return collect(product_.program.comparisons[conjunct.index], atoms);
}

bool State::collect(const Comparison& comparison, std::vector<Atom>& atoms) {
  const ClockId left = machine.run(comparison.left);
  const ClockId right = machine.run(comparison.right);
  const Atom atom{left, comparison.relation, machine.run(comparison.bound), comparison.origin};
  if (atom.constant > max_clock_constant || (comparison.is_difference && atom.constant < -max_clock_constant)) {
    throw oversized_constant(comparison.place, atom.constant);
  }
  product_.constants.check(comparison, atom.constant);
  if (!comparison.is_difference && !atom.trivial()) {
    atoms.push_back(atom);
    return true;
  }
  const std::optional<bool> holds = comparison.is_difference
                                        ? product_.differences.holds(left, right, atom.relation, atom.constant, sides())
                                        : !atom.upper();
  if (!holds) {
    const auto& clocks = product_.program.network.clocks;
    throw Fault(Fault::Kind::limit, comparison.place,
                "the model compares " + clocks[left - 1].name + " - " + clocks[right - 1].name +
                    " with a value that the certificate does not know");
  }
  if (!*holds) rely_on(atom.origin);
  return *holds;
}

}  // namespace lazyta::semantics
