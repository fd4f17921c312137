// Lets whoever loads a model stop the loading, for a limit on time or memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <stdexcept>
#include <utility>
#include <vector>

namespace lazyta::frontend {

/// Ends the work on the whole model, or on one query. Its message is the cause.
struct Stopped : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Watch {
 public:
  /// Throws Stopped if a limit has run out.
  using Check = std::function<void()>;
  /// Throws Stopped if there is no room for so many more bytes.
  using Reserve = std::function<void(std::size_t)>;
  /// Gives the next piece of work a time limit of its own. What a stopped piece has allocated is free by then.
  using Restart = std::function<void()>;

  Watch() = default;
  explicit Watch(Check check, Reserve reserve = {}, Restart restart = {})
      : check_(std::move(check)), reserve_(std::move(reserve)), restart_(std::move(restart)) {}

  /// Counts work, and runs the check every so often.
  void count(std::uint64_t steps) {
    constexpr std::uint64_t steps_between_checks = 1024;
    if ((unchecked_ += steps) < steps_between_checks) return;
    unchecked_ = 0;
    check();
  }

  [[nodiscard]] bool checks() const { return check_ != nullptr; }
  void check() const {
    if (check_) check_();
  }

  /// Announces an allocation. The small ones add up slowly enough for the check to see them.
  void reserve(std::size_t bytes) const {
    constexpr std::size_t large = 1 << 20;
    if (bytes >= large && reserve_) reserve_(bytes);
  }

  /// Announces the copy that the vector makes of itself if it gets `more` items.
  template <typename Item>
  void before_growth(const std::vector<Item>& items, std::size_t more = 1) const {
    if (items.size() + more > items.capacity()) reserve(items.size() * sizeof(Item));
  }

  void restart() const {
    if (restart_) restart_();
  }

 private:
  Check check_;
  Reserve reserve_;
  Restart restart_;
  std::uint64_t unchecked_ = 0;
};

}  // namespace lazyta::frontend
