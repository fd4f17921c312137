// The certifier's evaluator against the frontend's, which defines what code does.
#include "semantics/steps/interval_evaluator.hpp"

#include <gtest/gtest.h>

#include "frontend/load.hpp"
#include "semantics/idle_meta_code.hpp"
#include "semantics/random_code.hpp"

namespace lazyta::semantics {
namespace {

constexpr std::uint64_t ample_steps = 1'000'000;

/// The message of the fault that the only update has, or nothing.
template <class Evaluator>
std::string run_update(Evaluator& evaluator, const frontend::Network& network) {
  try {
    evaluator.evaluate(network.processes[0].edges[0].update);
  } catch (const frontend::EvaluationFault& fault) {
    return fault.what();
  }
  return "";
}

TEST(IntervalEvaluator, WhatItSaysHoldsForAllValuesOfTheUnknownVariables) {
  constexpr unsigned seeds = 2000;
  unsigned decided_with_unknowns = 0;
  for (unsigned seed = 0; seed < seeds; ++seed) {
    testing::RandomCode random(seed);
    const std::string model = random.model();
    SCOPED_TRACE(model);
    const frontend::Network network = frontend::parse(model, {});
    IntervalEvaluator abstract(network, ample_steps);
    const bool has_unknowns = seed % 4 != 0;
    for (const frontend::Named& variable : network.variables) {
      abstract.memory[variable.cell] = {Range::only(random.below(2))};
      if (has_unknowns && random.below(4) == 0) abstract.forget(variable.cell);
    }
    const std::vector<IntervalEvaluator::Value> before = abstract.memory;
    std::string fault;
    try {
      fault = run_update(abstract, network);
    } catch (const Undetermined&) {
      ASSERT_TRUE(has_unknowns);
      continue;
    }
    decided_with_unknowns += has_unknowns ? 1 : 0;

    for (int instance = 0; instance < 20; ++instance) {
      frontend::Evaluator concrete(network);
      for (const frontend::Named& variable : network.variables) {
        const Range values = before[variable.cell].range;
        concrete.memory[variable.cell] = static_cast<std::int32_t>(values.min + random.below(values.size()));
      }
      ASSERT_EQ(run_update(concrete, network), fault);
      if (!fault.empty()) continue;
      ASSERT_EQ(concrete.clock_assignments, abstract.clock_assignments);
      for (const frontend::Named& variable : network.variables) {
        const Range values = abstract.memory[variable.cell].range;
        const std::int32_t value = concrete.memory[variable.cell];
        ASSERT_FALSE(values.within(value, value).empty()) << variable.name;
        ASSERT_TRUE(has_unknowns || values.single());
      }
    }
  }
  EXPECT_GT(decided_with_unknowns, seeds / 4);
}

TEST(IntervalEvaluator, TheMetasThatTheSearchTakesForIdleDecideNothing) {
  testing::for_code_with_idle_metas(3000, [](testing::RandomCode& random, const frontend::Network& network,
                                             const std::vector<frontend::Address>& idle,
                                             const frontend::Network& rest) {
    frontend::Evaluator searched(rest);
    IntervalEvaluator certified(network, ample_steps);
    for (const frontend::Named& variable : network.variables) {
      searched.memory[variable.cell] = static_cast<std::int32_t>(random.below(2));
      certified.memory[variable.cell] = {Range::only(searched.memory[variable.cell])};
    }
    for (const frontend::Address cell : idle) certified.forget(cell);
    if (!run_update(searched, rest).empty()) return;
    ASSERT_EQ(run_update(certified, network), "");
    for (const frontend::Named& variable : network.variables) {
      if (std::ranges::binary_search(idle, variable.cell)) continue;
      ASSERT_EQ(certified.memory[variable.cell].range, Range::only(searched.memory[variable.cell])) << variable.name;
    }
  });
}

}  // namespace
}  // namespace lazyta::semantics
