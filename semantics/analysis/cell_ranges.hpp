// The values that each cell can have, while the range analysis is still looking for them.
//
// A counter grows by one in each round, so a range that keeps growing is *widened*: first to a constant that the cell
// is compared with, and in the end to its declared range. Rounds of *narrowing* then take back what no store needs.
// (Cousot and Cousot, 1977; the thresholds are those of Blanchet et al., 2003.)
#pragma once

#include <map>
#include <set>
#include <unordered_map>
#include <vector>

#include "frontend/network/network.hpp"
#include "semantics/steps/range.hpp"
#include "semantics/steps/stop_flag.hpp"

namespace lazyta::semantics {

class CellRanges {
 public:
  using Address = frontend::Address;

  CellRanges(const frontend::Network& network, StopFlag stop);

  [[nodiscard]] Range load(const Range& addresses);
  void store(const Range& addresses, const Range& values);
  /// Notes that the cell is compared with these values.
  void add_thresholds(Address cell, const Range& values);

  /// Ends a round, and tells whether a range has grown. Without `patience`, each that has gets its declared range.
  bool widen(bool patience);
  void widen_all();
  [[nodiscard]] bool has_widened() const { return has_widened_; }

  /// Until `narrow`, stores are collected apart from the ranges that loads see.
  void start_narrowing() { narrowed_ = initial_ranges(); }
  /// Ends such a round, and tells whether a range has shrunk.
  bool narrow();

  [[nodiscard]] std::vector<Range> take() { return std::move(ranges_); }

 private:
  struct Grown {
    bool down : 1 = false;  ///< In this round.
    bool up : 1 = false;
    bool listed : 1 = false;
    std::uint8_t rounds : 5 = 0;  ///< In which it has grown.
  };

  [[nodiscard]] std::vector<Range> initial_ranges() const;
  void store(Address cell, const Range& values);
  void finish_stores();
  void widen(Address cell, bool patience);

  const frontend::Network& network_;
  StopFlag stop_;
  std::vector<Range> ranges_;
  std::vector<Range> narrowed_;
  std::vector<Grown> growth_;
  std::vector<Address> grown_;
  std::unordered_map<Address, std::set<std::int64_t>> thresholds_;
  bool has_widened_ = false;

  // Accesses to several cells are grouped by their addresses, so that a round walks an array once.
  std::map<Range, Range> loads_;
  std::map<Range, Range> stores_;
};

}  // namespace lazyta::semantics
