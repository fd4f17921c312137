#include "api/loading_limits.hpp"

#include <string>
#include <system_error>

#include "checker/platform/allocator.hpp"

namespace lazyta {

LoadingLimits::LoadingLimits(const Options& options)
    : options_{.time_limit = options.time_limit, .memory_limit = options.memory_limit, .interrupt = options.interrupt},
      budget_(std::in_place, options_) {}

template <typename Look>
void LoadingLimits::stopping(Look look) {
  try {
    look();
  } catch (const semantics::Interrupted&) {
    throw frontend::Stopped(budget_->explain());
  } catch (const std::system_error& error) {
    throw frontend::Stopped(std::string("Out of memory or threads: ") + error.what());
  }
}

frontend::Watch LoadingLimits::watch() {
  return frontend::Watch([this] { stopping([this] { check(); }); },
                         [this](std::size_t bytes) { stopping([&] { budget_->reserve(bytes); }); },
                         [this] { restart(); });
}

void LoadingLimits::check() {
  if (!watchdog_) {
    watchdog_.emplace(*budget_);
    budget_->reserve(0);  // Many short queries may each end before the watchdog's first look.
  }
  budget_->check();
}

void LoadingLimits::restart() {
  watchdog_.reset();
  if (budget_->cause() == checker::Budget::Cause::none || budget_->cause() == checker::Budget::Cause::interrupt) return;
  checker::return_freed_memory();
  budget_.emplace(options_);
}

}  // namespace lazyta
