// Runs bytecode, or its native translation. Changes to the state are recorded, so that an action costs what it touches
// and not the state's size.
#pragma once

#include <algorithm>
#include <exception>
#include <span>
#include <vector>

#include "frontend/network/network.hpp"
#include "semantics/code/native/native_code.hpp"
#include "semantics/steps/step.hpp"

namespace lazyta::semantics {

/// The loop rounds and calls that one evaluation may take.
inline constexpr std::uint64_t max_evaluation_rounds = std::uint64_t{1} << 30;

class Machine {
 public:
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

  Machine(const frontend::Network& network, const Bytecode& bytecode, const NativeCode& native, StopFlag stop = {});
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;

  /// Appends a cell to the memory.
  void extend(std::int32_t value);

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
  [[nodiscard]] std::uint64_t rounds_run() const { return context_.rounds_run; }
  [[nodiscard]] bool runs_natively() const { return routines_ != nullptr; }
  void check_stop() const { stop_.check(); }

  /// A store that `undo` takes back.
  [[gnu::always_inline]] void set(frontend::Address cell, std::int32_t value) {
    if (marks_[cell] == Mark::unchanged) {
      changes_[context_.change_count++] = {cell, memory[cell]};
      marks_[cell] = Mark::changed;
    }
    memory[cell] = value;
  }

  // Since the last `undo`; each cell and each clock once.
  [[nodiscard]] std::span<const Change> changes() const { return {changes_.data(), context_.change_count}; }
  [[nodiscard]] std::span<const Assignment> assignments() const {
    return {assignments_.data(), context_.assignment_count};
  }
  [[nodiscard]] const Assignment* assignment_of(ClockId clock) const {
    const std::uint32_t slot = clock < assignment_slots_.size() ? assignment_slots_[clock] : 0;
    return slot == 0 ? nullptr : &assignments_[slot - 1];
  }
  void undo();

  std::vector<std::int32_t> memory;

 private:
  using Mark = MachineContext::Mark;
  enum class Extent { routine, one_instruction };

  std::int32_t execute(std::uint32_t entry) {
    if (routines_ == nullptr) return execute_bytecode(entry);
    const std::int64_t result = routines_[entry](&context_, memory.data());
    if (result < 0) [[unlikely]]
      rethrow();
    return static_cast<std::int32_t>(result);
  }
  std::int32_t execute_bytecode(std::uint32_t entry);
  template <Extent Run>
  std::int32_t interpret(std::uint32_t entry);
  static bool assist(MachineContext* context, std::uint32_t instruction, std::uint64_t rounds) noexcept;
  [[noreturn, gnu::cold]] void rethrow();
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
  std::vector<const Instruction*> returns_;

  MachineContext context_;       ///< It points into the next four.
  std::vector<Change> changes_;  ///< With room for every cell that is not local.
  std::vector<Mark> marks_;
  std::vector<Assignment> assignments_;  ///< With room for every clock.
  std::vector<std::uint32_t> assignment_slots_;

  const NativeCode& native_;
  std::uint64_t rounds_before_native_;
  const NativeRoutine* routines_ = nullptr;
  std::exception_ptr failure_;  ///< On its way past native code.
};

}  // namespace lazyta::semantics
