// Lets whoever loads a model stop the loading, for a limit on time or memory.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>

namespace lazyta::frontend {

class Watch {
 public:
  /// It stops the loading by throwing.
  using Check = std::function<void()>;

  Watch() = default;
  explicit Watch(Check check) : check_(std::move(check)) {}

  /// Counts work, and runs the check every so often.
  void count(std::uint64_t steps) {
    constexpr std::uint64_t steps_between_checks = 1024;
    if ((unchecked_ += steps) < steps_between_checks) return;
    unchecked_ = 0;
    if (check_) check_();
  }

 private:
  Check check_;
  std::uint64_t unchecked_ = 0;
};

}  // namespace lazyta::frontend
