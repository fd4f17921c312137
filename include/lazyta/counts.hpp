// How large a search is.
#pragma once

#include <cstdint>

namespace lazyta {

struct Counts {
  std::uint64_t visited = 0;   ///< Nodes whose successors were computed.
  std::uint64_t stored = 0;    ///< Uncovered nodes.
  std::uint64_t discrete = 0;  ///< Distinct discrete states.
  std::uint64_t waiting = 0;   ///< Nodes still to visit.
};

}  // namespace lazyta
