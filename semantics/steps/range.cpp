#include "semantics/steps/range.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <numeric>

#include "frontend/network/arithmetic.hpp"

namespace lazyta::semantics {
namespace {

using frontend::Op;

/// For an operation that is monotone in each operand.
template <class Operation>
Range over_corners(const Range& a, const Range& b, const Operation& operation, std::int64_t stride = 1) {
  if (b.empty()) return {};
  const auto [min, max] =
      std::minmax({operation(a.min, b.min), operation(a.min, b.max), operation(a.max, b.min), operation(a.max, b.max)});
  return Range::between(min, max, stride);
}

Range bitwise(Op op, const Range& a, const Range& b) {
  if (op == Op::bit_and && (a.min >= 0 || b.min >= 0))
    return Range::between(0, std::min(a.min >= 0 ? a.max : b.max, b.min >= 0 ? b.max : a.max));
  // No bit above those of the operands can differ from the sign.
  const auto highest = static_cast<std::uint64_t>(std::max({a.max, b.max, -a.min - 1, -b.min - 1}));
  const auto size = static_cast<std::int64_t>(std::bit_ceil(highest + 1));
  return Range::between(a.min >= 0 && b.min >= 0 ? 0 : -size, size - 1);
}

/// The results before they wrap. The operands have 32 bits, so these fit in 64.
Range unwrapped(Op op, const Range& a, const Range& b) {
  switch (op) {
    case Op::add: return over_corners(a, b, std::plus{}, std::gcd(a.stride, b.stride));
    case Op::subtract: return over_corners(a, b, std::minus{}, std::gcd(a.stride, b.stride));
    case Op::multiply:
      return over_corners(a, b, std::multiplies{},
                          a.single()   ? std::abs(a.min) * b.stride
                          : b.single() ? std::abs(b.min) * a.stride
                                       : 1);
    case Op::divide:
      return over_corners(a, b.within(INT32_MIN, -1), std::divides{})
          .joined(over_corners(a, b.within(1, INT32_MAX), std::divides{}));
    case Op::remainder: {
      const std::int64_t most = std::max(-b.min, b.max) - 1;
      return Range::between(std::clamp<std::int64_t>(a.min, std::min<std::int64_t>(-most, 0), 0),
                            std::min(std::max<std::int64_t>(a.max, 0), most));
    }
    case Op::minimum: return Range::between(std::min(a.min, b.min), std::min(a.max, b.max));
    case Op::maximum: return Range::between(std::max(a.min, b.min), std::max(a.max, b.max));
    case Op::shift_right:
      return over_corners(a, b.within(0, INT32_MAX),
                          [](std::int64_t value, std::int64_t by) { return value >> std::min<std::int64_t>(by, 31); });
    case Op::shift_left:
      if (b.max >= 32) return Range::any_integer();
      return over_corners(a, b.within(0, 31), [](std::int64_t value, std::int64_t by) { return value << by; });
    default: return bitwise(op, a, b);
  }
}

}  // namespace

Range Range::joined(const Range& other) const {
  if (empty() || other.empty()) return empty() ? other : *this;
  const std::int64_t common =
      stride == 1 || other.stride == 1 ? 1 : std::gcd(std::gcd(stride, other.stride), min - other.min);
  return between(std::min(min, other.min), std::max(max, other.max), common);
}

Range Range::within(std::int64_t low, std::int64_t high) const {
  if (empty() || max < low || min > high) return {};
  const auto steps_over = [&](std::int64_t excess) {
    return excess <= 0 ? 0 : (excess + stride - 1) / stride * stride;
  };
  return between(min + steps_over(low - min), max - steps_over(max - high), stride);
}

Range Range::where(Op comparison, const Range& other) const {
  assert(frontend::is_comparison(comparison));
  if (other.empty()) return {};
  switch (comparison) {
    case Op::less: return within(min, other.max - 1);
    case Op::less_equal: return within(min, other.max);
    case Op::equal: return within(other.min, other.max);
    case Op::greater_equal: return within(other.min, max);
    case Op::greater: return within(other.min + 1, max);
    default:
      if (!other.single()) return *this;
      return within(min + (min == other.min ? 1 : 0), max - (max == other.min ? 1 : 0));
  }
}

Range apply(Op op, const Range& left, const Range& right) {
  assert(frontend::is_binary(op));
  if (left.empty() || right.empty()) return {};
  if (left.single() && right.single()) {
    const auto result = frontend::apply(op, static_cast<std::int32_t>(left.min), static_cast<std::int32_t>(right.min));
    return result ? Range::only(*result) : Range{};
  }
  if (frontend::is_comparison(op)) return Range::between(0, 1);
  const Range results = unwrapped(op, left, right);
  // They stay an interval if all wrap equally often.
  const Range wrapped = results.shifted(static_cast<std::int32_t>(results.min) - results.min);
  return wrapped.max > INT32_MAX ? Range::any_integer() : wrapped;
}

Range element_addresses(const frontend::Expr& element, const Range& bases, const Range& indices) {
  assert(element.op == Op::element);
  const Range positions = indices.shifted(-std::int64_t{element.value}).within(0, element.count - 1);
  return apply(Op::add, bases, apply(Op::multiply, positions, Range::only(element.stride)));
}

bool restricts_operand(Op op) {
  return op == Op::element || op == Op::assign_clock || (op >= Op::divide && op <= Op::shift_right);
}

bool may_be_invalid(const frontend::Expr& operation, const Range& operand) {
  assert(restricts_operand(operation.op));
  if (operand.empty()) return false;
  switch (operation.op) {
    case Op::element: return operand.min < operation.value || operand.max - operation.value >= operation.count;
    case Op::divide:
    case Op::remainder: return !operand.within(0, 0).empty();
    default: return operand.min < 0;
  }
}

}  // namespace lazyta::semantics
