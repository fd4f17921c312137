// Which values each cell and expression can have in a run of the network, whatever its clocks do. This sizes the packed
// state, bounds the constants that clocks meet, and tells which clocks and channels an indexed expression can name.
#pragma once

#include <vector>

#include "frontend/network/network.hpp"
#include "semantics/steps/range.hpp"
#include "semantics/steps/stop_flag.hpp"

namespace lazyta::semantics {

class Ranges {
 public:
  explicit Ranges(const frontend::Network& network, StopFlag stop = {});
  /// Coarser ranges, from one pass that takes each variable to have any value of its type. They hold in every state,
  /// whether or not a run reaches it.
  [[nodiscard]] static Ranges declared(const frontend::Network& network, StopFlag stop = {});

  [[nodiscard]] const Range& of_cell(frontend::Address cell) const { return cells_[cell]; }
  [[nodiscard]] const Range& of(frontend::ExprId expression) const { return expressions_[expression]; }
  /// The same, cut down to the addresses, the clock numbers or the channel numbers that exist.
  [[nodiscard]] Range addresses(frontend::ExprId expression) const;
  [[nodiscard]] Range clocks(frontend::ExprId expression) const;
  [[nodiscard]] Range channels(frontend::ExprId expression) const;
  /// Whether the operation itself can be invalid or unsupported, apart from its operands and its callee.
  [[nodiscard]] bool may_fault(frontend::ExprId operation) const { return faults_[operation]; }
  /// Whether the expression had its range after the first rounds. Otherwise it depends on a variable that is computed
  /// from itself, and a run may have far fewer values than the range.
  [[nodiscard]] bool settled_early(frontend::ExprId expression) const {
    return early_.empty() ||
           (early_[expression].min <= of(expression).min && of(expression).max <= early_[expression].max);
  }

 private:
  Ranges(const frontend::Network& network, std::vector<Range> cells) : network_(network), cells_(std::move(cells)) {}

  const frontend::Network& network_;
  std::vector<Range> cells_;
  std::vector<Range> expressions_;
  std::vector<bool> faults_;
  std::vector<Range> early_;
};

}  // namespace lazyta::semantics
