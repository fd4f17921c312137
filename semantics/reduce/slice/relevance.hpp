// Which variables can matter to a query: those that conditions, channels, clock assignments and the query read, those
// that decide whether code has a fault or a loop ends, and all that flows into these, by data or by control.
//
// In `count = (count + 1) % 4, last = id`, neither variable matters unless something else reads it. In `count++`, the
// count matters, since it may overflow. An operation is taken to be safe only if it is so for all values of its
// variables' types, since that is what the certifier can check.
#pragma once

#include <vector>

#include "semantics/analysis/extents.hpp"
#include "semantics/steps/range.hpp"

namespace lazyta::semantics {

class Relevance {
 public:
  Relevance(const frontend::Network& network, StopFlag stop);

  /// By cell. The code of the `absent` processes does not count. Throws TooMuchWork.
  [[nodiscard]] std::vector<bool> of(std::span<const frontend::Query* const> queries,
                                     std::span<const std::uint32_t> absent) const;

 private:
  class Closure;

  [[nodiscard]] Range values_of(const frontend::Expr& expr) const;
  [[nodiscard]] bool may_fault(const frontend::Expr& expr) const;
  /// Visits the cells that may lie at an offset from an address.
  template <class Visit>
  void for_each_cell(frontend::ExprId address, std::int32_t offset, const Visit& visit) const;
  /// The least range around the types of those cells.
  [[nodiscard]] Range held_by(frontend::ExprId address, std::int32_t offset) const;
  [[nodiscard]] bool fits(const Range& values, frontend::ExprId address, std::int32_t offset) const;

  const frontend::Network& network_;
  StopFlag stop_;
  Extents extents_;
  mutable std::uint64_t budget_;
  std::vector<Range> values_;  ///< By expression.
  std::vector<bool> faults_;
};

}  // namespace lazyta::semantics
