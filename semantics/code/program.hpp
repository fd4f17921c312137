// A network compiled for exploration: its code as bytecode, and its edges indexed by location and channel. It is built
// once, and shared by all queries and threads.
#pragma once

#include <vector>

#include "frontend/network/network.hpp"
#include "semantics/analysis/accesses.hpp"
#include "semantics/analysis/ranges.hpp"
#include "semantics/code/native/native_code.hpp"
#include "semantics/steps/step.hpp"

namespace lazyta::semantics {

/// `left - right relation bound`.
struct Comparison {
  Routine left;
  Routine right;
  Routine bound;
  std::int32_t likely_size = 0;  ///< `Program::likely_size` of the bound.
  bool is_difference = false;
  Atom::Relation relation = Atom::Relation::less;
  std::uint32_t origin = Atom::unwritten;
  frontend::Place place;
};

struct Conjunct {
  enum class Kind : std::uint8_t {
    test,     ///< `test` alone.
    atom,     ///< `atom` alone.
    costly,   ///< `test` alone, compiled from `Program::costly_tests[index]`.
    implied,  ///< Where `when` holds, `test`.
    computed  ///< Where `when` holds, `Program::comparisons[index]`.
  };
  Kind kind = Kind::test;
  Routine test;
  Atom atom;
  Routine when;
  std::uint32_t index = 0;
};
using Conjunction = std::vector<Conjunct>;

struct Edge {
  EdgeRef ref;
  std::uint32_t number = 0;  ///< Among those of all processes.
  std::uint32_t target = 0;
  Routine channel;
  Routine update;
  Conjunction guard;
  Routine precondition;  ///< The first test, taken out of `guard`, if it needs no instructions.
};

struct Rate {
  Routine when;
  Routine clock;
  Routine rate;
  frontend::Place place;
};

struct Location {
  std::uint8_t traits = 0;  ///< As `traits_of` gives them.
  bool committed = false;
  bool freezes_time = false;    ///< Urgent or committed.
  bool fixed_invariant = true;  ///< Only constant upper bounds, which no action but a clock's assignment can break.
  Conjunction invariant;
  std::vector<Edge> internal;
  std::vector<Edge> senders;
  std::vector<Edge> receivers;                ///< On a constant channel, sorted by it.
  std::vector<Edge> computed_receivers;       ///< On a channel that depends on the state.
  std::vector<std::uint32_t> urgent_senders;  ///< Indices of the senders whose channel may be urgent.
  std::vector<Rate> rates;

  std::uint64_t heard_channels = 0;  ///< The bit `channel % 64` of each of `receivers`.

  [[nodiscard]] std::span<const Edge> receivers_on(std::int32_t channel) const {
    return (heard_channels >> (channel & 63) & 1) == 0 ? std::span<const Edge>() : find_receivers(channel);
  }
  [[nodiscard]] std::span<const Edge> find_receivers(std::int32_t channel) const;
};

struct Process {
  frontend::Address location_cell = 0;
  std::vector<Location> locations;
};

/// Mirrors frontend::Formula.
struct Formula {
  using Kind = frontend::Formula::Kind;
  Kind kind = Kind::conjunction;
  Routine test;
  Comparison comparison;
  std::vector<Formula> parts;
  bool timed = false;  ///< It holds a clock comparison or `deadlock`.
  bool mentions_deadlock = false;
};

struct Measure {
  Routine value;
  Routine offset;
};

struct Query {
  Formula formula;
  Formula consequence;
  std::vector<Measure> measures;
};

struct Program {
  struct Clock {
    bool may_stop = false;
    std::int32_t highest_assigned = -1;  ///< -1 if it is never assigned.
    std::int32_t likely_highest_assigned = -1;
  };

  /// The network must outlive the program. The cells `left_out` ascend, and no step reads the value that an earlier one
  /// has left in them. Throws Interrupted.
  explicit Program(const frontend::Network& source, StopFlag stop_flag = {},
                   std::span<const frontend::Address> left_out = {});

  /// How large a clock constant is likely to get, whatever its sign.
  [[nodiscard]] std::int32_t likely_size(frontend::ExprId constant) const;
  /// Whether the edge's channel can be one that has a property, such as `Channel::urgent`.
  [[nodiscard]] bool may_use(const frontend::Edge& edge, bool frontend::Channel::*property) const;

  /// The variables that are not among `state_variables`.
  [[nodiscard]] std::vector<frontend::Address> variables_left_out() const;

  const frontend::Network& network;
  StopFlag stop;  ///< Also for whatever is computed from the program.
  Ranges ranges;
  AccessAnalysis accesses;
  Bytecode bytecode;
  NativeCode native{network, bytecode, NativeCode::from_environment()};
  std::vector<Process> processes;
  std::uint32_t edge_count = 0;
  std::vector<Comparison> comparisons;
  std::vector<frontend::ExprId> costly_tests;         ///< Those that call, loop or are long.
  std::vector<std::vector<std::uint32_t>> listeners;  ///< For each channel, the processes with `receivers` on it.
  Routine before_update;
  Routine after_update;
  std::vector<Query> queries;                      ///< Parallel to the network's.
  std::vector<frontend::Address> state_variables;  ///< Those whose values outlast a step, ascending.
  std::vector<Clock> clocks;                       ///< By number.
  std::vector<Assignment> clock_starts;            ///< Of the clocks that do not start at 0.
  bool has_rates = false;
  bool has_stopwatches = false;
  bool has_priorities = false;
  bool has_guarded_receivers = false;  ///< Of a broadcast, with a guard on clocks.
};

}  // namespace lazyta::semantics
