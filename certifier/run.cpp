#include "certifier/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <vector>

#include "certifier/edges.hpp"
#include "certifier/wording.hpp"

namespace lazyta::certifier {
namespace {

/// Holds any sum of 63-bit delays that a file has room for, and any constant in ticks.
__extension__ using Ticks = __int128;

struct Run {
  struct Stay {
    std::int64_t delay = 0;
    std::vector<Trace::Edge> edges;  ///< None in the last.
  };
  std::int64_t ticks_per_unit = 1;
  std::vector<Stay> stays;
};

Run read_run(Reader& reader, const frontend::Network& network) {
  Run run{reader.number("the number of ticks")};
  if (run.ticks_per_unit == 0) reader.damaged("the number of ticks");
  do {
    run.stays.push_back({reader.number("a delay"), read_edges(reader, network)});
  } while (!run.stays.back().edges.empty());
  return run;
}

/// The verifier makes its runs with `ConcreteRun`, so this check does its own arithmetic.
class Replay final : semantics::Filter {
 public:
  Replay(const Run& run, semantics::PlainState& state)
      : run_(run),
        network_(state.network()),
        state_(state),
        successors_(state_),
        ticks_per_unit_(run.ticks_per_unit),
        values_(network_.clocks.size() + 1),
        rates_(values_.size()) {
    assert(state.differences().are_atoms());
    for (std::size_t clock = 1; clock < values_.size(); ++clock)
      values_[clock] = network_.clocks[clock - 1].start * ticks_per_unit_;
  }

  std::size_t check(semantics::PlainProperty goal) {
    state_.check_initial();
    for (std::size_t steps = 0;; ++steps) {
      try {
        const auto& [delay, edges] = run_.stays[steps];
        wait(delay);
        if (edges.empty()) {
          check_goal(goal);
          return steps;
        }
        take(edges);
      } catch (const std::runtime_error& cause) {
        throw Refusal(fmt::format("state {} of the run ({}): {}", steps + 1, describe(state_), cause.what()));
      }
    }
  }

 private:
  /// Whether the atoms and the invariant hold now or, if `may_wait_`, after one delay.
  [[nodiscard]] bool admits(semantics::Atoms atoms) const override {
    // Doubled, so that an odd number stands for the open interval between two ticks.
    Ticks earliest = 0;
    Ticks latest = may_wait_ ? Ticks{1} << 126 : 0;
    for (const semantics::Atoms part : {atoms, invariant_}) {
      for (const semantics::Atom& atom : part) {
        // The atom says that `rate * delay` is at most `room`.
        const auto [left, right] = semantics::ClockPair::of(atom);
        const int sign = atom.upper() ? 1 : -1;
        const int rate = sign * (rates_[left] - rates_[right]);
        const Ticks room =
            sign * (atom.constant * ticks_per_unit_ - values_[left] + values_[right]) * 2 - (atom.strict() ? 1 : 0);
        if (rate == 0 && room < 0) return false;
        if (rate > 0) latest = std::min(latest, room);
        if (rate < 0) earliest = std::max(earliest, -room);
      }
    }
    return earliest <= latest;
  }

  void wait(std::int64_t delay) {
    std::fill(rates_.begin() + 1, rates_.end(), 1);
    if (state_.may_delay()) {
      for (const semantics::ClockId clock : state_.stopped_clocks()) rates_[clock] = 0;
    }
    invariant_ = state_.invariant();
    if (delay > 0 && !state_.may_delay()) throw Refusal("the run waits where time may not pass");
    for (std::size_t clock = 1; clock < values_.size(); ++clock) values_[clock] += Ticks{rates_[clock]} * delay;
    if (!admits({})) throw Refusal("the run waits for longer than the invariant allows");
  }

  void take(const std::vector<Trace::Edge>& edges) {
    const auto same = [](const Trace::Edge& a, const Trace::Edge& b) {
      return a.process == b.process && a.edge == b.edge && a.select == b.select;
    };
    const char* cause = "it cannot be taken at this time";
    for (const semantics::Step& step : successors_.list(*this)) {
      if (!std::ranges::equal(written_edges(network_, step), edges, same)) continue;
      if (step.fault != nullptr) {
        cause = step.fault->what();
        continue;
      }
      for (const semantics::Assignment& assigned : step.assignments) {
        values_[assigned.clock] = assigned.value * ticks_per_unit_;
      }
      return state_.enter(step.target);
    }
    throw Refusal(fmt::format("step {}: {}", describe(network_, edges), cause));
  }

  void check_goal(semantics::PlainProperty goal) {
    using Deadlock = semantics::Term::Deadlock;
    const bool met = semantics::PlainTerms(state_).find(goal, *this, [&](const semantics::Term& term) {
      return term.fault == nullptr &&
             (term.deadlock == Deadlock::either || deadlocked() == (term.deadlock == Deadlock::required));
    });
    if (!met) {
      throw Refusal(fmt::format("the run ends, but does not {} the formula", goal.negated ? "violate" : "satisfy"));
    }
  }

  bool deadlocked() {
    may_wait_ = state_.may_delay();
    const std::span<const semantics::Step> steps = successors_.list(*this);
    may_wait_ = false;
    for (const semantics::Step& step : steps) {
      if (step.fault != nullptr)
        throw Refusal(fmt::format("whether the run ends in a deadlock is not known: {}", step.fault->what()));
    }
    return steps.empty();
  }

  const Run& run_;
  const frontend::Network& network_;
  semantics::PlainState& state_;
  semantics::PlainSuccessors successors_;
  semantics::Atoms invariant_;
  Ticks ticks_per_unit_;
  std::vector<Ticks> values_;  ///< By clock, like the next. Clock 0 stands still at zero.
  std::vector<int> rates_;
  bool may_wait_ = false;
};

}  // namespace

std::size_t check_run(Reader& reader, semantics::PlainState& state, semantics::PlainProperty goal) {
  const Run run = read_run(reader, state.network());
  return Replay(run, state).check(goal);
}

}  // namespace lazyta::certifier
