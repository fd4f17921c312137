// What a search or a shortcut has cost. It is counted and not timed, so that one thread always does the same.
#pragma once

#include <cstddef>
#include <cstdint>

#include "internal/tuning.hpp"
#include "semantics/code/product.hpp"

namespace lazyta::checker {

/// Roughly a nanosecond.
using Work = std::uint64_t;

struct Effort {
  Work work = 0;
  std::size_t bytes = 0;
};

/// For listing `steps` steps out of `states` discrete states, which has run `rounds` of the model's code.
inline Work work_of_listing(const semantics::Product& product, std::uint64_t states, std::uint64_t steps,
                            std::uint64_t rounds) {
  return states * (tuning::work_for_state + tuning::work_for_process * product.program.processes.size()) +
         steps * (tuning::work_for_step + product.codec.words()) + rounds * tuning::work_for_round;
}

}  // namespace lazyta::checker
