// What a graph of states needs from a model of time. There are two: regions, which are exact but know no stopwatches,
// and a grid, which has only some of the runs.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>

#include "oracle/network.hpp"

namespace lazyta::oracle {

/// Four of the network's, and one for the time since the start.
inline constexpr int max_clocks = 5;
using ClockSet = std::bitset<max_clocks>;

struct Valuation {
  /// 2n stands for n steps of time, and 2n + 1 for anything between n and n + 1. A region's step is one unit.
  std::array<std::uint8_t, max_clocks> halves{};
  /// In a region, this orders the fractional parts, from 1. It is 0 for a whole number, and for a clock that no longer
  /// matters.
  std::array<std::int8_t, max_clocks> rank{};
  /// In a region, x - y in halves, clamped just beyond the constants that differences are compared with.
  std::array<std::array<std::int8_t, max_clocks>, max_clocks> difference{};
  /// On a grid, the moment lies between two of its points. No action is followed from there.
  bool off_grid = false;
  bool operator==(const Valuation&) const = default;
};

/// Thrown where a clock is stopped and time cannot model that.
struct StoppedClock {};

/// It learns the constants that matter from the comparisons and assignments that it is shown. That needs no analysis of
/// the values of variables, but whoever builds a graph must start again when `has_grown`.
class Time {
 public:
  explicit Time(int clocks) : clock_count(clocks) {}
  virtual ~Time() = default;

  /// `minus` may be `none`. These two throw TooLarge.
  void note_comparison(int clock, int minus, int bound);
  void note_assignment(int value);
  /// Whether it has since it was last asked.
  bool has_grown() { return std::exchange(grown_, false); }
  /// The largest constant that the clock is compared with.
  [[nodiscard]] int ceiling(int clock) const { return ceiling_[clock]; }

  [[nodiscard]] virtual bool has_stopwatches() const = 0;
  [[nodiscard]] virtual bool holds(const Valuation& now, int clock, int minus, Relation relation, int bound) const = 0;
  virtual void assign(Valuation& now, int clock, int value) const = 0;
  /// What time leads to next: the same, once no clock matters. Nothing if that is beyond what can be held.
  [[nodiscard]] virtual std::optional<Valuation> later(Valuation now, ClockSet stopped) const = 0;

 protected:
  /// The clock's value is to be known up to `least`, and up to every value that is assigned.
  void watch(int clock, int least);

  int clock_count;
  int watched_clock = none;
  ClockSet in_difference;
  int difference_ceiling = 0;

 private:
  void raise(int& limit, int value);
  void cover_assignments();

  std::array<int, max_clocks> ceiling_{};
  int largest_assigned_ = 0;
  bool grown_ = false;
};

}  // namespace lazyta::oracle
