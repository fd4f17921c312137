// The operations of the search's inner loop, vectorised with Highway for each instruction set and chosen at run time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "zones/matrix.hpp"

namespace lazyta::zones {

/// A step's effect on a zone. A shortest path passes clock 0 at most once, so after any guard on single clocks
///
///     Z'[y,x] = min(Z[y,x], ub(y) + lb(x)),
///
/// where ub and lb are the new column 0 and row 0. An assigned clock has only the second part.
struct Transform {
  static constexpr std::int32_t assigned = -1;

  std::uint32_t rows = 0;  ///< Of the result.
  std::uint32_t columns = 0;
  const std::int32_t* source_rows = nullptr;     ///< For each row, the source's row, or `assigned`.
  const std::int32_t* source_columns = nullptr;  ///< Likewise, in any order; padded with `assigned`.
  const std::int32_t* ub = nullptr;              ///< For each row; in a DBM it may be `unbounded`.
  const std::int32_t* lb = nullptr;              ///< For each column; in a profile it may be `beyond`. Padded.
  const std::int32_t* lower = nullptr;           ///< L for each row.
  bool delay = false;
};

/// A summary of a matrix. If one matrix is inside another, the other's sketch has every bit that its own has.
using Sketch = std::uint32_t;

/// Picks the sketches that have every bit of `all_of`, and those that have no bit of `none_of`.
struct Sieve {
  static constexpr std::size_t most_records = 64;

  [[nodiscard]] bool passes(Sketch sketch) const { return (sketch & all_of) == all_of || (sketch & none_of) == 0; }

  Sketch all_of = 0;
  Sketch none_of = 0;
};

struct Inclusion {
  bool inside = false;  ///< The first in the second.
  bool around = false;
};

/// For one width. A matrix is written into a buffer of its `capacity()`.
struct Kernels {
  std::string_view target;

  void (*successor_profile)(const Matrix& source, const Transform& transform, std::byte* result);
  /// The successor of a DBM, with Extra+LU applied and closed again. `upper` is U for each column, padded; `scratch`
  /// has `rows * padded(columns)` entries. Sums of `rows + 3` constants must fit in the width.
  void (*successor_dbm)(const Matrix& source, const Transform& transform, const std::int32_t* upper,
                        std::int32_t* scratch, std::byte* result);
  /// Entrywise, for matrices over the same axes.
  Inclusion (*compare)(const std::byte* first, const std::byte* second, std::size_t bytes);
  /// Sketches tell most pairs of matrices apart, which then need no `compare`.
  Sketch (*sketch)(const std::byte* matrix, std::size_t bytes);
  /// A record is three words, the last of which is a sketch. Bit i of the result tells whether record i passes.
  std::uint64_t (*sift)(const std::uint32_t* records, std::size_t count, Sieve sieve);
  /// Whether `zone` is inside aLU(`other`), for profiles over the same axes and packed `LuBounds` up to the axes' own.
  bool (*is_alu_included)(const Matrix& zone, const Matrix& other, const std::byte* bounds);
};

/// One entry for each instruction set that this processor runs, the best first.
[[nodiscard]] std::vector<Kernels> supported_kernels(Width width);

}  // namespace lazyta::zones
