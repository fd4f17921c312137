#include "semantics/analysis/ranges.hpp"

#include "semantics/analysis/range_walk.hpp"

namespace lazyta::semantics {

Ranges::Ranges(const frontend::Network& network, StopFlag stop)
    : network_(network), expressions_(network.expressions.size()) {
  constexpr int plain_rounds = 2;
  constexpr int patient_rounds = 24;
  constexpr int all_rounds = 48;
  constexpr int narrowing_rounds = 3;
  CellRanges cells(network, stop);
  RangeWalk walk(network, cells, stop);

  for (int round = 1;; ++round) {
    if (round == all_rounds) {
      cells.widen_all();
      walk.distrust_known_writes();
    }
    const bool found_new_writes = walk.run(expressions_);
    const bool has_grown = cells.widen(round < patient_rounds);
    if (round == plain_rounds && has_grown) early_ = expressions_;
    if (round == all_rounds || (!has_grown && !found_new_writes)) break;
  }

  // Every value is the first one or is stored by some code, so what one more round stores is again an upper bound.
  for (int round = 0; round < narrowing_rounds && cells.has_widened(); ++round) {
    cells.start_narrowing();
    walk.run(expressions_);
    if (!cells.narrow()) break;
  }
  cells_ = cells.take();
  faults_ = walk.faults();
}

Range Ranges::addresses(frontend::ExprId expression) const { return of(expression).within(0, std::ssize(cells_) - 1); }

Range Ranges::clocks(frontend::ExprId expression) const {
  return of(expression).within(1, std::ssize(network_.clocks));
}

Range Ranges::channels(frontend::ExprId expression) const {
  return of(expression).within(0, std::ssize(network_.channels) - 1);
}

}  // namespace lazyta::semantics
