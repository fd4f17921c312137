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

std::string Values::spell(frontend::Query::Kind kind, const frontend::Measure& measure) const {
  using Kind = frontend::Query::Kind;
  if (empty()) {
    // UPPAAL's answer for an integer is the neutral element of its range.
    return measure.is_clock || kind == Kind::bounds ? "none"
                                                    : std::to_string(kind == Kind::sup ? measure.min : measure.max);
  }
  const auto open = [&](std::int64_t end) { return measure.is_clock && (end & 1) != 0; };
  const auto from = [](std::int64_t first) { return first >> 1; };
  const auto to = [&](std::int64_t last) { return (last >> 1) + (open(last) ? 1 : 0); };
  const std::int64_t least = intervals_.begin()->first;
  const std::int64_t greatest = intervals_.rbegin()->second;
  if (kind == Kind::inf) return fmt::format("{}{}", !measure.is_clock ? "" : open(least) ? ">" : ">=", from(least));
  if (kind == Kind::sup) {
    return greatest == endless ? "unbounded"
                               : fmt::format("{}{}",
                                             !measure.is_clock ? ""
                                             : open(greatest)  ? "<"
                                                               : "<=",
                                             to(greatest));
  }
  std::string text;
  for (const auto& [first, last] : intervals_) {
    text += fmt::format("{}{}{},", text.empty() ? "" : ",", open(first) ? '(' : '[', from(first));
    text += last == endless ? "inf)" : fmt::format("{}{}", to(last), open(last) ? ')' : ']');
  }
  return text;
}

}  // namespace lazyta::checker
