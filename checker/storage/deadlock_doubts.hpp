// The clocks whose static bounds have been too small to tell whether a zone has a deadlock.
//
// The search must then start again with L = U for those. A network often has many clocks that are alike, so a *patient*
// search first goes on for a while as if there were no deadlock, to learn of the others.
#pragma once

#include <atomic>
#include <mutex>
#include <set>
#include <span>

#include "internal/tuning.hpp"
#include "semantics/steps/step.hpp"

namespace lazyta::checker {

struct NeedsSymmetricBounds {
  std::set<semantics::ClockId> clocks;
};

/// Each function may throw NeedsSymmetricBounds.
class DeadlockDoubts {
 public:
  void note(std::span<const semantics::ClockId> clocks) {
    {
      const std::lock_guard lock(mutex_);
      clocks_.insert(clocks.begin(), clocks.end());
      has_any_ = true;
    }
    if (!is_patient) settle();
  }
  void count_test() {
    if (has_any_.load(std::memory_order_relaxed) && ++tests_ > tuning::tests_after_deadlock_doubt) settle();
  }
  /// Must come before any answer that rests on there being no deadlock.
  void settle() const {
    const std::lock_guard lock(mutex_);
    if (has_any_) throw NeedsSymmetricBounds{clocks_};
  }

  bool is_patient = false;

 private:
  mutable std::mutex mutex_;
  std::set<semantics::ClockId> clocks_;
  std::atomic<bool> has_any_ = false;
  std::atomic<std::uint64_t> tests_ = 0;
};

}  // namespace lazyta::checker
