// How much the backward flow of bounds may cost.
//
// With many processes and a different constant in each guard, every constant can cross the whole graph as a wave of its
// own. So the links that propagation follows are counted against what the search has done and saved. In debt, a node
// gets its static bounds, which cannot rise again; the search then loses covers, but no more time than `static` would.
#pragma once

#include <algorithm>
#include <cstdint>

#include "internal/tuning.hpp"

namespace lazyta::checker {

struct Credit {
  explicit Credit(std::size_t dimension) : initial(tuning::initial_credit / static_cast<std::int64_t>(dimension)) {}

  [[nodiscard]] bool in_debt() const {
    const std::int64_t earned = std::clamp(tuning::links_for_cover * covers, steps / tuning::steps_for_link,
                                           tuning::most_links_for_step * steps);
    return links + entries_scanned / tuning::entries_for_link > initial + earned;
  }

  std::int64_t initial;
  std::int64_t steps = 0;
  std::int64_t covers = 0;           ///< Less those that were undone.
  std::int64_t links = 0;            ///< Along which bounds were computed.
  std::int64_t entries_scanned = 0;  ///< Links and covers that propagation has looked at.
};

}  // namespace lazyta::checker
