// What a machine's bytecode loop and its native code both work on, laid out so that the latter can address it.
#pragma once

#include <cstdint>

#include "semantics/steps/step.hpp"

namespace lazyta::semantics {

class Machine;

struct Change {
  frontend::Address cell;
  std::int32_t old_value;
};

struct MachineContext {
  /// One byte, but no character type, since a store to that might alias anything.
  enum class Mark : std::uint8_t { unchanged, changed };

  Mark* marks = nullptr;  ///< By cell.
  Change* changes = nullptr;
  std::size_t change_count = 0;
  std::uint32_t* assignment_slots = nullptr;  ///< For each clock, 1 + its place in `assignments`, or 0.
  Assignment* assignments = nullptr;
  std::size_t assignment_count = 0;
  std::uint64_t rounds_run = 0;

  Machine* machine = nullptr;
  /// Has the bytecode loop run one instruction, or for a call or a jump backwards only its checkpoint. No exception can
  /// pass native code, so it keeps any and returns false.
  bool (*assist)(MachineContext* context, std::uint32_t instruction, std::uint64_t rounds) = nullptr;
};

/// Gives the routine's value in its low half, or a negative number after `assist` has returned false.
using NativeRoutine = std::int64_t (*)(MachineContext* context, std::int32_t* memory);

}  // namespace lazyta::semantics
