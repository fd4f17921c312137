// Which values each cell and expression can have in a run of the network, whatever its clocks do. This sizes the packed
// state, bounds the constants that clocks meet, and tells which clocks and channels an indexed expression can name.
#pragma once

#include <vector>

#include "frontend/network.hpp"
#include "semantics/range.hpp"
#include "semantics/stop_flag.hpp"

namespace lazyta::semantics {

class Ranges {
 public:
  explicit Ranges(const frontend::Network& network, StopFlag stop = {});

  [[nodiscard]] const Range& of_cell(frontend::Address cell) const { return cells_[cell]; }
  [[nodiscard]] const Range& of(frontend::ExprId expression) const { return expressions_[expression]; }
  /// The same, cut down to the addresses or the clock numbers that exist.
  [[nodiscard]] Range addresses(frontend::ExprId expression) const;
  [[nodiscard]] Range clocks(frontend::ExprId expression) const;
  /// The values found before the analysis first had to widen a range. A run may well have others.
  [[nodiscard]] const Range& likely(frontend::ExprId expression) const {
    return likely_.empty() ? of(expression) : likely_[expression];
  }

 private:
  const frontend::Network& network_;
  std::vector<Range> cells_;
  std::vector<Range> expressions_;
  std::vector<Range> likely_;
};

}  // namespace lazyta::semantics
