// Runs bytecode. Changes to the state are recorded, so that an action costs what it touches and not the state's size.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "frontend/network/network.hpp"
#include "semantics/code/bytecode.hpp"
#include "semantics/steps/step.hpp"

namespace lazyta::semantics {

/// The loop rounds and calls that one evaluation may take.
inline constexpr std::uint64_t max_evaluation_rounds = std::uint64_t{1} << 30;

class Machine {
 public:
  struct Change {
    frontend::Address cell;
    std::int32_t old_value;
  };

  /// Lowers the limit on rounds for as long as it lives.
  class RoundLimit {
   public:
    RoundLimit(Machine& machine, std::uint64_t rounds) : machine_(machine), before_(machine.most_rounds_) {
      machine.limit_rounds(rounds);
    }
    RoundLimit(const RoundLimit&) = delete;
    RoundLimit& operator=(const RoundLimit&) = delete;
    ~RoundLimit() { machine_.most_rounds_ = before_; }

   private:
    Machine& machine_;
    std::uint64_t before_;
  };

  Machine(const frontend::Network& network, const Bytecode& bytecode, StopFlag stop = {});

  /// Appends a cell to the memory.
  void extend(std::int32_t value) {
    memory.push_back(value);
    changed_.resize(memory.size());
    changes_.resize(changes_.size() + 1);
  }

  /// Throws Fault or Interrupted.
  [[gnu::always_inline]] std::int32_t run(const Routine& routine) {
    if (routine.kind == Routine::Kind::within)
      return static_cast<std::uint32_t>(memory[routine.at]) - routine.low <= routine.span;
    if (routine.kind == Routine::Kind::code) return execute(routine.at);
    return routine.is_constant() ? routine.constant() : memory[routine.at];
  }

  /// Lowers the limit on rounds for good.
  void limit_rounds(std::uint64_t rounds) { most_rounds_ = std::min(most_rounds_, rounds); }
  /// The routines, calls and loop rounds that it has run so far.
  [[nodiscard]] std::uint64_t rounds_run() const { return rounds_run_; }
  void check_stop() const { stop_.check(); }

  /// A store that `undo` takes back.
  [[gnu::always_inline]] void set(frontend::Address cell, std::int32_t value) {
    if (changed_[cell] == Mark::unchanged) {
      changes_[change_count_++] = {cell, memory[cell]};
      changed_[cell] = Mark::changed;
    }
    memory[cell] = value;
  }

  // Since the last `undo`; each cell and each clock once.
  [[nodiscard]] std::span<const Change> changes() const { return {changes_.data(), change_count_}; }
  [[nodiscard]] std::span<const Assignment> assignments() const { return assignments_; }
  [[nodiscard]] const Assignment* assignment_of(ClockId clock) const {
    const std::uint32_t slot = clock < assignment_slots_.size() ? assignment_slots_[clock] : 0;
    return slot == 0 ? nullptr : &assignments_[slot - 1];
  }
  void undo();

  std::vector<std::int32_t> memory;

 private:
  /// One byte, but no character type, since a store to that might alias anything.
  enum class Mark : std::uint8_t { unchanged, changed };

  std::int32_t execute(std::uint32_t entry);
  void store(const Instruction& instruction, frontend::Address cell, std::int32_t value);
  void assign_clock(const Instruction& instruction, ClockId clock, std::int32_t value);
  void execute_real(const Instruction& instruction);
  void checkpoint(const Instruction& instruction, std::uint64_t rounds);
  [[noreturn, gnu::cold]] void fail(const Instruction& instruction, frontend::Address cell, std::int32_t left,
                                    std::int32_t right) const;

  const frontend::Network& network_;
  const Bytecode& bytecode_;
  StopFlag stop_;
  std::uint64_t most_rounds_ = max_evaluation_rounds;
  std::uint64_t rounds_run_ = 0;
  std::vector<const Instruction*> returns_;
  std::vector<Change> changes_;  ///< With room for every cell that is not local.
  std::size_t change_count_ = 0;
  std::vector<Mark> changed_;
  std::vector<Assignment> assignments_;
  std::vector<std::uint32_t> assignment_slots_;  ///< For each clock, 1 + its place in `assignments_`, or 0.
};

}  // namespace lazyta::semantics
