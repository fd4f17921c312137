// Networks for the reductions: several processes that are alike, perhaps with one flaw in their symmetry.
#pragma once

#include <cstdint>

#include "oracle/network.hpp"

namespace lazyta::oracle {

/// They have ids, variables that are often dead or only written, faults, and phases in which no time passes. Unless
/// they are `alike`, each process is drawn on its own, and they share less.
[[nodiscard]] Network replicated_network(std::uint64_t seed, bool alike);

}  // namespace lazyta::oracle
