// What is known, at one point of an update, about the cells that may hold stale values: the meta variables that do not
// steer, and the functions' variables.
#pragma once

#include <map>

#include "semantics/analysis/cell_set.hpp"
#include "semantics/analysis/declared_ranges.hpp"
#include "semantics/analysis/lasting_metas.hpp"

namespace lazyta::semantics {

/// A value, as far as the analysis knows it.
struct TaintedValue {
  CellSet sources;  ///< The meta cells on whose stale values it may depend.
  Range fresh;      ///< The values that it can have without being computed from one. For `m + 1` there are none.

  [[nodiscard]] bool stale() const { return !sources.empty(); }
  void join(const TaintedValue& other) {
    sources.add(other.sources);
    fresh = fresh.joined(other.fresh);
  }
  bool operator==(const TaintedValue&) const = default;
};

/// The memory as each update finds it.
class InitialMemory {
 public:
  InitialMemory(const frontend::Network& network, const MetaSet& stale, const MetaSet& steering)
      : network_(network), stale_(stale), steering_(steering) {}

  [[nodiscard]] TaintedValue load(const Range& addresses) { return summary(addresses).value; }
  /// Whether one of the cells is part of the state.
  [[nodiscard]] bool has_state(const Range& addresses) { return summary(addresses).has_state; }
  [[nodiscard]] const frontend::Network& network() const { return network_; }

 private:
  struct Summary {
    TaintedValue value;
    bool has_state = false;
  };
  /// Remembers its results, so that an array is walked once.
  Summary summary(const Range& addresses);

  const frontend::Network& network_;
  const MetaSet& stale_;
  const MetaSet& steering_;
  std::map<Range, Summary> summaries_;
};

class StaleMemory {
 public:
  explicit StaleMemory(InitialMemory& initial) : initial_(&initial) {}

  [[nodiscard]] TaintedValue load(const Range& addresses) const;
  /// `write` tells this store from all others. With several addresses, each cell may also keep its value.
  void store(const Range& addresses, const TaintedValue& value, std::uint64_t write);

  /// Merges the memory of another path. Where the paths have written differently, the cell also depends on the stale
  /// values that choose between them. Such a cell counts as written by `write`.
  void join(const StaleMemory& other, const CellSet& choosers, std::uint64_t write);
  /// Makes the rounds of a loop come to an end. A range that has grown since `earlier` becomes that of the cell's
  /// type. If its value may be stale, it does not grow: what the loop computes from it counts as stale.
  void widen(const StaleMemory& earlier);
  [[nodiscard]] bool same_values(const StaleMemory& other) const;

  /// Visits the addresses that may have been given a stale value.
  template <class Visit>
  void for_each_stale(const Visit& visit) const {
    for (const auto& [cell, content] : cells_) {
      if (content.value.stale()) visit(Range::only(cell));
    }
    for (const auto& [addresses, value] : arrays_) {
      if (value.stale()) visit(addresses);
    }
  }
  /// A measure of the work in copying or joining it.
  [[nodiscard]] std::size_t size() const { return cells_.size() + arrays_.size(); }

 private:
  struct Content {
    TaintedValue value;
    std::uint64_t write = 0;
  };

  InitialMemory* initial_;
  std::map<std::int64_t, Content> cells_;  ///< Those that have been written at a known address.
  std::map<Range, TaintedValue> arrays_;   ///< What the other cells may have been given, through a computed address.
};

}  // namespace lazyta::semantics
