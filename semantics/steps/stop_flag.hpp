// How a limit or Ctrl-C ends a long computation: another thread raises a flag, and the computation looks at it.
#pragma once

#include <atomic>

namespace lazyta::semantics {

/// Thrown out of any computation once its stop flag is raised.
struct Interrupted {};

class StopFlag {
 public:
  /// One that is never raised.
  StopFlag() = default;
  explicit StopFlag(const std::atomic<bool>& flag) : flag_(&flag) {}

  void check() const {
    if (flag_ != nullptr && flag_->load(std::memory_order_relaxed)) throw Interrupted{};
  }

 private:
  const std::atomic<bool>* flag_ = nullptr;
};

}  // namespace lazyta::semantics
