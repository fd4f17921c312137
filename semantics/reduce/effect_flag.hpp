// Tells whether a reduction has changed a search. Many threads raise it, and do so cheaply once it is up.
#pragma once

#include <atomic>

namespace lazyta::semantics {

class EffectFlag {
 public:
  void raise() const {
    if (!is_raised()) raised_.store(true, std::memory_order_relaxed);
  }
  [[nodiscard]] bool is_raised() const { return raised_.load(std::memory_order_relaxed); }

 private:
  mutable std::atomic<bool> raised_ = false;
};

}  // namespace lazyta::semantics
