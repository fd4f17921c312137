// Zones as the search stores them: a packed matrix with a row and a column only for the clocks that matter.
//
// A matrix is of one of two kinds. An extrapolated DBM is square and canonical. A *profile* is what aLU can see of a
// zone Z under static bounds L and U. It has a row for each clock with a bound L, a column for each with a bound U, and
//
//     P[y,x] = min(Z[y,x], ceiling(Z[0,x], L_y))   if Z[0,x] >= (<=, -U_x),   and `beyond` otherwise.
//
// Z is inside aLU(W) exactly if its profile is entrywise at most that of W, and the profile of a successor follows
// from the profile alone. So inclusion is a flat comparison for both kinds, and a profile's entries stay within the
// model's constants however far those of the exact zone grow. docs/algorithm.md has the proofs.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <limits>
#include <type_traits>

#include "zones/bound.hpp"

namespace lazyta::zones {

/// The bytes of an entry.
enum class Width : std::uint32_t { narrow = 1, medium = 2, wide = 4 };

/// The least width whose ends stay free for `beyond` and `infinity`, given the largest constant in an entry.
constexpr Width width_for(std::int64_t constant) {
  return constant <= 62 ? Width::narrow : constant <= 16382 ? Width::medium : Width::wide;
}

/// Fills a column whose clock is above its bound U throughout the zone. Packing saturates it to the width.
inline constexpr std::int32_t beyond = std::numeric_limits<std::int32_t>::min();
inline constexpr std::int32_t unbounded = std::numeric_limits<std::int32_t>::max();

/// The least bound on y - x at which y may be above `lower` while x is at its least, `least_x` being Z[0,x].
constexpr Bound ceiling(Bound least_x, std::int32_t lower) { return ((least_x + 1) & ~Bound{1}) + 2 * Bound{lower}; }

/// Kernels read arrays that have an entry for each column in whole vectors of up to this many.
inline constexpr std::size_t lanes = 8;
constexpr std::size_t padded(std::size_t columns) { return (columns + lanes - 1) / lanes * lanes; }

/// The clocks of a matrix's rows with their bounds L, or of its columns with their bounds U. Clock 0 is first, with the
/// bound 0, and the rest ascend. A negative bound is none, which only a DBM has.
struct Axis {
  std::uint32_t size = 0;
  const ClockId* clocks = nullptr;
  const std::int32_t* bounds = nullptr;

  [[nodiscard]] bool is_well_formed() const {
    return size > 0 && clocks[0] == 0 && bounds[0] == 0 &&
           std::adjacent_find(clocks, clocks + size, std::greater_equal{}) == clocks + size;
  }
};

struct Matrix {
  static constexpr std::size_t alignment = 32;

  const std::byte* data = nullptr;  ///< Row after row, then zeros up to `bytes()`.
  std::uint32_t rows = 0;
  std::uint32_t columns = 0;
  Width width = Width::wide;

  /// With room to read the last row in whole vectors.
  [[nodiscard]] std::size_t bytes() const {
    const std::size_t used = ((rows - 1) * std::size_t{columns} + padded(columns)) * static_cast<std::size_t>(width);
    return (used + alignment - 1) / alignment * alignment;
  }
  /// What a buffer needs for a kernel to write the matrix into it.
  [[nodiscard]] std::size_t capacity() const { return bytes() + 2 * alignment; }

  [[nodiscard]] bool has_axes(const Axis& of_rows, const Axis& of_columns) const {
    return rows == of_rows.size && columns == of_columns.size && of_rows.is_well_formed() &&
           of_columns.is_well_formed();
  }

  [[nodiscard, gnu::always_inline]] Bound at(std::uint32_t row, std::uint32_t column) const {
    assert(row < rows && column < columns);
    return with_entries([&](const auto* entries) { return widen(entries[row * std::size_t{columns} + column]); });
  }

  /// `ub[y] = min(ub[y], Z[y,column] + bound)` for each row y.
  void tighten_by_column(std::uint32_t column, Bound bound, Bound* ub) const {
    assert(column < columns);
    with_entries([&, size = rows, stride = std::size_t{columns}](const auto* entries) {
      for (std::uint32_t y = 1; y < size; ++y)
        ub[y] = std::min(ub[y], plus(widen(entries[y * stride + column]), bound));
    });
  }

  /// `lb[x] = min(lb[x], bound + Z[row,x])` for each column x.
  void tighten_by_row(std::uint32_t row, Bound bound, Bound* lb) const {
    assert(row < rows);
    with_entries([&, size = std::size_t{columns}](const auto* entries) {
      for (std::size_t x = 0; x < size; ++x) lb[x] = std::min(lb[x], plus(bound, widen(entries[row * size + x])));
    });
  }

  /// Adds each entry to the sum of its row, and takes it from that of its column.
  void add_up(std::int64_t* row_sums, std::int64_t* column_sums) const {
    with_entries([&, height = rows, size = std::size_t{columns}](const auto* entries) {
      for (std::uint32_t y = 0; y < height; ++y, entries += size) {
        std::int64_t sum = 0;
        for (std::size_t x = 0; x < size; ++x) {
          sum += entries[x];
          column_sums[x] -= entries[x];
        }
        row_sums[y] += sum;
      }
    });
  }

 private:
  template <class Use>
  [[gnu::always_inline]] auto with_entries(const Use& use) const -> std::invoke_result_t<Use, const std::int8_t*> {
    if (width == Width::narrow) return use(reinterpret_cast<const std::int8_t*>(data));
    if (width == Width::medium) return use(reinterpret_cast<const std::int16_t*>(data));
    return use(reinterpret_cast<const std::int32_t*>(data));
  }

  template <class Entry>
  static Bound widen(Entry entry) {
    return entry == std::numeric_limits<Entry>::max() ? infinity : entry;
  }
};

}  // namespace lazyta::zones
