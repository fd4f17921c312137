// The line on a terminal that shows how a long query is getting on.
#pragma once

#include <chrono>

#include "lazyta/lazyta.hpp"

namespace lazyta::apps {

/// Lives as long as one query, and leaves nothing on the screen. Standard error must be a terminal.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void show(const Counts& counts);

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  bool shown_ = false;
};

}  // namespace lazyta::apps
