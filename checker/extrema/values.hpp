// The values that an expression has been seen to take, and how a result spells them.
#pragma once

#include <map>
#include <string>

#include "checker/extrema/extremum.hpp"
#include "frontend/network/query.hpp"
#include "zones/bound.hpp"

namespace lazyta::checker {

/// A union of intervals. Their ends are positions on a line where 2c is the number c, and 2c + 1 all between c and the
/// next integer.
class Values {
 public:
  static constexpr std::int64_t endless = zones::infinity;

  /// `keeps_gaps`: otherwise only the least and the greatest value are kept.
  explicit Values(bool keeps_gaps) : keeps_gaps_(keeps_gaps) {}

  /// An integer also fills the gap up to the next one, so that neighbours merge.
  void add_integer(std::int32_t value) { add(2 * std::int64_t{value}, 2 * std::int64_t{value} + 1); }
  /// From the bounds on `0 - x` and on `x - 0`.
  void add_clock(zones::Bound lower, zones::Bound upper) {
    add(1 - lower, zones::is_finite(upper) ? upper - 1 : endless);
  }
  /// Each with `offset` added.
  void add(const Values& other, std::int32_t offset = 0);

  [[nodiscard]] bool empty() const { return intervals_.empty(); }
  // For a clock, if not empty: the bounds on `0 - x` and on `x - 0` over all values.
  [[nodiscard]] zones::Bound lower() const { return 1 - intervals_.begin()->first; }
  [[nodiscard]] zones::Bound upper() const { return intervals_.rbegin()->second + 1; }

  /// For sup or inf. It has no path yet.
  [[nodiscard]] Extremum extremum(frontend::Query::Kind kind, const frontend::Measure& measure) const;
  [[nodiscard]] std::string spell(frontend::Query::Kind kind, const frontend::Measure& measure) const;

 private:
  void add(std::int64_t first, std::int64_t last);

  bool keeps_gaps_;
  std::map<std::int64_t, std::int64_t> intervals_;  ///< First to last; they do not touch.
};

}  // namespace lazyta::checker
