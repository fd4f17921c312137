#include "frontend/network/real_arithmetic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace lazyta::frontend {
namespace {

constexpr double as_number(bool truth) { return truth ? 1 : 0; }

/// std::lgamma writes a global, which threads would race for.
double log_gamma(double number) {
  int sign = 0;
  return lgamma_r(number, &sign);
}

constexpr auto all_real_functions = std::to_array<RealFunction>({
    {"+", 2, [](Reals x) { return x[0] + x[1]; }},
    {"-", 2, [](Reals x) { return x[0] - x[1]; }},
    {"*", 2, [](Reals x) { return x[0] * x[1]; }},
    {"/", 2, [](Reals x) { return x[0] / x[1]; }},
    {"<?", 2, [](Reals x) { return std::min(x[0], x[1]); }},
    {">?", 2, [](Reals x) { return std::max(x[0], x[1]); }},
    {"abs", 1, [](Reals x) { return std::fabs(x[0]); }},
    {"acos", 1, [](Reals x) { return std::acos(x[0]); }},
    {"acosh", 1, [](Reals x) { return std::acosh(x[0]); }},
    {"asin", 1, [](Reals x) { return std::asin(x[0]); }},
    {"asinh", 1, [](Reals x) { return std::asinh(x[0]); }},
    {"atan", 1, [](Reals x) { return std::atan(x[0]); }},
    {"atan2", 2, [](Reals x) { return std::atan2(x[0], x[1]); }},
    {"atanh", 1, [](Reals x) { return std::atanh(x[0]); }},
    {"cbrt", 1, [](Reals x) { return std::cbrt(x[0]); }},
    {"ceil", 1, [](Reals x) { return std::ceil(x[0]); }},
    {"copysign", 2, [](Reals x) { return std::copysign(x[0], x[1]); }},
    {"cos", 1, [](Reals x) { return std::cos(x[0]); }},
    {"cosh", 1, [](Reals x) { return std::cosh(x[0]); }},
    {"erf", 1, [](Reals x) { return std::erf(x[0]); }},
    {"erfc", 1, [](Reals x) { return std::erfc(x[0]); }},
    {"exp", 1, [](Reals x) { return std::exp(x[0]); }},
    {"exp2", 1, [](Reals x) { return std::exp2(x[0]); }},
    {"expm1", 1, [](Reals x) { return std::expm1(x[0]); }},
    {"fabs", 1, [](Reals x) { return std::fabs(x[0]); }},
    {"fdim", 2, [](Reals x) { return std::fdim(x[0], x[1]); }},
    {"fint", 1, [](Reals x) { return std::trunc(x[0]); }, true},
    {"floor", 1, [](Reals x) { return std::floor(x[0]); }},
    {"fma", 3, [](Reals x) { return std::fma(x[0], x[1], x[2]); }},
    {"fmax", 2, [](Reals x) { return std::fmax(x[0], x[1]); }},
    {"fmin", 2, [](Reals x) { return std::fmin(x[0], x[1]); }},
    {"fmod", 2, [](Reals x) { return std::fmod(x[0], x[1]); }},
    {"fpclassify", 1, [](Reals x) { return static_cast<double>(std::fpclassify(x[0])); }, true},
    {"hypot", 2, [](Reals x) { return std::hypot(x[0], x[1]); }},
    {"ilogb", 1, [](Reals x) { return std::logb(x[0]); }, true},
    {"isfinite", 1, [](Reals x) { return as_number(std::isfinite(x[0])); }, true},
    {"isinf", 1, [](Reals x) { return as_number(std::isinf(x[0])); }, true},
    {"isnan", 1, [](Reals x) { return as_number(std::isnan(x[0])); }, true},
    {"isnormal", 1, [](Reals x) { return as_number(std::isnormal(x[0])); }, true},
    {"isunordered", 1, [](Reals x) { return as_number(std::isnan(x[0])); }, true},
    {"ldexp", 2, [](Reals x) { return std::ldexp(x[0], static_cast<int>(std::fmin(std::fmax(x[1], -4096), 4096))); }},
    {"lgamma", 1, [](Reals x) { return log_gamma(x[0]); }},
    {"ln", 1, [](Reals x) { return std::log(x[0]); }},
    {"log", 1, [](Reals x) { return std::log10(x[0]); }},
    {"log10", 1, [](Reals x) { return std::log10(x[0]); }},
    {"log1p", 1, [](Reals x) { return std::log1p(x[0]); }},
    {"log2", 1, [](Reals x) { return std::log2(x[0]); }},
    {"logb", 1, [](Reals x) { return std::logb(x[0]); }},
    {"nextafter", 2, [](Reals x) { return std::nextafter(x[0], x[1]); }},
    {"pow", 2, [](Reals x) { return std::pow(x[0], x[1]); }},
    {"round", 1, [](Reals x) { return std::round(x[0]); }},
    {"signbit", 1, [](Reals x) { return as_number(std::signbit(x[0])); }, true},
    {"sin", 1, [](Reals x) { return std::sin(x[0]); }},
    {"sinh", 1, [](Reals x) { return std::sinh(x[0]); }},
    {"sqrt", 1, [](Reals x) { return std::sqrt(x[0]); }},
    {"tan", 1, [](Reals x) { return std::tan(x[0]); }},
    {"tanh", 1, [](Reals x) { return std::tanh(x[0]); }},
    {"tgamma", 1, [](Reals x) { return std::tgamma(x[0]); }},
    {"trunc", 1, [](Reals x) { return std::trunc(x[0]); }},
});

}  // namespace

std::span<const RealFunction> real_functions() { return all_real_functions; }

std::optional<std::int32_t> find_real_function(std::string_view name) {
  const auto* const found = std::ranges::find(all_real_functions, name, &RealFunction::name);
  if (found == all_real_functions.end()) return std::nullopt;
  return static_cast<std::int32_t>(found - all_real_functions.begin());
}

std::string inexact_integer_fault(double number) {
  return fmt::format("The double {} stands where symbolic verification needs a 32-bit integer",
                     std::isnan(number) ? std::fabs(number) : number);
}

}  // namespace lazyta::frontend
