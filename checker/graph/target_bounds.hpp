// What the source of a step must know of the node that it leads to: its finite bounds, by clock. A node has few, and
// one reading of them serves all the links into it, with no lock held.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "checker/storage/state_record.hpp"
#include "semantics/reduce/symmetry/symmetry.hpp"
#include "zones/lu_bounds.hpp"

namespace lazyta::checker {

class TargetBounds {
 public:
  struct Entry {
    ClockId clock;
    std::int32_t bound;
  };

  explicit TargetBounds(std::size_t dimension) : lower_(dimension), upper_(dimension) {}

  void read(const StateClocks& clocks, const zones::LuBounds& bounds) {
    may_delay_ = clocks.may_delay;
    lower_size_ = finite(clocks.rows, lower_, [bounds](std::uint32_t row) { return bounds.lower(row); });
    upper_size_ = finite(clocks.columns, upper_, [bounds](std::uint32_t column) { return bounds.upper(column); });
  }

  void read_static(const StateClocks& clocks) {
    may_delay_ = clocks.may_delay;
    lower_size_ = finite(clocks.rows, lower_, [&](std::uint32_t row) { return clocks.rows.bounds[row]; });
    upper_size_ = finite(clocks.columns, upper_, [&](std::uint32_t column) { return clocks.columns.bounds[column]; });
  }

  /// Becomes `other` under the names that its clocks had before a renaming.
  void rename_back(const TargetBounds& other, const semantics::Symmetry& symmetry,
                   const semantics::SlotSource* renaming) {
    const auto renamed = [&](const Entry& entry) {
      return Entry{symmetry.source_of(entry.clock, renaming), entry.bound};
    };
    may_delay_ = other.may_delay_;
    lower_size_ = std::ranges::transform(other.lower(), lower_.begin(), renamed).out - lower_.begin();
    upper_size_ = std::ranges::transform(other.upper(), upper_.begin(), renamed).out - upper_.begin();
  }

  [[nodiscard]] bool may_delay() const { return may_delay_; }
  [[nodiscard]] std::span<const Entry> lower() const { return {lower_.data(), lower_size_}; }
  [[nodiscard]] std::span<const Entry> upper() const { return {upper_.data(), upper_size_}; }

 private:
  template <class BoundAt>
  static std::size_t finite(zones::Axis axis, std::vector<Entry>& entries, BoundAt bound_at) {
    Entry* next = entries.data();
    for (std::uint32_t index = 1; index < axis.size; ++index) {
      const std::int32_t bound = bound_at(index);
      *next = {axis.clocks[index], bound};
      next += bound >= 0 ? 1 : 0;
    }
    return next - entries.data();
  }

  bool may_delay_ = true;
  std::vector<Entry> lower_;
  std::vector<Entry> upper_;
  std::size_t lower_size_ = 0;
  std::size_t upper_size_ = 0;
};

}  // namespace lazyta::checker
