// What the frontend's fuzzers do with an input: load it, check the network, and run its code on the initial state.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/load.hpp"
#include "frontend/network/evaluator.hpp"
#include "frontend/soundness.hpp"

namespace lazyta::frontend::testing {

inline std::string_view as_text(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

/// The evaluator checks no address, so the address sanitizer finds any that the frontend gets wrong.
inline void run_code(const Network& network) {
  Evaluator evaluator(network);
  std::uint64_t budget = 20'000;
  const auto run = [&](ExprId id) {
    try {
      if (id != no_expr && budget > 0) evaluator.evaluate(id, budget);
    } catch (const EvaluationFault& fault) {
      (void)diagnose(network.texts, fault.place, fault.what());
      budget -= std::min<std::uint64_t>(budget, 500);
    }
  };
  for (const Process& process : network.processes) {
    for (const Edge& edge : process.edges) {
      for (const Conjunct& part : edge.guard) {
        for (const ExprId id : {part.when, part.test, part.comparison.left, part.comparison.bound}) run(id);
      }
      run(edge.channel);
      run(edge.update);
    }
  }
  for (const Query& query : network.queries) {
    run(query.formula.test);
    for (const Measure& measure : query.measures) {
      run(measure.value);
      run(measure.offset);
    }
  }
}

/// False if the model is refused. Any other exception is a finding.
inline bool exercise(std::string_view model, const std::vector<std::string>& formulas = {}) {
  try {
    const Network network = parse(model, formulas);
    const Soundness checked(network);
    run_code(network);
    return true;
  } catch (const LoadError&) {
    return false;
  }
}

}  // namespace lazyta::frontend::testing
