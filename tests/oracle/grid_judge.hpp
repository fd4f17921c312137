// Holds results for networks with stopwatches, which no finite graph decides, against runs in discrete time.
//
// Whatever such a run reaches is real, so a definite result must not deny it. What a definite result says is reached
// must come with a trace that replays, or else be met by a run in quarters of a unit. In theory that grid can be too
// coarse, but not for networks as small as the random ones.
#pragma once

#include <cstddef>
#include <string>

#include "lazyta/lazyta.hpp"
#include "oracle/network.hpp"

namespace lazyta::oracle {

/// What is wrong with a result that was asked for with a trace, or nothing. It answers the query `number` of `model`.
/// Throws TooLarge.
[[nodiscard]] std::string grid_fault(const Result& result, const Model& model, std::size_t number,
                                     const Network& network, const Query& query);

}  // namespace lazyta::oracle
