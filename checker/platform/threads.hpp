// Runs one job on several threads, and brings their failures back.
#pragma once

#include <atomic>
#include <functional>

namespace lazyta::checker {

/// Calls `job` with each number below `count`, 0 on the calling thread. If one throws, `ended` is raised for the others
/// to see, and the exception is thrown here once all have returned.
void run_together(unsigned count, std::atomic<bool>& ended, const std::function<void(unsigned)>& job);

}  // namespace lazyta::checker
