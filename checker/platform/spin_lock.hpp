// A lock of one byte, for critical sections of some nanoseconds that threads rarely meet in.
#pragma once

#include <atomic>
#include <thread>

#include "internal/tuning.hpp"

namespace lazyta::checker {

class SpinLock {
 public:
  /// Holds the lock if it is `needed`; a search on one thread does not pay for it.
  class Guard {
   public:
    Guard(SpinLock& lock, bool needed) : lock_(needed ? &lock : nullptr) {
      if (needed) lock.acquire();
    }
    Guard(const Guard&) = delete;
    Guard& operator=(const Guard&) = delete;
    ~Guard() {
      if (lock_ != nullptr) lock_->held_.store(false, std::memory_order_release);
    }

   private:
    SpinLock* lock_;
  };

 private:
  void acquire() {
    while (held_.exchange(true, std::memory_order_acquire)) {
      for (int spins = 0; held_.load(std::memory_order_relaxed);) {
        if (++spins % tuning::spins_before_yielding == 0) std::this_thread::yield();
      }
    }
  }

  std::atomic<bool> held_ = false;
};

}  // namespace lazyta::checker
