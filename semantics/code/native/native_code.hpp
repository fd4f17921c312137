// A program's bytecode as machine code, made once some machine has run long enough to repay it.
//
// Native code does only what is common and cannot fail. For anything else, such as a value out of range or a double,
// it hands that one instruction to the bytecode loop. So both have the same faults, limits and messages.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "frontend/network/network.hpp"
#include "semantics/code/bytecode.hpp"
#include "semantics/code/native/context.hpp"

namespace lazyta::semantics {

/// The routines by their first instructions, and the memory that holds them.
struct Translation {
  std::vector<NativeRoutine> routines;
  std::shared_ptr<const void> memory;
};

class NativeCode {
 public:
  enum class When { never, once_it_pays, at_once };

  /// What the variable LAZYTA_NATIVE asks for.
  [[nodiscard]] static When from_environment();

  /// The bytecode must be complete by the first call of another member.
  NativeCode(const frontend::Network& network, const Bytecode& bytecode, When when)
      : network_(network), bytecode_(bytecode), when_(when) {}

  /// How many rounds a machine should run as bytecode first.
  [[nodiscard]] std::uint64_t rounds_before() const;
  /// Null if this processor or sandbox cannot run native code. Any thread may call it. Throws Interrupted.
  [[nodiscard]] const NativeRoutine* routines(StopFlag stop) const;

 private:
  const frontend::Network& network_;
  const Bytecode& bytecode_;
  When when_;
  mutable std::mutex mutex_;
  mutable std::optional<Translation> translation_;
};

/// It has no routines if there is no translator for this processor, or the system refuses executable memory.
[[nodiscard]] Translation translate(const frontend::Network& network, const Bytecode& bytecode, StopFlag stop);

}  // namespace lazyta::semantics
