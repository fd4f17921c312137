// What a piece of code reads and writes, and whether it can go wrong.
//
// The sets speak of the cells of the state: variables, array elements, meta variables, the locations that a query
// reads, and clocks. A clock is known by the cell that holds its number. A comparison or a rate reads it, and an
// assignment writes it. A function's variables are left out, since they carry nothing from one evaluation to the next.
//
// For example, take `a = b, c && (d = a), x = 0`. It reads a, b and c, but only b and c before it has written them. It
// may write a, d and x, and surely writes a and x.
#pragma once

#include <vector>

#include "frontend/network/network.hpp"
#include "semantics/analysis/cell_set.hpp"
#include "semantics/analysis/extents.hpp"
#include "semantics/analysis/ranges.hpp"

namespace lazyta::semantics {

struct Accesses {
  CellSet may_read;
  CellSet may_write;
  SureCellSet surely_written;   ///< By every evaluation that ends without a fault.
  CellSet read_before_written;  ///< The cells whose earlier values can matter.
  bool may_fault = false;       ///< An evaluation may be invalid or unsupported.
  bool may_loop = false;        ///< It may enter a loop, and nothing is known about that loop's end.
};

/// Several threads may ask it at once.
class AccessAnalysis {
 public:
  /// The ranges set the precision, and must outlive the analysis. With `Ranges::declared`, `a[i]` stands for each
  /// element that the type of i allows, and the results hold in every state. With the full range analysis they hold
  /// only where a run evaluates the code: in a reachable state, and for an update behind its guard.
  AccessAnalysis(const frontend::Network& network, const Ranges& ranges, StopFlag stop = {});

  /// Of an expression or an update, with the functions that it calls. It may be absent.
  [[nodiscard]] Accesses of(frontend::ExprId expression) const;
  [[nodiscard]] Accesses of(const frontend::Conjunction& conjunction) const;
  /// Of the invariant and the rates.
  [[nodiscard]] Accesses of(const frontend::Location& location) const;
  /// `deadlock` depends on every guard and invariant, which is not counted here.
  [[nodiscard]] Accesses of(const frontend::Query& query) const;
  /// By channel: what every sender on it writes, before any receiver's update runs. Absent if nobody sends.
  [[nodiscard]] std::vector<std::optional<SureCellSet>> written_by_senders() const;

  [[nodiscard]] const Ranges& ranges() const { return ranges_; }
  [[nodiscard]] const SureCellSet& clock_cells() const { return clock_cells_; }

 private:
  class Walk;

  const frontend::Network& network_;
  const Ranges& ranges_;
  StopFlag stop_;
  Extents extents_;
  std::vector<CellInterval> data_cells_;  ///< All of the state but the clocks, ascending.
  SureCellSet clock_cells_;
  std::vector<Accesses> functions_;
};

}  // namespace lazyta::semantics
