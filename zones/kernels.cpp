#include "zones/kernels.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <type_traits>

#include "internal/tuning.hpp"

// Vectors have at most eight lanes of 32 bits, which later and scalable instruction sets do not improve on.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "zones/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace lazyta::zones::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<std::int32_t, lanes>;
using Vector = hn::Vec<Tag>;
constexpr Tag tag;
constexpr std::uint32_t step = hn::MaxLanes(tag);

HWY_INLINE Vector all(std::int32_t value) { return hn::Set(tag, value); }

template <class Entry>
HWY_INLINE Vector load(const Entry* entries) {
  if constexpr (std::is_same_v<Entry, std::int32_t>) {
    return hn::LoadU(tag, entries);
  } else {
    return hn::PromoteTo(tag, hn::LoadU(hn::Rebind<Entry, Tag>(), entries));
  }
}

/// Saturates.
template <class Entry>
HWY_INLINE void store(Vector bounds, Entry* entries) {
  if constexpr (std::is_same_v<Entry, std::int32_t>) {
    hn::StoreU(bounds, tag, entries);
  } else {
    const hn::Rebind<Entry, Tag> narrow;
    hn::StoreU(hn::DemoteTo(narrow, bounds), narrow, entries);
  }
}

HWY_INLINE Vector sum(Vector a, Vector b) { return hn::Sub(hn::Add(a, b), hn::And(hn::Or(a, b), all(1))); }

/// `ceiling(least, 0)`.
HWY_INLINE Vector round_up(Vector least) { return hn::And(hn::Add(least, all(1)), all(~1)); }

/// Writes rows that are `stride` entries apart. The last vector of a row may spill into the next row, so the vectors go
/// from right to left.
template <bool Profile, class Entry, class Output>
HWY_INLINE void transform_rows(const Matrix& source, const Transform& transform, Output* result, std::size_t stride) {
  /// One vector of the source's columns, and the lanes of the result that come from it.
  struct Window {
    std::size_t start;
    decltype(hn::IndicesFromVec(tag, Vector())) indices;
    Vector floor;  ///< `unbounded` in the other lanes.
  };
  assert(static_cast<std::size_t>(source.width) == sizeof(Entry) && transform.rows > 0 && transform.columns > 0);
  const auto* const entries = reinterpret_cast<const Entry*>(source.data);
  const std::size_t source_stride = source.columns;
  const Transform plan = transform;  // A copy, which the stores cannot alias.

  for (std::size_t end = (plan.columns + step - 1) / step * step; end != 0; end -= step) {
    const std::size_t column = end - step;
    const Vector from = load(plan.source_columns + column);
    const Vector from_start = hn::And(from, all(-static_cast<std::int32_t>(step)));
    std::array<Window, step> windows;
    std::size_t window_count = 0;
    for (auto left = hn::Gt(from, all(Transform::assigned)); !hn::AllFalse(tag, left);) {
      const std::int32_t start =
          plan.source_columns[column + hn::FindFirstTrue(tag, left)] & -static_cast<std::int32_t>(step);
      const auto served = hn::Eq(from_start, all(start));
      windows[window_count++] = {static_cast<std::size_t>(start), hn::IndicesFromVec(tag, hn::And(from, all(step - 1))),
                                 hn::IfThenElse(served, all(beyond), all(unbounded))};
      left = hn::AndNot(served, left);
    }

    const Vector lb = load(plan.lb + column);
    const Vector cap = hn::IfThenElse(hn::Eq(lb, all(beyond)), all(beyond), all(unbounded));
    const Vector ceiling_base = round_up(lb);
    // A delay lifts column 0.
    const Vector lifted =
        hn::IfThenElse(hn::FirstN(tag, plan.delay && column == 0 ? 1 : 0), all(unbounded), all(beyond));
    store(lb, result + column);
    for (std::size_t row = 1; row < plan.rows; ++row) {
      Vector bounds = Profile || plan.ub[row] != unbounded ? sum(all(plan.ub[row]), lb) : all(unbounded);
      if (plan.source_rows[row] != Transform::assigned) {
        const Entry* const old_row = entries + plan.source_rows[row] * source_stride;
        for (std::size_t index = 0; index < window_count; ++index) {
          const Window& window = windows[index];
          Vector old = hn::TableLookupLanes(load(old_row + window.start), window.indices);
          if constexpr (!Profile)
            old = hn::IfThenElse(hn::Eq(old, all(std::numeric_limits<Entry>::max())), all(unbounded), old);
          bounds = hn::Min(bounds, hn::Max(old, window.floor));
        }
      }
      bounds = hn::Max(bounds, lifted);
      if constexpr (Profile) bounds = hn::Min(hn::Min(bounds, cap), hn::Add(ceiling_base, all(2 * plan.lower[row])));
      store(bounds, result + row * stride + column);
    }
  }
}

