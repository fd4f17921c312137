// Random updates that have idle meta variables.
#pragma once

#include <gtest/gtest.h>

#include "frontend/load.hpp"
#include "semantics/analysis/idle_metas.hpp"
#include "semantics/random_code.hpp"

namespace lazyta::semantics::testing {

/// Calls `test` with each seed's dice, network, idle cells and network without them, until it fails. At least a fifth
/// of the seeds must have such cells.
template <class Test>
void for_code_with_idle_metas(unsigned seeds, const Test& test) {
  unsigned tested = 0;
  for (unsigned seed = 0; seed < seeds; ++seed) {
    RandomCode random(seed);
    const std::string model = random.model("meta");
    SCOPED_TRACE(model);
    const frontend::Network network = frontend::parse(model, {"A[] true"});
    const IdleMetas metas(network);
    const std::vector<frontend::Address> idle = metas.of(network.queries[0]);
    if (idle.empty()) continue;
    ++tested;
    test(random, network, idle, metas.without(idle));
    if (::testing::Test::HasFatalFailure()) return;
  }
  EXPECT_GT(tested, seeds / 5);
}

}  // namespace lazyta::semantics::testing
