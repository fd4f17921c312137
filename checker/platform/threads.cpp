#include "checker/platform/threads.hpp"

#include <exception>
#include <system_error>
#include <thread>
#include <vector>

#include "semantics/steps/stop_flag.hpp"

namespace lazyta::checker {

void run_together(unsigned count, std::atomic<bool>& ended, const std::function<void(unsigned)>& job) {
  std::vector<std::exception_ptr> failures(count);
  const auto attempt = [&](unsigned index) {
    try {
      job(index);
    } catch (...) {
      failures[index] = std::current_exception();
      ended = true;
    }
  };
  std::vector<std::jthread> threads;
  threads.reserve(count);
  try {
    for (unsigned index = 1; index < count; ++index) threads.emplace_back(attempt, index);
  } catch (const std::system_error&) {
    // The jobs that got no thread run on this one.
  }
  attempt(0);
  for (auto index = static_cast<unsigned>(threads.size() + 1); index < count; ++index) attempt(index);
  threads.clear();

  // Any other failure comes before an interruption, after which the graph could be resumed.
  bool interrupted = false;
  for (const std::exception_ptr& failure : failures) {
    try {
      if (failure) std::rethrow_exception(failure);
    } catch (const semantics::Interrupted&) {
      interrupted = true;
    }
  }
  if (interrupted) throw semantics::Interrupted{};
}

}  // namespace lazyta::checker
