// Where walks run: the unreduced network with exact clock values, and the goal in it. It also counts their work.
#pragma once

#include <optional>
#include <vector>

#include "checker/reach/effort.hpp"
#include "checker/reach/question.hpp"
#include "semantics/concrete/concrete_run.hpp"

namespace lazyta::checker {

using Run = semantics::ConcreteRun<semantics::State>;

class Terrain {
 public:
  /// The goal holds after this delay.
  struct Arrival {
    std::int64_t delay = 0;
    zones::Conjunction where;  ///< It holds for all these valuations, unless it depends on `deadlock`.
  };

  /// `whole` has the processes that slicing has left out of the question's program. Throws Fault.
  Terrain(const Question& question, const semantics::Program& whole);

  [[nodiscard]] const Run& start() const { return start_; }
  [[nodiscard]] const semantics::Product& product() const { return product_; }
  [[nodiscard]] semantics::State& state() { return state_; }

  /// The valid steps that are possible after a whole number of ticks. They last until the next listing or `arrival`.
  std::span<const Run::Option> options(const Run& run);
  /// Those of them that have these edges.
  std::span<const Run::Option> options(const Run& run, std::span<const semantics::EdgeRef> edges);
  /// There is none where the formula has no value.
  std::optional<Arrival> arrival(const Run& run);

  [[nodiscard]] Work work() const;
  /// Of a state with one step.
  [[nodiscard]] Work least_work_of_move() const;

 private:
  std::span<const Run::Option> keep_usable();
  /// The part of `delays` after which the run is in a deadlock, or is not.
  semantics::Delays with_deadlock(const Run& run, semantics::Delays delays, bool is_wanted);

  semantics::Product product_;
  semantics::State state_;
  semantics::Successors successors_;
  semantics::Property goal_;
  Run start_;
  std::vector<Run::Option> options_;
  std::uint64_t listings_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace lazyta::checker
