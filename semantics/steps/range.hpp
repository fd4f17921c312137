// Strided intervals of integers, and the model's arithmetic on them.
#pragma once

#include <cstdint>
#include <tuple>

#include "frontend/network/expression.hpp"

namespace lazyta::semantics {

/// min, min + stride, ..., max. The stride of a single value is 0.
struct Range {
  std::int64_t min = 1;
  std::int64_t max = 0;
  std::int64_t stride = 0;

  [[nodiscard]] static constexpr Range between(std::int64_t min, std::int64_t max, std::int64_t stride = 1) {
    return min > max ? Range{} : Range{min, max, min == max ? 0 : stride};
  }
  [[nodiscard]] static constexpr Range only(std::int64_t value) { return {value, value, 0}; }
  [[nodiscard]] static constexpr Range any_integer() { return {INT32_MIN, INT32_MAX, 1}; }

  [[nodiscard]] bool empty() const { return min > max; }
  [[nodiscard]] bool single() const { return min == max; }
  [[nodiscard]] std::int64_t size() const { return empty() ? 0 : single() ? 1 : (max - min) / stride + 1; }
  [[nodiscard]] Range joined(const Range& other) const;
  [[nodiscard]] Range within(std::int64_t low, std::int64_t high) const;
  /// Without wrapping.
  [[nodiscard]] Range shifted(std::int64_t by) const { return empty() ? *this : Range{min + by, max + by, stride}; }
  /// The values v for which `v comparison w` holds for some w of `other`.
  [[nodiscard]] Range where(frontend::Op comparison, const Range& other) const;
  bool operator==(const Range&) const = default;
  /// Any order, for maps.
  bool operator<(const Range& other) const {
    return std::tie(min, max, stride) < std::tie(other.min, other.max, other.stride);
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (std::int64_t value = min; value <= max; value += stride == 0 ? 1 : stride) visit(value);
  }
};

/// Holds every value that `frontend::apply` gives for a pair of values from the two ranges.
[[nodiscard]] Range apply(frontend::Op op, const Range& left, const Range& right);
/// The addresses that an `Op::element` gives for these bases and for the valid ones among these indices.
[[nodiscard]] Range element_addresses(const frontend::Expr& element, const Range& bases, const Range& indices);

/// Whether the operation is invalid for some values of its second operand: an index, a divisor, a shift count or a
/// clock's new value.
[[nodiscard]] bool restricts_operand(frontend::Op op);
/// Whether such an operation is invalid for one of these values.
[[nodiscard]] bool may_be_invalid(const frontend::Expr& operation, const Range& operand);

}  // namespace lazyta::semantics
