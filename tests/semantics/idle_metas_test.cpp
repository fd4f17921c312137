// An update without its stale part, against the whole update.
#include "semantics/analysis/idle_metas.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "frontend/load.hpp"
#include "frontend/network/evaluator.hpp"
#include "semantics/idle_meta_code.hpp"

namespace lazyta::semantics {
namespace {

struct Outcome {
  std::string fault;
  std::vector<std::int32_t> state;  ///< The variables that are not idle.
  std::vector<std::pair<std::uint32_t, std::int32_t>> clock_assignments;
  bool operator==(const Outcome&) const = default;
};

Outcome outcome_of(const frontend::Network& network, const std::vector<std::int32_t>& values,
                   const std::vector<frontend::Address>& idle) {
  frontend::Evaluator evaluator(network);
  for (std::size_t i = 0; i < values.size(); ++i) evaluator.memory[network.variables[i].cell] = values[i];
  try {
    evaluator.evaluate(network.processes[0].edges[0].update);
  } catch (const frontend::EvaluationFault& fault) {
    const std::string message = fault.what();
    return {.fault = message.starts_with("Division by zero") ? "Division by zero" : message};  // Of any stale value.
  }
  Outcome outcome{.clock_assignments = evaluator.clock_assignments};
  for (const frontend::Named& variable : network.variables) {
    if (!std::ranges::binary_search(idle, variable.cell)) outcome.state.push_back(evaluator.memory[variable.cell]);
  }
  return outcome;
}

/// Whether it is a range check on a meta variable, which is not made on a stale value.
bool is_lost_range_check(const std::string& fault) {
  return std::ranges::any_of(std::array{"variable 'm'", "variable 'k'", "variable 'w[", "variable 'q."},
                             [&](const char* name) { return fault.find(name) != std::string::npos; });
}

TEST(IdleMetas, WhatIsLeftOfAnUpdateHasItsEffectsAndItsFaultsWhateverTheStaleValues) {
  testing::for_code_with_idle_metas(
      2000, [](testing::RandomCode& random, const frontend::Network& network,
               const std::vector<frontend::Address>& idle, const frontend::Network& rest) {
        for (int state = 0; state < 20; ++state) {
          std::vector<std::int32_t> values;
          std::vector<std::int32_t> with_other_stale_values;
          for (const frontend::Named& variable : network.variables) {
            const auto draw = [&] { return static_cast<std::int32_t>(random.below(state % 2 == 0 ? 2 : 5)); };
            values.push_back(draw());
            with_other_stale_values.push_back(std::ranges::binary_search(idle, variable.cell) ? draw() : values.back());
          }
          const Outcome whole = outcome_of(network, values, idle);
          const Outcome left = outcome_of(rest, values, idle);
          ASSERT_TRUE(left == outcome_of(rest, with_other_stale_values, idle));
          ASSERT_TRUE(left == whole || is_lost_range_check(whole.fault)) << whole.fault << " / " << left.fault;
        }
      });
}

TEST(IdleMetas, AllSteerIfTheCallsAreTooManyToFollow) {
  const auto idle_with = [](int levels) {
    std::string model = "meta int m; void f0() { m++; }";
    for (int level = 1; level <= levels; ++level) {
      const std::string call = "f" + std::to_string(level - 1) + "();";
      model += "void f" + std::to_string(level) + "() {" + call + call + "}";
    }
    const frontend::Network network = frontend::parse(model + "process P() { state A; init A; trans A -> A { assign f" +
                                                          std::to_string(levels) + "(); }; } system P;",
                                                      {"A[] true"});
    return IdleMetas(network).of(network.queries[0]).size();
  };
  EXPECT_EQ(idle_with(5), 1U);
  EXPECT_EQ(idle_with(60), 0U);
}

}  // namespace
}  // namespace lazyta::semantics
