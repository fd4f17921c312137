// Compares results with expectations.
#include "apps/formats/outcome.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>

#include "apps/formats/text.hpp"

namespace lazyta::apps {
namespace {

/// UPPAAL records a bound as a bare number, so the sign is compared only if the expectation has one.
bool same_value(std::string_view expected, std::string_view value) {
  if (value == "unbounded" && (expected == "inf" || expected == "∞")) return true;
  return expected == value || expected == value.substr(std::min(value.find_first_not_of("<=>"), value.size()));
}

bool same_values(const frontend::Query& query, const std::vector<std::string>& values) {
  std::string expected = query.expectation.value;
  std::erase(expected, ' ');
  // The intervals of `bounds` hold commas of their own.
  const std::string_view separators = query.kind == frontend::Query::Kind::bounds ? ";" : ";,";
  std::size_t start = 0;
  for (const std::string& value : values) {
    if (start > expected.size()) return false;
    const std::size_t end = std::min(expected.find_first_of(separators, start), expected.size());
    if (!same_value(std::string_view(expected).substr(start, end - start), value)) return false;
    start = end + 1;
  }
  return start > expected.size();
}

}  // namespace

bool seeks_example(const frontend::Query& query) {
  using Kind = frontend::Query::Kind;
  return query.kind != Kind::invariantly && query.kind != Kind::eventually && query.kind != Kind::leads_to;
}

std::vector<std::string> names_of(const Reductions& reductions) {
  std::vector<std::string> names;
  for (const auto& [name, member] : reduction_names) {
    if (reductions.*member) names.emplace_back(name);
  }
  return names;
}

bool has_expectation(const frontend::Query& query) {
  return query.expectation.verdict.has_value() || !query.expectation.value.empty();
}

std::optional<std::string> shortfall(const frontend::Query& query, const Result& result) {
  const Verdict expected = query.expectation.verdict.value_or(Verdict::satisfied);
  if (result.verdict != expected) {
    return fmt::format("Expected {}, got {}", to_string(expected), to_string(result.verdict));
  }
  if (!query.expectation.value.empty() && !result.values.empty() && !same_values(query, result.values)) {
    return fmt::format("Expected {}, got {}", query.expectation.value, join(result.values, "; "));
  }
  return std::nullopt;
}

}  // namespace lazyta::apps