template <class Entry>
HWY_INLINE void clear_tail(const Transform& transform, std::byte* result) {
  std::memset(result + std::size_t{transform.rows} * transform.columns * sizeof(Entry), 0, 2 * Matrix::alignment);
}

template <class Entry>
void successor_profile(const Matrix& source, const Transform& transform, std::byte* result) {
  transform_rows<true, Entry>(source, transform, reinterpret_cast<Entry*>(result), transform.columns);
  clear_tail<Entry>(transform, result);
}

/// Extra+LU of Behrmann, Bouyer, Larsen and Pelanek. Off the diagonal and below row 0, Z[y,x] is dropped if it is above
/// L_y, or y is above L_y, or x is above U_x; in the last case Z[0,x] becomes (<, -U_x).
HWY_INLINE void extrapolate(std::int32_t* zone, std::size_t size, const std::int32_t* lower,
                            const std::int32_t* upper) {
  const std::size_t stride = padded(size);
  const auto past_upper = [&](std::size_t column) HWY_ATTR {
    return hn::Lt(load(zone + column), hn::Neg(hn::ShiftLeft<1>(load(upper + column))));
  };
  for (std::size_t row = 1; row < size; ++row) {
    const Vector most = all(zone[row] < -2 * lower[row] ? beyond : 2 * lower[row] + 1);
    for (std::size_t column = 0; column < size; column += step) {
      const Vector bounds = load(zone + row * stride + column);
      store(hn::IfThenElse(hn::Or(hn::Gt(bounds, most), past_upper(column)), all(unbounded), bounds),
            zone + row * stride + column);
    }
    zone[row * stride + row] = at_most(0);
  }
  for (std::size_t column = 0; column < size; column += step) {
    const Vector relaxed = hn::Min(hn::Neg(hn::ShiftLeft<1>(load(upper + column))), all(at_most(0)));
    store(hn::Max(load(zone + column), relaxed), zone + column);
  }
}

/// Makes the matrix canonical, by the algorithm of Floyd and Warshall.
HWY_INLINE void close(std::int32_t* zone, std::size_t size) {
  const std::size_t stride = padded(size);
  for (std::size_t via = 0; via < size; ++via) {
    for (std::size_t row = 0; row < size; ++row) {
      const std::int32_t first = zone[row * stride + via];
      if (first == unbounded || row == via) continue;
      for (std::size_t column = 0; column < size; column += step) {
        const Vector second = load(zone + via * stride + column);
        const Vector path = hn::IfThenElse(hn::Eq(second, all(unbounded)), second, sum(all(first), second));
        store(hn::Min(load(zone + row * stride + column), path), zone + row * stride + column);
      }
    }
  }
}

template <class Entry>
void successor_dbm(const Matrix& source, const Transform& transform, const std::int32_t* upper, std::int32_t* scratch,
                   std::byte* result) {
  assert(source.rows == source.columns && transform.rows == transform.columns);
  const std::size_t size = transform.rows;
  transform_rows<false, Entry>(source, transform, scratch, padded(size));
  extrapolate(scratch, size, transform.lower, upper);
  close(scratch, size);
  for (std::size_t row = 0; row < size; ++row) {
    for (std::size_t column = 0; column < size; column += step) {
      store(load(scratch + row * padded(size) + column), reinterpret_cast<Entry*>(result) + row * size + column);
    }
  }
  clear_tail<Entry>(transform, result);
}

template <class Entry>
Inclusion compare(const std::byte* first, const std::byte* second, std::size_t bytes) {
  assert(bytes % Matrix::alignment == 0);
  const hn::CappedTag<Entry, Matrix::alignment / sizeof(Entry)> whole;
  bool inside = true;
  bool around = true;
  for (std::size_t offset = 0; offset < bytes && (inside || around); offset += hn::Lanes(whole) * sizeof(Entry)) {
    const auto a = hn::LoadU(whole, reinterpret_cast<const Entry*>(first + offset));
    const auto b = hn::LoadU(whole, reinterpret_cast<const Entry*>(second + offset));
    inside &= hn::AllFalse(whole, hn::Gt(a, b));
    around &= hn::AllFalse(whole, hn::Lt(a, b));
  }
  return {inside, around};
}

