// A clock's value is exact up to the static bound that it is given, its *horizon*. A search runs in rounds: where a
// value lies past the horizon, either the clock is proved unbounded, or the next round looks further.
//
// "Better than the best so far" is a guard like any other, so the lazy engine takes just the bounds that keep it
// disabled, and those stay sufficient when the best improves.
#include "checker/extrema/extrema.hpp"

#include <algorithm>
#include <map>

#include "checker/extrema/unbounded.hpp"
#include "checker/extrema/values.hpp"

namespace lazyta::checker {
namespace {

using QueryKind = frontend::Query::Kind;
using semantics::Term;

constexpr const char* stopwatch_doubt = "Stopwatches are over-approximated, so the true values may lie further in";

Extrema spell(const Question& question, const std::vector<Values>& values, bool approximate) {
  Extrema extrema{.matched = !values.front().empty()};
  for (std::size_t index = 0; index < values.size(); ++index)
    extrema.values.push_back(values[index].spell(question.query.kind, question.query.measures[index]));
  const bool may_miss_states = question.compiled.formula.mentions_deadlock && question.may_miss_deadlocks();
  if (approximate && extrema.matched) extrema.doubt = stopwatch_doubt;
  if (approximate && may_miss_states) extrema.doubt = missed_deadlock_doubt;
  return extrema;
}

class Rounds {
 public:
  explicit Rounds(const Question& question);
  Extrema run();

 private:
  /// The values of a measure without its offset, in the states where that offset is the same.
  struct Gauge {
    Values values;
    bool unbounded = false;  ///< Proved.
    bool has_tail = false;   ///< Every value past the horizon is reached.
  };
  struct Overflow {
    Reading reading;
    zones::Conjunction where;
  };

  [[nodiscard]] semantics::StateSpace round_space() const;
  Goal::Then observe(ZoneGraph& zone_graph);
  void observe_integers(ZoneGraph& zone_graph);
  void improve(ZoneGraph& zone_graph, const Term& term, std::size_t measure);
  void collect_intervals(ZoneGraph& zone_graph, std::size_t measure);
  bool waits_on_the_way(const Path& path);
  void look_further();
  [[nodiscard]] Extrema conclude() const;
  [[nodiscard]] bool settled(std::size_t measure) const;
  [[nodiscard]] bool settled() const;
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
  Gauge& gauge_for(std::size_t measure, std::int32_t offset) {
    return gauges_[measure].try_emplace(offset, Gauge{Values(kind_ == QueryKind::bounds)}).first->second;
  }
  Gauge& gauge_for(const Reading& reading) { return gauge_for(reading.measure, reading.offset); }

