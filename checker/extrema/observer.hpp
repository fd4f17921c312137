// What one thread learns of a question's measures from the nodes that it expands, up to a *horizon* for the clocks.
//
// "Better than the best so far" is a guard like any other, so the lazy engine takes just the bounds that keep it
// disabled. Those stay sufficient when the best improves, so the threads need not tell one another of theirs.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "checker/extrema/unbounded.hpp"
#include "checker/extrema/values.hpp"

namespace lazyta::checker {

/// The values of a measure without its offset, in the states where that offset is the same.
struct Gauge {
  Values values;
  bool unbounded = false;       ///< Proved.
  bool has_tail = false;        ///< Every value past the horizon is reached.
  std::optional<Finding> best;  ///< For sup and inf, where the present round has last improved them.
};

class Gauges {
 public:
  explicit Gauges(const frontend::Query& query) : by_measure(query.measures.size()), kind_(query.kind) {}

  Gauge& at(std::size_t measure, std::int32_t offset) {
    return by_measure[measure].try_emplace(offset, Gauge{Values(kind_ == frontend::Query::Kind::bounds)}).first->second;
  }
  Gauge& at(const Reading& reading) { return at(reading.measure, reading.offset); }
  /// Whether no state can change its answer any more.
  [[nodiscard]] bool is_settled(std::size_t measure) const;
  [[nodiscard]] bool are_settled() const;

  std::vector<std::map<std::int32_t, Gauge>> by_measure;  ///< And by offset.

 private:
  frontend::Query::Kind kind_;
};

class alignas(64) Observer {
 public:
  /// A value past the horizon.
  struct Overflow {
    Reading reading;
    Finding at;
  };

  Observer(const Question& question, Gauges known, std::int32_t horizon)
      : gauges(std::move(known)),
        has_gaps(question.query.measures.size()),
        question_(question),
        kind_(question.query.kind),
        horizon_(horizon) {}

  Goal::Then observe(ZoneGraph& zone_graph, NodeId node);

  Gauges gauges;
  std::vector<bool> has_gaps;  ///< By measure: the predicate may be false somewhere past the horizon.
  std::optional<Overflow> overflow;

 private:
  void observe_integers(ZoneGraph& zone_graph);
  void improve(ZoneGraph& zone_graph, const semantics::Term& term, std::size_t measure);
  void collect_intervals(ZoneGraph& zone_graph, std::size_t measure);
  [[nodiscard]] bool is_clock(std::size_t measure) const { return question_.query.measures[measure].is_clock; }
  [[nodiscard]] bool is_constant(std::size_t measure) const {
    const semantics::Measure& compiled = question_.compiled.measures[measure];
    return compiled.value.is_constant() && compiled.offset.is_constant();
  }
  Reading read(ZoneGraph& zone_graph, std::size_t measure) const {
    const semantics::Measure& compiled = question_.compiled.measures[measure];
    return {measure, static_cast<ClockId>(zone_graph.state.machine.run(compiled.value)),
            zone_graph.state.machine.run(compiled.offset)};
  }

  const Question& question_;
  frontend::Query::Kind kind_;
  std::int32_t horizon_;
  NodeId node_ = NodeId::none;
};

}  // namespace lazyta::checker
