// The synchronised product as one query sees it. Only the clock differences that a query compares set it apart.
#pragma once

#include "semantics/code/clock_constants.hpp"
#include "semantics/code/codec.hpp"
#include "semantics/code/cuts.hpp"
#include "semantics/code/program.hpp"
#include "semantics/steps/differences.hpp"

namespace lazyta::semantics {

struct Product {
  /// `query` may be null. Throws Fault.
  Product(const Program& compiled, const frontend::Query* query, std::int32_t guess = ClockConstants::first_guess)
      : program(compiled),
        constants(compiled, guess),
        differences(find_cuts(compiled, constants, query)),
        codec(compiled, differences) {}
  /// With no guess at the clock constants, and differences that are given.
  Product(const Program& compiled, Differences given)
      : program(compiled),
        constants(compiled, max_clock_constant),
        differences(std::move(given)),
        codec(compiled, differences) {}

  /// Whether an action can become more than one step.
  [[nodiscard]] bool splits_actions() const {
    return program.has_priorities || program.has_guarded_receivers || !differences.all().empty();
  }

  const Program& program;
  ClockConstants constants;
  Differences differences;
  Codec codec;
};

}  // namespace lazyta::semantics
