// The operations on doubles. Folding, the evaluator and compiled code all use these, and so agree bit for bit.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "frontend/network/expression.hpp"

namespace lazyta::frontend {

/// The arguments of a function; those beyond its arity are ignored.
using Reals = std::array<double, 3>;

struct RealFunction {
  std::string_view name;
  std::size_t arity;
  double (*compute)(Reals);
  bool gives_integer = false;  ///< To the model. `compute` gives it as a double.
};

/// The operators + - * / <? >? in this order, and then the deterministic built-in functions.
[[nodiscard]] std::span<const RealFunction> real_functions();
/// The index in `real_functions()`.
[[nodiscard]] std::optional<std::int32_t> find_real_function(std::string_view name);

constexpr std::int32_t low_half(double number) {
  return static_cast<std::int32_t>(std::bit_cast<std::int64_t>(number));
}
constexpr std::int32_t high_half(double number) {
  return static_cast<std::int32_t>(std::bit_cast<std::int64_t>(number) >> 32);
}
constexpr double from_halves(std::int32_t low, std::int32_t high) {
  return std::bit_cast<double>(std::int64_t{high} << 32 | static_cast<std::uint32_t>(low));
}

/// With a NaN, only `not_equal` holds. So `opposite` does not apply to doubles.
constexpr bool compare_reals(Op comparison, double left, double right) {
  switch (comparison) {
    case Op::less: return left < right;
    case Op::less_equal: return left <= right;
    case Op::equal: return left == right;
    case Op::not_equal: return left != right;
    case Op::greater_equal: return left >= right;
    default: return left > right;
  }
}

/// Nothing for a fraction, a NaN, or a number beyond 32 bits.
constexpr std::optional<std::int32_t> exact_integer(double number) {
  const bool fits = number >= INT32_MIN && number <= INT32_MAX;
  if (!fits || static_cast<std::int32_t>(number) != number) return std::nullopt;
  return static_cast<std::int32_t>(number);
}

/// Why `exact_integer` gave nothing.
[[nodiscard]] std::string inexact_integer_fault(double number);

}  // namespace lazyta::frontend
