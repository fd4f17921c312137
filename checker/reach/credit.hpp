// How much the backward flow of bounds may cost.
//
// With many processes and a different constant in each guard, every constant can cross the whole graph as a wave of its
// own. So the links that propagation follows are counted against what the search has done and saved. In debt, a node
// gets its static bounds, which cannot rise again; the search then loses covers, but no more time than `static` would.
#pragma once

#include <algorithm>
#include <cstdint>

namespace lazyta::checker {

struct Credit {
  /// A search starts with enough for about 50 ms; a link costs time for each clock.
  explicit Credit(std::size_t dimension) : advance((1 << 19) / static_cast<std::int64_t>(dimension)) {}

  std::int64_t advance;
  std::int64_t steps = 0;
  std::int64_t covers = 0;   ///< Less those that were undone.
  std::int64_t links = 0;    ///< Along which bounds were computed.
  std::int64_t glances = 0;  ///< At any link or cover, in propagating.

  /// Following a link costs about as much as taking a step. More than a fraction is granted only while covers repay it.
  [[nodiscard]] bool in_debt() const {
    constexpr std::int64_t steps_for_link = 4;
    constexpr std::int64_t links_for_cover = 128;
    constexpr std::int64_t most_links_for_step = 2;
    constexpr std::int64_t glances_for_link = 8;
    return links + glances / glances_for_link >
           advance + std::clamp(links_for_cover * covers, steps / steps_for_link, most_links_for_step * steps);
  }
};

}  // namespace lazyta::checker
