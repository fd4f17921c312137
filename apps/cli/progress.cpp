// Draws the progress line. It runs inside the search, so a failed write is ignored, not thrown.
#include "apps/cli/progress.hpp"

#include <fmt/core.h>

#include <cstdio>
#include <string>

#include "apps/platform/system.hpp"
#include "apps/platform/usage.hpp"

namespace lazyta::apps {
namespace {

constexpr std::chrono::seconds patience{1};

std::string in_thousands(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
  return digits;
}

/// A line that wraps cannot be redrawn.
std::size_t longest_line() {
  const std::optional<std::size_t> columns = terminal_columns();
  return columns ? *columns - 1 : std::string::npos;
}

}  // namespace

ProgressLine::~ProgressLine() {
  if (shown_) static_cast<void>(std::fputs("\r\x1b[K", stderr));
}

void ProgressLine::show(const Counts& counts) {
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
  if (elapsed < patience) return;
  const auto rate = static_cast<std::uint64_t>(static_cast<double>(counts.visited) / elapsed.count());
  const std::string line =
      fmt::format(" -- {} states, {}/s, {} waiting, {} MiB", in_thousands(counts.visited), in_thousands(rate),
                  in_thousands(counts.waiting), current_usage().resident_kib / 1024);
  static_cast<void>(std::fputs(("\r" + line.substr(0, longest_line()) + "\x1b[K").c_str(), stderr));
  shown_ = true;
}

}  // namespace lazyta::apps
