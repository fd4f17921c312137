#include "checker/platform/budget.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "checker/platform/memory_gauge.hpp"

#include "internal/tuning.hpp"

namespace lazyta::checker {
namespace {

constexpr std::size_t mebibyte = 1 << 20;

}  // namespace

Budget::Budget(const Options& options) : options_(options) {
  constexpr std::size_t most = std::numeric_limits<std::size_t>::max() / 2;
  memory_limit_ = options.memory_limit == 0 ? most : std::min(options.memory_limit, most / mebibyte) * mebibyte;
  machine_limit_ = attainable_memory() / 100 * tuning::usable_memory_percent;
}

Budget::Watch::Watch(Budget& budget) : budget_(budget) {
  budget.cause_ = Cause::none;
  budget.stop_ = false;
  if (budget.options_.interrupt != nullptr && *budget.options_.interrupt) budget.halt(Cause::interrupt);
  budget.check();
  thread_ = std::thread([this] { patrol(); });
}

Budget::Watch::~Watch() {
  {
    const std::lock_guard lock(mutex_);
    finished_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void Budget::Watch::patrol() {
  const Options& options = budget_.options_;
  const auto start = std::chrono::steady_clock::now();
  std::unique_lock lock(mutex_);
  for (int round = 1; !wake_.wait_for(lock, tuning::watchdog_pause, [&] { return finished_; }); ++round) {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    if (options.interrupt != nullptr && *options.interrupt) budget_.halt(Cause::interrupt);
    if (options.time_limit > 0 && elapsed.count() >= options.time_limit) budget_.halt(Cause::time);
    budget_.check_memory(0);
    if (round % tuning::pauses_between_reports != 0) continue;
    if (memory_is_running_out()) budget_.halt(Cause::machine_memory);
    try {
      if (options.progress) options.progress(budget_.counts());
    } catch (...) {
      budget_.halt(Cause::interrupt);
    }
  }
}

void Budget::halt(Cause cause) {
  Cause first = Cause::none;
  cause_.compare_exchange_strong(first, cause);
  stop_ = true;
}

void Budget::check_memory(std::size_t more) {
  const std::size_t needed = resident_memory() + more;
  if (needed > memory_allowance()) halt(memory_limit_ <= machine_limit_ ? Cause::memory_limit : Cause::machine_memory);
}

void Budget::reserve(std::size_t bytes) {
  check_memory(bytes);
  // Only a graph that is given up may be left in the middle of a change.
  if (cause_ >= Cause::memory_limit) throw semantics::Interrupted{};
}

std::string Budget::explain() const {
  switch (cause_) {
    case Cause::time: return fmt::format("The time limit of {} s has run out", options_.time_limit);
    case Cause::memory_limit:
      return fmt::format("Out of memory: the limit of {} MiB is reached", options_.memory_limit);
    case Cause::machine_memory: return "Out of memory: the machine or its container has no more";
    default: return "Interrupted";
  }
}

void Budget::report(Progress& progress) {
  visited_ += progress.visited;
  stored_ += progress.stored;
  discrete_ += progress.discrete;
  waiting_ += progress.waiting;
  progress = {};
}

Counts Budget::counts() const {
  // One thread may report taking what another has not yet reported adding.
  const auto natural = [](std::int64_t count) { return static_cast<std::uint64_t>(std::max<std::int64_t>(count, 0)); };
  return {natural(visited_), natural(stored_), natural(discrete_), natural(waiting_)};
}

void Budget::set_counts(const Counts& counts) {
  visited_ = static_cast<std::int64_t>(counts.visited);
  stored_ = static_cast<std::int64_t>(counts.stored);
  discrete_ = static_cast<std::int64_t>(counts.discrete);
  waiting_ = static_cast<std::int64_t>(counts.waiting);
}

}  // namespace lazyta::checker
