// Clock differences. No LU abstraction is sound for `x - y < 3`, but its truth changes only when x or y is assigned,
// and then it is a bound on the other clock alone. So the discrete state carries it, and the engines never see it.
// Under stopwatches it also changes with time, which drift.cpp approximates.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "semantics/code/clock_constants.hpp"
#include "semantics/code/program.hpp"

namespace lazyta::semantics {

/// The thresholds that all differences together may be compared with.
inline constexpr std::size_t max_difference_cuts = std::size_t{1} << 20;

/// The line of values of `left - right`, cut at every threshold. Side k lies between the cuts k - 1 and k.
struct Difference {
  /// `left - right < c` is 2c, and `<= c` is 2c + 1.
  using Cut = std::int64_t;

  ClockId left = 0;
  ClockId right = 0;
  std::vector<Cut> cuts;  ///< Ascending.

  [[nodiscard]] std::uint32_t side_of(std::int64_t value) const;
  /// That the difference is under a cut just after `assigned`, as a bound on the other clock. It may be trivial.
  [[nodiscard]] Atom under(std::uint32_t cut, const Assignment& assigned) const;
};

class Differences {
 public:
  /// Those of the network and of `query`, if given. Throws Fault.
  Differences(const Program& program, const ClockConstants& constants, const frontend::Query* query);
  explicit Differences(std::vector<Difference> given);

  [[nodiscard]] std::span<const Difference> all() const { return all_; }
  /// Whether one of their clocks is a stopwatch.
  [[nodiscard]] bool drift() const { return drift_; }
  /// A drift looks at the value of the stopped clock up to this constant.
  [[nodiscard]] std::int32_t drift_precision() const { return drift_precision_; }
  /// Whether `left - right relation constant` holds, if the side of each difference tells.
  [[nodiscard]] std::optional<bool> holds(ClockId left, ClockId right, Atom::Relation relation, std::int32_t constant,
                                          std::span<const std::int32_t> sides) const;

 private:
  void add(const Program& program, const frontend::ClockComparison& comparison, const Range& constants,
           frontend::Place place);

  std::vector<Difference> all_;
  std::map<std::pair<ClockId, ClockId>, std::uint32_t> indices_;
  std::size_t cut_count_ = 0;
  bool drift_ = false;
  std::int32_t drift_precision_ = 0;
};

}  // namespace lazyta::semantics
