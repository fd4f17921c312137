// Which cells an address expression can name, judged by its form alone: `a[i]` can name all of `a`, and a reference
// parameter whatever is passed to it.
#pragma once

#include <unordered_map>

#include "frontend/network/network.hpp"
#include "semantics/analysis/cell_set.hpp"
#include "semantics/steps/stop_flag.hpp"

namespace lazyta::semantics {

class Extents {
 public:
  explicit Extents(const frontend::Network& network, StopFlag stop = {});

  /// The cells of a value that has `count` of them and starts at the address. The expression must be one that the
  /// network uses as an address.
  [[nodiscard]] CellSet of(frontend::ExprId address, std::int32_t count = 1) const;

 private:
  /// The values assigned to each cell that may hold an address.
  using Assignments = std::unordered_multimap<frontend::Address, frontend::ExprId>;

  /// `targets_of(cell)` gives the addresses that a cell can hold.
  template <class TargetsOf>
  CellSet starts(frontend::ExprId address, const TargetsOf& targets_of) const;
  CellSet resolve(frontend::ExprId address, const Assignments& assignments);
  /// Each cell of `cells`, moved on by anything from `least` to `most`.
  [[nodiscard]] CellSet moved(const CellSet& cells, std::int64_t least, std::int64_t most) const;
  [[nodiscard]] CellSet all_cells() const;

  const frontend::Network& network_;
  std::unordered_map<frontend::Address, CellSet> targets_;  ///< Of each cell that holds an address.
};

}  // namespace lazyta::semantics