/// Each of the first entries sets a bit if its difference can be positive. Entries that are 32 apart share their bit.
template <class Entry>
Sketch sketch(const std::byte* matrix, std::size_t bytes) {
  const hn::CappedTag<Entry, Matrix::alignment / sizeof(Entry)> whole;
  const auto* const entries = reinterpret_cast<const Entry*>(matrix);
  Sketch bits = 0;
  for (std::size_t index = 0; index < std::min(bytes / sizeof(Entry), tuning::sketched_entries);
       index += hn::Lanes(whole)) {
    std::array<std::uint8_t, 8> mask{};
    hn::StoreMaskBits(whole, hn::Gt(hn::LoadU(whole, entries + index), hn::Set(whole, at_most(0))), mask.data());
    Sketch some = 0;
    std::memcpy(&some, mask.data(), sizeof some);
    bits |= some << index % 32;
  }
  return bits;
}

std::uint64_t sift(const std::uint32_t* records, std::size_t count, Sieve sieve) {
  assert(count <= Sieve::most_records);
  const hn::RebindToUnsigned<Tag> words;
  const auto all_of = hn::Set(words, sieve.all_of);
  const auto none_of = hn::Set(words, sieve.none_of);
  std::uint64_t passed = 0;
  std::size_t index = 0;
  for (; index + step <= count; index += step) {
    hn::Vec<decltype(words)> first;
    hn::Vec<decltype(words)> second;
    hn::Vec<decltype(words)> sketches;
    hn::LoadInterleaved3(words, records + 3 * index, first, second, sketches);
    const auto passes =
        hn::Or(hn::Eq(hn::And(sketches, all_of), all_of), hn::Eq(hn::And(sketches, none_of), hn::Zero(words)));
    std::array<std::uint8_t, 8> mask{};
    hn::StoreMaskBits(words, passes, mask.data());
    passed |= std::uint64_t{mask[0]} << index;
  }
  for (; index < count; ++index) passed |= std::uint64_t{sieve.passes(records[3 * index + 2])} << index;
  return passed;
}

/// Z is outside aLU(W) iff some x and y, 0 included, have
///
///     Z[0,x] >= (<=, -U_x),   W[y,x] < Z[y,x]   and   W[y,x] + (<, -L_y) < Z[0,x].
template <class Entry>
bool is_alu_included(const Matrix& zone, const Matrix& other, const std::byte* bounds) {
  assert(zone.rows == other.rows && zone.columns == other.columns && zone.width == other.width);
  assert(static_cast<std::size_t>(zone.width) == sizeof(Entry));
  const auto* const lower = reinterpret_cast<const Entry*>(bounds);
  const Entry* const upper = lower + zone.rows;
  const auto* const z = reinterpret_cast<const Entry*>(zone.data);
  const auto* const w = reinterpret_cast<const Entry*>(other.data);
  for (std::size_t column = 0; column < zone.columns; column += step) {
    const Vector least = load(z + column);
    const auto within_upper =
        hn::And(hn::Gt(least, hn::Neg(hn::ShiftLeft<1>(load(upper + column)))), hn::FirstN(tag, zone.columns - column));
    if (hn::AllFalse(tag, within_upper)) continue;
    const Vector ceiling_base = round_up(least);
    for (std::size_t row = 0; row < zone.rows; ++row) {
      if (lower[row] < 0) continue;
      const std::size_t offset = row * zone.columns + column;
      const Vector needed = hn::Min(load(z + offset), hn::Add(ceiling_base, all(2 * lower[row])));
      if (!hn::AllFalse(tag, hn::And(within_upper, hn::Lt(load(w + offset), needed)))) return false;
    }
  }
  return true;
}

template <class Entry>
Kernels kernels_for(std::string_view target) {
  return {target, successor_profile<Entry>, successor_dbm<Entry>, compare<Entry>, sketch<Entry>,
          sift,   is_alu_included<Entry>};
}

[[maybe_unused]] Kernels kernels(std::string_view target, Width width) {
  if (width == Width::narrow) return kernels_for<std::int8_t>(target);
  return width == Width::medium ? kernels_for<std::int16_t>(target) : kernels_for<std::int32_t>(target);
}

}  // namespace
}  // namespace lazyta::zones::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lazyta::zones {

// The compiler's own processor test stands in for Highway's, whose library takes 5 ms to load.
std::vector<Kernels> supported_kernels(Width width) {
  std::vector<Kernels> supported;
#if HWY_TARGETS & HWY_AVX3
  if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw")) {
    supported.push_back(N_AVX3::kernels("AVX-512", width));
  }
#endif
#if HWY_TARGETS & HWY_AVX2
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma")) {
    supported.push_back(N_AVX2::kernels("AVX2", width));
  }
#endif
#if HWY_TARGETS & HWY_SSE4
  if (__builtin_cpu_supports("sse4.2")) supported.push_back(N_SSE4::kernels("SSE4", width));
#endif
  // What the compiler's flags guarantee: NEON on AArch64, plain code on x86-64.
  supported.push_back(HWY_STATIC_DISPATCH(kernels)("baseline", width));
  return supported;
}

}  // namespace lazyta::zones
#endif
