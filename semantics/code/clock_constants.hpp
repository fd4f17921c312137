// The constants that clocks are compared with and assigned, as a search assumes them.
//
// The range of a computed bound such as `x <= n` can be far wider than the values that n really takes, and the number
// of zones grows with it. So a search starts from a guess, and checks every constant that it meets. One that is larger
// ends the search, which then starts again with a better guess. A search that does end has met no larger constant, so
// the guess costs no soundness.
#pragma once

#include <algorithm>
#include <span>

#include "semantics/code/program.hpp"

namespace lazyta::semantics {

struct GuessTooLow {
  std::int32_t better_guess;
};

class ClockConstants {
 public:
  static constexpr std::int32_t first_guess = 16;

  /// Each constant is taken to be no larger in size than `guess`, or than the range analysis finds likely for it.
  ClockConstants(const Program& program, std::int32_t guess) : program_(program), guess_(guess) {}

  [[nodiscard]] Range of(frontend::ExprId bound) const {
    const std::int32_t most = std::max(guess_, program_.likely_size(bound));
    return program_.ranges.of(bound).within(-most, most);
  }
  /// -1 if the clock is never assigned.
  [[nodiscard]] std::int32_t highest_assigned(ClockId clock) const {
    const Program::Clock& known = program_.clocks[clock];
    return std::min(known.highest_assigned, std::max(guess_, known.likely_highest_assigned));
  }

  /// These two throw GuessTooLow. The constants are at most `max_clock_constant` in size.
  void check(const Comparison& comparison, std::int32_t constant) const {
    const std::int32_t size = comparison.is_difference ? std::abs(constant) : constant;
    if (size > guess_ && size > comparison.likely_size) [[unlikely]]
      exceeded(size);
  }
  void check(std::span<const Assignment> assignments) const {
    for (const auto& [clock, value] : assignments) {
      if (value > guess_ && value > program_.clocks[clock].likely_highest_assigned) [[unlikely]]
        exceeded(value);
    }
  }

 private:
  /// The guess grows geometrically, so a counter that climbs causes only a few fresh starts.
  [[noreturn]] void exceeded(std::int32_t size) const {
    throw GuessTooLow{std::max(size, std::min(guess_, max_clock_constant / 4) * 4)};
  }

  const Program& program_;
  std::int32_t guess_;
};

}  // namespace lazyta::semantics
