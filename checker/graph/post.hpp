// The zone after a step: Post(Z) intersects Z with the guard and the invariant, assigns clocks, and lets time pass if
// the target allows it. The result is not cut by the target's invariant.
#pragma once

#include <vector>

#include "checker/graph/symbolic_state.hpp"
#include "checker/storage/store.hpp"
#include "zones/dbm.hpp"

namespace lazyta::checker {

/// Each result lasts until the next is computed.
class Post {
 public:
  Post(const Store& store, const SymbolicState& source);

  /// Must be called whenever the source has changed.
  void reset() { knows_extents_ = false; }

  /// For a guard that the source enables.
  zones::Matrix after(Atoms guard, std::span<const semantics::Assignment> assignments, const StateClocks& target);
  /// The profile of an exact zone.
  zones::Matrix profile_of(const zones::Dbm& zone, const StateClocks& clocks);

 private:
  /// How large each row's clock can be, and how small each column's: column 0 and row 0 of a zone.
  struct Extents {
    const Bound* ub;
    const Bound* lb;
  };

  Extents extents_within(Atoms guard);
  void map_rows(zones::Axis rows, const Bound* ub);
  void map_columns(zones::Axis columns, const Bound* lb);
  std::byte* buffer_for(const StateClocks& clocks);

  const Store& store_;
  const SymbolicState& source_;
  bool knows_extents_ = false;
  std::vector<Bound> zone_ub_;  ///< The source's extents within its invariant.
  std::vector<Bound> zone_lb_;
  std::vector<Bound> guard_ub_;  ///< The same within a guard.
  std::vector<Bound> guard_lb_;
  std::vector<std::int32_t> assigned_;  ///< By clock.

  // The arrays of a `zones::Transform`, and the kernels' buffers.
  std::vector<std::int32_t> source_rows_;
  std::vector<std::int32_t> source_columns_;
  std::vector<std::int32_t> ub_;
  std::vector<std::int32_t> lb_;
  std::vector<std::int32_t> padded_upper_;
  std::vector<std::int32_t> unpacked_;
  std::vector<std::byte> result_;
};

}  // namespace lazyta::checker
