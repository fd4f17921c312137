// Where the clock constraints of a proof stand in their labels, so that the page can mark them without reading a label.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "frontend/network/network.hpp"
#include "lazyta/result.hpp"

namespace lazyta::apps {

/// A piece of a label's text, counted in characters.
struct Span {
  std::size_t start;
  std::size_t end;
};

/// One entry for each of `uses`. Those of one label do not overlap.
[[nodiscard]] std::vector<std::optional<Span>> constraint_spans(const frontend::Network& network,
                                                                const std::vector<ConstraintUse>& uses);

}  // namespace lazyta::apps
