// The limits on one query. A watchdog thread looks at the clock and at memory and raises a flag, so that the search
// and the model's own loops pay only for reading it.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <stdexcept>
#include <string>
#include <thread>

#include "lazyta/counts.hpp"
#include "lazyta/options.hpp"
#include "semantics/steps/stop_flag.hpp"

namespace lazyta::checker {

/// Changes to the counts that one thread has not yet reported.
struct Progress {
  std::int64_t visited = 0;
  std::int64_t stored = 0;
  std::int64_t discrete = 0;
  std::int64_t waiting = 0;
};

/// A limit of the implementation that a query has run into.
struct LimitReached : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Budget {
 public:
  enum class Cause { none, time, interrupt, memory_limit, machine_memory };

  /// Watches the limits for as long as it lives.
  class Watch {
   public:
    explicit Watch(Budget& budget);
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch();

   private:
    void patrol();

    Budget& budget_;
    std::mutex mutex_;
    std::condition_variable wake_;
    bool finished_ = false;
    std::thread thread_;
  };

  explicit Budget(const Options& options);

  [[nodiscard]] semantics::StopFlag stop() const { return semantics::StopFlag(stop_); }
  [[nodiscard]] bool has_stopped() const { return stop_.load(std::memory_order_relaxed); }
  void check() const {
    if (has_stopped()) throw semantics::Interrupted{};
  }
  /// Announces a large allocation. Throws Interrupted if it would pass the limit.
  void reserve(std::size_t bytes);
  [[nodiscard]] std::size_t memory_allowance() const { return std::min(memory_limit_, machine_limit_); }

  [[nodiscard]] Cause cause() const { return cause_; }
  [[nodiscard]] std::string explain() const;

  /// Adds the changes to the counts, and zeroes them.
  void report(Progress& progress);
  [[nodiscard]] Counts counts() const;
  void set_counts(const Counts& counts);
  /// A new graph replaces the last; the nodes visited still add up.
  void start_graph() { set_counts({.visited = counts().visited}); }

 private:
  void halt(Cause cause);
  void check_memory(std::size_t more);

  const Options& options_;
  std::size_t memory_limit_;
  std::size_t machine_limit_;
  std::atomic<Cause> cause_ = Cause::none;
  alignas(64) std::atomic<bool> stop_ = false;
  alignas(64) std::atomic<std::int64_t> visited_ = 0;
  std::atomic<std::int64_t> stored_ = 0;
  std::atomic<std::int64_t> discrete_ = 0;
  std::atomic<std::int64_t> waiting_ = 0;
};

/// Reports a thread's progress when it ends, however that happens.
class Reporting {
 public:
  Reporting(Budget& budget, Progress& progress) : budget_(budget), progress_(progress) {}
  Reporting(const Reporting&) = delete;
  Reporting& operator=(const Reporting&) = delete;
  ~Reporting() { budget_.report(progress_); }

 private:
  Budget& budget_;
  Progress& progress_;
};

/// Puts the counts back when it ends, so that a search on the side does not replace those of the main one.
class SavedCounts {
 public:
  /// What becomes of the nodes that are visited meanwhile.
  enum class Visits { forgotten, added };

  explicit SavedCounts(Budget& budget, Visits visits = Visits::forgotten)
      : budget_(budget), visits_(visits), counts_(budget.counts()) {}
  SavedCounts(const SavedCounts&) = delete;
  SavedCounts& operator=(const SavedCounts&) = delete;
  ~SavedCounts() {
    if (visits_ == Visits::added) counts_.visited = budget_.counts().visited;
    budget_.set_counts(counts_);
  }

 private:
  Budget& budget_;
  Visits visits_;
  Counts counts_;
};

}  // namespace lazyta::checker