  const Question& question_;
  QueryKind kind_;
  std::int32_t horizon_;
  std::uint64_t cycle_effort_ = tuning::first_cycle_effort;
  std::vector<std::map<std::int32_t, Gauge>> gauges_;  ///< By measure and offset.
  std::vector<bool> has_gaps_;  ///< By measure: in this round, the predicate may be false somewhere past the horizon.
  bool approximate_ = false;
  std::optional<Overflow> overflow_;
};

Rounds::Rounds(const Question& question)
    : question_(question),
      kind_(question.query.kind),
      horizon_(std::min(question.space.bounds.largest_constant() + 1, semantics::max_clock_constant)),
      gauges_(question.query.measures.size()) {
  for (ClockId clock = 1; clock < question.own_clock(); ++clock)
    horizon_ = std::max(horizon_, question.product.constants.highest_assigned(clock));
  for (const semantics::Assignment& start : question.product.program.clock_starts)
    horizon_ = std::max(horizon_, std::min(start.value, semantics::max_clock_constant));
}

semantics::StateSpace Rounds::round_space() const {
  semantics::StateSpace space = question_.space;
  semantics::StaticBounds& bounds = space.bounds;
  for (std::size_t measure = 0; measure < gauges_.size(); ++measure) {
    if (!is_clock(measure) || settled(measure)) continue;
    question_.product.program.ranges.clocks(question_.query.measures[measure].value).for_each([&](ClockId clock) {
      bounds.require({clock, kind_ == QueryKind::inf ? semantics::no_bound : horizon_,
                      kind_ == QueryKind::sup ? semantics::no_bound : horizon_});
    });
    if (kind_ == QueryKind::bounds) bounds.require(question_.query.formula, true);
  }
  return space;
}

Extrema Rounds::run() {
  for (;;) {
    overflow_.reset();
    has_gaps_.assign(gauges_.size(), false);
    for (auto& by_offset : gauges_) {
      for (auto& [offset, gauge] : by_offset) {
        if (kind_ != QueryKind::sup) gauge.values = Values(kind_ == QueryKind::bounds);
      }
    }
    if (!settled()) {
      const std::uint64_t visited = question_.budget.counts().visited;
      Search search(round_space(), Strategy{.engine = question_.strategy.engine}, question_.budget);
      const std::optional<Finding> finding =
          search.run({.in_node = [&](ZoneGraph& zone_graph, std::uint32_t, Finding&) { return observe(zone_graph); }});
      if (finding && finding->fault) return {.failure = witness_of(*finding, search, question_)};
      approximate_ |= search.store().approximate;
      if (overflow_ && waits_on_the_way(search.path_to(*finding))) continue;
      cycle_effort_ = tuning::round_growth * std::max(cycle_effort_, question_.budget.counts().visited - visited);
    }
    for (std::size_t measure = 0; kind_ == QueryKind::inf && measure < gauges_.size(); ++measure) {
      for (const auto& [offset, gauge] : gauges_[measure]) {
        if (is_clock(measure) && !gauge.values.empty() && gauge.values.lower() < zones::at_most(-horizon_))
          overflow_ = {{measure}};
      }
    }
    if (!overflow_) return conclude();
    look_further();
  }
}

Extrema Rounds::conclude() const {
  std::vector<Values> values(gauges_.size(), Values(kind_ == QueryKind::bounds));
  bool hides_gaps = false;
  for (std::size_t measure = 0; measure < gauges_.size(); ++measure) {
    for (const auto& [offset, gauge] : gauges_[measure]) {
      values[measure].add(gauge.values, offset);
      // A clock that is unbounded passes through every value past the horizon, but perhaps not under the predicate.
      hides_gaps = hides_gaps || (gauge.unbounded && has_gaps_[measure] && !gauge.has_tail);
    }
  }
  Extrema extrema = spell(question_, values, approximate_);
  if (hides_gaps && extrema.doubt.empty())
    extrema.doubt = "A clock is unbounded, and the last interval may have gaps above " + std::to_string(horizon_);
  return extrema;
}

bool Rounds::settled(std::size_t measure) const {
  return kind_ == QueryKind::sup &&
         std::ranges::any_of(gauges_[measure], [](const auto& entry) { return entry.second.unbounded; });
}

bool Rounds::settled() const {
  for (std::size_t measure = 0; measure < gauges_.size(); ++measure) {
    if (!settled(measure)) return false;
  }
  return true;
}

/// Whether the exact zone at the overflow is unbounded in the clock. Being convex, it then has all large values.
bool Rounds::waits_on_the_way(const Path& path) {
  const ClockId clock = overflow_->reading.clock;
  zones::Dbm exact = path.exact_zone(question_.space);
  if (!exact.constrain(overflow_->where) || zones::is_finite(exact.at(clock, 0))) return false;
  const std::int64_t from = -zones::constant_of(exact.at(0, clock));
  if (kind_ == QueryKind::bounds && from > horizon_) return false;
  Gauge& gauge = gauge_for(overflow_->reading);
  gauge.unbounded = gauge.has_tail = true;
  gauge.values.add_clock(zones::below(-horizon_), zones::infinity);
  return true;
}

void Rounds::look_further() {
  const bool last_round = horizon_ == semantics::max_clock_constant;
  const std::uint64_t effort = last_round ? std::numeric_limits<std::uint64_t>::max() : cycle_effort_;
  const Growth growth =
      kind_ == QueryKind::inf ? Growth::not_shown : find_growth(question_, overflow_->reading, effort);
  if (growth != Growth::not_shown) {
    approximate_ |= growth == Growth::unbounded_if_approximated;
    Gauge& gauge = gauge_for(overflow_->reading);
    gauge.unbounded = true;
    gauge.values.add_clock(zones::below(-horizon_), zones::infinity);
    return;
  }
  if (last_round)
    throw LimitReached("A clock's value is above the limit on clock constants, " + std::to_string(horizon_));
  horizon_ =
      static_cast<std::int32_t>(std::min<std::int64_t>(tuning::round_growth * horizon_, semantics::max_clock_constant));
}

Goal::Then Rounds::observe(ZoneGraph& zone_graph) {
  observe_integers(zone_graph);
  if (kind_ == QueryKind::bounds) {
    for (std::size_t measure = 0; measure < gauges_.size(); ++measure) {
      if (is_clock(measure)) collect_intervals(zone_graph, measure);
    }
  } else {
    zone_graph.terms.find(question_.property(), zone_graph.filter, [&](const Term& term) {
      for (std::size_t measure = 0; measure < gauges_.size(); ++measure) {
        if (is_clock(measure)) improve(zone_graph, term, measure);
      }
      return false;
    });
  }
  return overflow_ || settled() ? Goal::Then::stop : Goal::Then::expand;
}

void Rounds::observe_integers(ZoneGraph& zone_graph) {
  if (std::ranges::all_of(question_.query.measures, &frontend::Measure::is_clock) ||
      !find_satisfying_part(zone_graph, question_.property()))
    return;
  for (std::size_t measure = 0; measure < gauges_.size(); ++measure) {
    if (!is_clock(measure))
      gauge_for(measure, 0)
          .values.add_integer(zone_graph.state.machine.run(question_.compiled.measures[measure].value));
  }
}

bool grows_by_waiting(const ZoneGraph& zone_graph, const Term& term, ClockId clock) {
  return delays_endlessly(zone_graph.source) && term.deadlock == Term::Deadlock::either &&
         std::ranges::none_of(term.atoms, &Atom::upper) &&
         !std::ranges::binary_search(zone_graph.source.clocks.stopped, clock);
}

void Rounds::improve(ZoneGraph& zone_graph, const Term& term, std::size_t measure) {
  // The measure may have no value where the term does not hold.
  const bool must_match = gauges_[measure].empty() || term.fault != nullptr || !is_constant(measure);
  if (settled(measure) || overflow_ || (must_match && !find_satisfying_part(zone_graph, term))) return;
  const Reading reading = read(zone_graph, measure);
  const ClockId clock = reading.clock;
  Gauge& gauge = gauge_for(reading);
  const bool sup = kind_ == QueryKind::sup;
  for (;;) {
    std::optional<zones::Conjunction> where;
    if (gauge.values.empty()) {
      where = find_satisfying_part(zone_graph, term);
    } else {
      const zones::Constraint best =
          sup ? zones::Constraint{clock, 0, gauge.values.upper()} : zones::Constraint{0, clock, gauge.values.lower()};
      if (const Atom better = atom_of(best.negated()); sup || !better.trivial())
        where = find_satisfying_part(zone_graph, term, better);
    }
    if (!where) return;

    zones::Dbm piece = zone_graph.dbm();
    piece.constrain(*where);
    gauge.unbounded = sup && grows_by_waiting(zone_graph, term, clock);
    if (sup && !gauge.unbounded && piece.at(clock, 0) > zones::at_most(horizon_)) {
      overflow_ = {reading, *where};
      return;
    }
    gauge.values.add_clock(std::max(piece.at(0, clock), zones::below(-horizon_)), piece.at(clock, 0));
    if (gauge.unbounded) return;
  }
}

void Rounds::collect_intervals(ZoneGraph& zone_graph, std::size_t measure) {
  for_each_piece(zone_graph, question_.property(), [&](const zones::Dbm& piece, const zones::Conjunction& cut) {
    const Reading reading = read(zone_graph, measure);
    const ClockId clock = reading.clock;
    Gauge& gauge = gauge_for(reading);
    const bool exact = piece.at(clock, 0) <= zones::at_most(horizon_);
    const bool tail =
        piece.at(0, clock) >= zones::at_most(-horizon_) && delays_endlessly(zone_graph.source) &&
        zone_graph.source.clocks.stopped.empty() &&
        std::ranges::none_of(cut, [](const zones::Constraint& constraint) { return constraint.right == 0; });
    gauge.has_tail |= tail;
    gauge.unbounded |= tail;
    if (!exact && !gauge.unbounded) overflow_ = {reading, cut};
    gauge.values.add_clock(std::max(piece.at(0, clock), zones::below(-horizon_)),
                           exact ? piece.at(clock, 0) : zones::infinity);
    return false;
  });
  if (!is_constant(measure)) has_gaps_[measure] = true;
  if (has_gaps_[measure]) return;
  for_each_piece(zone_graph, !question_.property(), [&](const zones::Dbm& piece, const zones::Conjunction&) {
    has_gaps_[measure] = piece.at(read(zone_graph, measure).clock, 0) > zones::at_most(horizon_);
    return static_cast<bool>(has_gaps_[measure]);
  });
}

}  // namespace

Extrema discrete_extrema(const Question& question, Search& search) {
  const std::size_t measures = question.query.measures.size();
  const std::vector<Values> nothing(measures, Values(question.query.kind == QueryKind::bounds));
  std::vector<std::vector<Values>> by_thread(question.strategy.threads, nothing);
  std::optional<Finding> failure = search.run({});
  if (!failure) {
    failure = search.scan([&](semantics::State& state, unsigned thread) {
      if (!semantics::holds(question.property(), state)) return false;
      for (std::size_t measure = 0; measure < measures; ++measure)
        by_thread[thread][measure].add_integer(state.machine.run(question.compiled.measures[measure].value));
      return false;
    });
  }
  if (failure) return {.failure = witness_of(*failure, search, question)};

  std::vector<Values> values = nothing;
  for (const std::vector<Values>& seen : by_thread) {
    for (std::size_t measure = 0; measure < measures; ++measure) values[measure].add(seen[measure]);
  }
  return spell(question, values, search.store().approximate);
}

Extrema timed_extrema(const Question& question) { return Rounds(question).run(); }

}  // namespace lazyta::checker
