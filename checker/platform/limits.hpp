// Turns each way in which work can run into a limit into a message for the user.
#pragma once

#include <new>
#include <optional>
#include <string>
#include <system_error>

#include "checker/platform/budget.hpp"

namespace lazyta::checker {

/// Runs `task`, and gives the limit that has stopped it, if any.
template <class Task>
std::optional<std::string> within_limits(const Budget& budget, const Task& task) {
  try {
    task();
    return std::nullopt;
  } catch (const semantics::Interrupted&) {
    return budget.explain();
  } catch (const LimitReached& limit) {
    return limit.what();
  } catch (const std::bad_alloc&) {
    return "Out of memory: an allocation has failed";
  } catch (const std::system_error& error) {
    return std::string("Out of memory or threads: ") + error.what();
  }
}

}  // namespace lazyta::checker
