#include "checker/extrema/values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

namespace lazyta::checker {

void Values::add(const Values& other, std::int32_t offset) {
  const std::int64_t shift = 2 * std::int64_t{offset};
  for (const auto& [first, last] : other.intervals_) add(first + shift, last == endless ? endless : last + shift);
}

void Values::add(std::int64_t first, std::int64_t last) {
  auto next = intervals_.upper_bound(first);
  if (next != intervals_.begin()) {
    const auto before = std::prev(next);
    if (before->second >= last) return;
    if (!keeps_gaps_ || before->second + 1 >= first) next = before;
  }
  for (; next != intervals_.end() && (!keeps_gaps_ || next->first <= last + 1); next = intervals_.erase(next)) {
    first = std::min(first, next->first);
    last = std::max(last, next->second);
  }
  intervals_.emplace(first, last);
}

namespace {

bool is_open(std::int64_t end, const frontend::Measure& measure) { return measure.is_clock && (end & 1) != 0; }
std::int64_t lower_end(std::int64_t first) { return first >> 1; }
std::int64_t upper_end(std::int64_t last, const frontend::Measure& measure) {
  return (last >> 1) + (is_open(last, measure) ? 1 : 0);
}

}  // namespace

Extremum Values::extremum(frontend::Query::Kind kind, const frontend::Measure& measure) const {
  if (empty()) return {};
  const bool is_sup = kind == frontend::Query::Kind::sup;
  const std::int64_t end = is_sup ? intervals_.rbegin()->second : intervals_.begin()->first;
  if (end == endless) return {Extremum::Kind::unbounded};
  return {is_open(end, measure) ? Extremum::Kind::approached : Extremum::Kind::attained,
          is_sup ? upper_end(end, measure) : lower_end(end)};
}

std::string Values::spell(frontend::Query::Kind kind, const frontend::Measure& measure) const {
  using Kind = frontend::Query::Kind;
  if (empty()) {
    // UPPAAL's answer for an integer is the neutral element of its range.
    return measure.is_clock || kind == Kind::bounds ? "none"
                                                    : std::to_string(kind == Kind::sup ? measure.min : measure.max);
  }
  if (kind != Kind::bounds) {
    const Extremum found = extremum(kind, measure);
    if (found.kind == Extremum::Kind::unbounded) return "unbounded";
    if (!measure.is_clock) return std::to_string(found.value);
    return fmt::format("{}{}{}", kind == Kind::sup ? '<' : '>', found.kind == Extremum::Kind::attained ? "=" : "",
                       found.value);
  }
  std::string text;
  for (const auto& [first, last] : intervals_) {
    text += fmt::format("{}{}{},", text.empty() ? "" : ",", is_open(first, measure) ? '(' : '[', lower_end(first));
    text +=
        last == endless ? "inf)" : fmt::format("{}{}", upper_end(last, measure), is_open(last, measure) ? ')' : ']');
  }
  return text;
}

}  // namespace lazyta::checker
