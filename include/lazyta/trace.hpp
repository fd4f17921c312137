// The run that shows an answer.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace lazyta {

/// A run of the network. Times are exact multiples of 1 / `ticks_per_unit`, which is a power of ten.
struct Trace {
  struct Process {
    std::string name;
    std::vector<std::string> locations;
  };
  struct Edge {
    std::size_t process = 0;
    std::size_t edge = 0;              ///< Position among its template's edges, in file order.
    std::vector<std::int32_t> select;  ///< The values of its select variables.
  };
  /// left - right < constant, or <=. Clock 0 is always zero, clock i is `clocks[i - 1]`, and the one after the last is
  /// the time since the start.
  struct Constraint {
    std::size_t left = 0;
    std::size_t right = 0;
    std::int64_t constant = 0;
    bool strict = false;
  };
  /// The run enters a state, waits, and leaves it by `edges`.
  struct State {
    std::vector<std::uint32_t> locations;
    std::vector<std::int32_t> variables;
    std::vector<std::int64_t> clocks;        ///< On entry, in ticks.
    std::int64_t delay = 0;                  ///< In ticks.
    std::vector<std::int64_t> clocks_after;  ///< After the delay, in ticks.
    std::vector<Edge> edges;       ///< The sender first; an edge out of a branch point follows the edge into it.
    std::vector<Constraint> zone;  ///< After the delay: every finite bound, if `Options::trace_zones`.
  };
  /// Why an edge out of the last state can never be taken.
  struct Blocked {
    Edge edge;
    std::string reason;
  };
  enum class Ending {
    goal,                ///< The last state is the one that the query asks about.
    invalid_evaluation,  ///< An evaluation in the last state, or on an edge out of it, is invalid.
    loop,                ///< The edges from `loop_start` on can be repeated for ever.
    deadlock,            ///< No edge can be taken any more.
    endless_delay,       ///< The run waits in the last state for ever.
  };

  std::vector<Process> processes;
  std::vector<std::string> variables;
  std::vector<std::string> clocks;
  std::int64_t ticks_per_unit = 1;
  std::vector<State> states;  ///< Never empty; only the last has no edges.
  Ending ending = Ending::goal;
  std::size_t loop_start = 0;    ///< With `loop`: the state whose locations and variables the last one repeats.
  std::vector<Blocked> blocked;  ///< If the last state is a deadlock.
  bool zeno = false;             ///< With `loop`: time cannot pass beyond some bound while it repeats.
};

}  // namespace lazyta
