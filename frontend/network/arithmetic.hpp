// The integer operations of models. They wrap in 32-bit two's complement, and none is undefined.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>

#include "frontend/network/expression.hpp"

namespace lazyta::frontend {

constexpr bool is_binary(Op op) { return op >= Op::add && op <= Op::greater; }
constexpr bool is_comparison(Op op) { return op >= Op::less && op <= Op::greater; }

/// `left op right` for a binary operation: the low 32 bits of the exact result, also for a shift by 32 or more. There
/// is none for a division by zero or a shift by a negative count.
constexpr std::optional<std::int32_t> apply(Op op, std::int32_t left, std::int32_t right) {
  const auto wrapped = [](std::int64_t exact) { return static_cast<std::int32_t>(exact); };
  const std::int64_t wide = left;
  switch (op) {
    case Op::add: return wrapped(wide + right);
    case Op::subtract: return wrapped(wide - right);
    case Op::multiply: return wrapped(wide * right);
    case Op::divide:
      if (right == 0) return std::nullopt;
      return right == -1 ? wrapped(-wide) : left / right;
    case Op::remainder:
      if (right == 0) return std::nullopt;
      return right == -1 ? 0 : left % right;
    case Op::shift_left:
      if (right < 0) return std::nullopt;
      return right < 32 ? wrapped(wide << right) : 0;
    case Op::shift_right:
      if (right < 0) return std::nullopt;
      return left >> std::min(right, 31);
    case Op::bit_and: return left & right;
    case Op::bit_or: return left | right;
    case Op::bit_xor: return left ^ right;
    case Op::minimum: return std::min(left, right);
    case Op::maximum: return std::max(left, right);
    case Op::less: return left < right;
    case Op::less_equal: return left <= right;
    case Op::equal: return left == right;
    case Op::not_equal: return left != right;
    case Op::greater_equal: return left >= right;
    case Op::greater: return left > right;
    default: return std::nullopt;
  }
}

// The messages of invalid evaluations, with their values.

/// Why `apply` gave nothing.
std::string arithmetic_fault(Op op, std::int32_t left, std::int32_t right);
std::string range_fault(const Cell& cell, std::int32_t value);
std::string index_fault(const Expr& element, std::int32_t index);
std::string negative_clock_fault(const std::string& clock, std::int32_t value);

}  // namespace lazyta::frontend
