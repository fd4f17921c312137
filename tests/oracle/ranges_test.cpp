// The analysis of ranges against the values that variables really take. A range that is too small seldom changes an
// answer, so this is a much sharper test than a search.
#include "semantics/analysis/ranges.hpp"

#include <gtest/gtest.h>

#include "oracle/judge.hpp"
#include "oracle/oracle.hpp"
#include "oracle/random_network.hpp"
#include "oracle/seeds.hpp"

namespace lazyta::oracle {
namespace {

/// Without clock constraints the graph is tiny, and the variables take more values.
Network untimed(Network network) {
  for (Process& process : network.processes) {
    for (Location& location : process.locations) location.invariant.comparisons.clear();
    for (Edge& edge : process.edges) edge.guard.comparisons.clear();
  }
  return network;
}

TEST(Ranges, HoldEveryValueThatAVariableTakes) {
  std::uint64_t checked = 0;
  for (std::uint64_t seed = first_seed(); seed < first_seed() + seeds(600); ++seed) {
    const Network network = untimed(random_network(seed, seed % 4 == 0 ? Family::wrapping : Family::counting));
    try {
      const Oracle oracle(network, {}, 2000);
      const Model model = to_model(network, {}, {});
      const semantics::Ranges ranges(model.network());
      for (const Discrete& state : oracle.discrete_states()) {
        for (std::size_t i = 0; i < network.variables.size(); ++i) {
          const frontend::Named& variable = model.network().variables.at(i);
          ASSERT_FALSE(ranges.of_cell(variable.cell).within(state.variables[i], state.variables[i]).empty())
              << "seed " << seed << ": " << variable.name << " reaches " << state.variables[i] << "\n"
              << to_xta(network);
        }
      }
      ++checked;
    } catch (const TooLarge&) {
      continue;
    }
  }
  EXPECT_GT(checked, seeds(540));
}

}  // namespace
}  // namespace lazyta::oracle
