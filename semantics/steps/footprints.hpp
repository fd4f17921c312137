// What a piece of code can read and write in any state at all, found by running it once with every variable unknown.
//
// The analysis in analysis/accesses.hpp knows more, but only of reachable states, and the certifier does not trust it.
// So a reduction whose certificate rests on reads and writes takes them from here.
#pragma once

#include <vector>

#include "semantics/steps/interval_evaluator.hpp"
#include "semantics/steps/work_budget.hpp"

namespace lazyta::semantics {

/// Sorts, and removes repetitions.
void make_set(std::vector<std::uint32_t>& numbers);

/// The cells are those of variables, locations and clocks, ascending.
struct Footprint {
  void add(const Footprint& other);

  std::vector<frontend::Address> reads;
  std::vector<frontend::Address> writes;
  bool may_fault = false;  ///< Or never end.
};

/// Each function throws TooMuchWork once all together have taken `budget` steps.
class Footprints {
 public:
  Footprints(const frontend::Network& network, std::uint64_t budget, StopFlag stop = {});
  Footprints(const Footprints&) = delete;
  Footprints& operator=(const Footprints&) = delete;

  /// The expression may be absent. `values`, if given, gets those that it can have.
  Footprint of(frontend::ExprId expression, Range* values = nullptr);
  Footprint of(const frontend::ClockComparison& comparison);
  Footprint of(const frontend::Conjunct& conjunct);
  Footprint of(const frontend::Conjunction& conjunction);
  /// Of its formulas and measures, but for what `deadlock` depends on.
  Footprint of(const frontend::Query& query);

  void spend(std::uint64_t steps) { take_from(budget_, steps, stop_); }

 private:
  Footprint of_clock(frontend::ExprId number);

  const frontend::Network& network_;
  std::uint64_t budget_;
  StopFlag stop_;
  IntervalEvaluator evaluator_;
  std::vector<frontend::Address> reads_;
  std::vector<frontend::Address> writes_;
};

}  // namespace lazyta::semantics
