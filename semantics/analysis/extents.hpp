// Which cells an address expression can name, judged by its form alone: `a[i]` can name all of `a`, and a reference
// parameter whatever is passed to it.
#pragma once

#include <unordered_map>
#include <vector>

#include "frontend/network/network.hpp"
#include "semantics/analysis/cell_set.hpp"

namespace lazyta::semantics {

class Extents {
 public:
  explicit Extents(const frontend::Network& network);

  /// The cells of a value that has `count` of them and starts at the address.
  [[nodiscard]] CellSet of(frontend::ExprId address, std::int32_t count = 1);

 private:
  CellSet held_by(frontend::Address cell);
  /// Each cell of `starts`, moved on by anything from `least` to `most`.
  [[nodiscard]] CellSet moved(const CellSet& starts, std::int64_t least, std::int64_t most) const;
  [[nodiscard]] CellSet all_cells() const;

  const frontend::Network& network_;
  std::unordered_multimap<frontend::Address, frontend::ExprId> assigned_;  ///< To each local cell.
  std::unordered_map<frontend::Address, CellSet> held_;
};

}  // namespace lazyta::semantics
