// What the declarations alone say about the values of cells.
#pragma once

#include <algorithm>
#include <map>

#include "frontend/network/network.hpp"
#include "semantics/steps/range.hpp"

namespace lazyta::semantics {

class DeclaredRanges {
 public:
  explicit DeclaredRanges(const frontend::Network& network) : network_(network) {}

  [[nodiscard]] static Range of(const frontend::Cell& cell) {
    const bool varies = cell.assignable() || cell.role == frontend::Cell::Role::location;
    return varies ? Range::between(cell.min, cell.max) : Range::only(cell.initial);
  }
  /// The values that some cell at these addresses can hold.
  [[nodiscard]] Range held(const Range& addresses) { return summary(addresses).held; }
  /// Whether each of the values can be stored at each of the addresses.
  [[nodiscard]] bool admits(const Range& addresses, const Range& values) {
    const Range admitted = summary(addresses).admitted;
    return values.within(admitted.min, admitted.max) == values;
  }

 private:
  struct Summary {
    Range held;
    Range admitted = Range::any_integer();
  };

  /// Remembers its results, so that an array is walked once.
  Summary summary(const Range& addresses) {
    if (const auto known = summaries_.find(addresses); known != summaries_.end()) return known->second;
    Summary all;
    addresses.for_each([&](std::int64_t address) {
      const frontend::Cell& cell = network_.cells[address];
      all.held = all.held.joined(of(cell));
      if (cell.assignable()) all.admitted = all.admitted.within(cell.min, cell.max);
    });
    if (!addresses.single()) summaries_.emplace(addresses, all);
    return all;
  }

  const frontend::Network& network_;
  std::map<Range, Summary> summaries_;
};

}  // namespace lazyta::semantics
