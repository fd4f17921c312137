// Keeps faults in order and free of repeats, and measures how close two names are.
#include "frontend/network/faults.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <tuple>

namespace lazyta::frontend {
std::string LimitExceeded::message() const {
  return fmt::format("The limit of {} {} is exceeded", limit.most, limit.what);
}

void Faults::add(Place place, std::string message, std::string hint) {
  if (!places_.emplace(place.text, place.offset).second) return;
  enforce(limits::faults, places_.size(), place);
  faults_.push_back({place, std::move(message), std::move(hint)});
}

void Faults::fail(Place place, std::string message, std::string hint) {
  add(place, std::move(message), std::move(hint));
  throw Abandoned();
}

std::vector<Diagnostic> Faults::take(const std::vector<Text>& texts) {
  std::stable_sort(faults_.begin(), faults_.end(), [](const Fault& a, const Fault& b) {
    return std::tie(a.place.text, a.place.offset) < std::tie(b.place.text, b.place.offset);
  });
  std::vector<Diagnostic> diagnostics;
  for (auto fault = faults_.begin(); fault != faults_.end();) {
    const std::uint32_t text = fault->place.text;
    for (Locator locator(texts[text]); fault != faults_.end() && fault->place.text == text; ++fault) {
      diagnostics.push_back(locator.diagnose(fault->place, std::move(fault->message)));
      diagnostics.back().hint = std::move(fault->hint);
    }
  }
  std::stable_sort(diagnostics.begin(), diagnostics.end(), [](const Diagnostic& a, const Diagnostic& b) {
    return std::tie(a.line, a.column) < std::tie(b.line, b.column);
  });
  clear();
  return diagnostics;
}

void Faults::clear() {
  faults_.clear();
  places_.clear();
}

Suggestion::Suggestion(std::string_view misspelt) : misspelt_(misspelt), distance_((misspelt.size() + 1) / 3) {
  for (std::size_t i = 0; i < std::min(misspelt.size(), longest_typed_name); ++i) {
    const auto character = static_cast<unsigned char>(misspelt[i]);
    for (const int either_case : {std::tolower(character), std::toupper(character)})
      positions_[either_case] |= std::uint64_t{1} << i;
  }
}

/// Counts insertions, deletions, replacements and swaps of neighbours. Case is free. This is Hyyrö's bit-vector method
/// (2003): a word holds a column of the usual table, as the places where the distance rises or falls.
std::size_t Suggestion::distance_to(std::string_view candidate) const {
  const std::uint64_t last_row = std::uint64_t{1} << (misspelt_.size() - 1);
  std::uint64_t rises_down = ~std::uint64_t{0};
  std::uint64_t falls_down = 0;
  std::uint64_t level_diagonal = 0;
  std::uint64_t matches_before = 0;
  std::size_t distance = misspelt_.size();
  for (const char character : candidate) {
    const std::uint64_t matches = positions_[static_cast<unsigned char>(character)];
    const std::uint64_t swaps = ((~level_diagonal & matches) << 1U) & std::exchange(matches_before, matches);
    level_diagonal = (((matches & rises_down) + rises_down) ^ rises_down) | matches | falls_down | swaps;
    const std::uint64_t rises_across = falls_down | ~(level_diagonal | rises_down);
    const std::uint64_t falls_across = level_diagonal & rises_down;
    distance += (rises_across & last_row) != 0 ? 1 : 0;
    distance -= (falls_across & last_row) != 0 ? 1 : 0;
    const std::uint64_t rises_above = rises_across << 1U | 1U;
    rises_down = falls_across << 1U | ~(level_diagonal | rises_above);
    falls_down = level_diagonal & rises_above;
  }
  return distance;
}

void Suggestion::consider(std::string_view candidate) {
  constexpr std::size_t work_to_fetch = 32;
  work_ += work_to_fetch + std::min(candidate.size(), longest_typed_name);
  const auto [shorter, longer] = std::minmax({candidate.size(), misspelt_.size()});
  if (shorter == 0 || longer > longest_typed_name || longer - shorter > distance_ || candidate == misspelt_) return;
  const std::size_t distance = distance_to(candidate);
  // Ties go by the alphabet, so that the hint does not depend on the order of a hash table.
  if (distance < distance_ || (distance == distance_ && (best_.empty() || candidate < best_))) {
    best_ = candidate;
    distance_ = distance;
  }
}

std::string Suggestion::hint() const { return best_.empty() ? "" : fmt::format("did you mean '{}'?", best_); }

}  // namespace lazyta::frontend
