// A clock's value is exact up to the static bound that it is given, its *horizon*. A search runs in rounds: where a
// value lies past the horizon, either the clock is proved unbounded, or the next round looks further.
#include <algorithm>

#include "checker/extrema/extrema.hpp"
#include "checker/extrema/observer.hpp"

namespace lazyta::checker {
namespace {

using QueryKind = frontend::Query::Kind;

class Rounds {
 public:
  explicit Rounds(const Question& question);
  Extrema run();

 private:
  [[nodiscard]] semantics::StateSpace round_space() const;
  std::optional<Finding> search();
  void merge(const Observer& observer);
  bool waits_on_the_way(const Observer::Overflow& overflow);
  void look_further(const Reading& reading);
  void set_unbounded(const Reading& reading, Path path);
  [[nodiscard]] bool has_inf_past_horizon() const;
  Extrema conclude();
  [[nodiscard]] bool is_clock(std::size_t measure) const { return question_.query.measures[measure].is_clock; }

  const Question& question_;
  QueryKind kind_;
  std::size_t measures_;
  std::int32_t horizon_;
  std::uint64_t cycle_effort_ = tuning::first_cycle_effort;
  Gauges gauges_;
  std::vector<std::map<std::int32_t, Path>> paths_;  ///< Like the gauges: to their extrema, if there is to be evidence.
  bool approximate_ = false;

  // The present round.
  std::unique_ptr<Search> search_;
  std::vector<bool> has_gaps_;
  std::vector<Observer::Overflow> overflows_;
};

Rounds::Rounds(const Question& question)
    : question_(question),
      kind_(question.query.kind),
      measures_(question.query.measures.size()),
      horizon_(std::min(question.space.bounds.largest_constant() + 1, semantics::max_clock_constant)),
      gauges_(question.query),
      paths_(measures_) {
  for (ClockId clock = 1; clock < question.own_clock(); ++clock)
    horizon_ = std::max(horizon_, question.product.constants.highest_assigned(clock));
  for (const semantics::Assignment& start : question.product.program.clock_starts)
    horizon_ = std::max(horizon_, std::min(start.value, semantics::max_clock_constant));
}

semantics::StateSpace Rounds::round_space() const {
  semantics::StateSpace space = question_.space;
  semantics::StaticBounds& bounds = space.bounds;
  for (std::size_t measure = 0; measure < measures_; ++measure) {
    if (!is_clock(measure) || gauges_.is_settled(measure)) continue;
    question_.product.program.ranges.clocks(question_.query.measures[measure].value).for_each([&](ClockId clock) {
      bounds.require({clock, kind_ == QueryKind::inf ? semantics::no_bound : horizon_,
                      kind_ == QueryKind::sup ? semantics::no_bound : horizon_});
    });
    if (kind_ == QueryKind::bounds) bounds.require(question_.query.formula, true);
  }
  return space;
}

Extrema Rounds::run() {
  while (!gauges_.are_settled()) {
    const std::uint64_t visited = question_.budget.counts().visited;
    const std::optional<Finding> finding = search();
    if (finding && finding->fault) return {.failure = witness_of(*finding, *search_, question_)};
    if (!finding && !has_inf_past_horizon()) return conclude();

    std::erase_if(overflows_, [&](const auto& overflow) { return gauges_.is_settled(overflow.reading.measure); });
    const bool looks_further = !finding || (!overflows_.empty() && !waits_on_the_way(overflows_.front()));
    search_.reset();
    if (!looks_further) continue;
    cycle_effort_ = tuning::round_growth * std::max(cycle_effort_, question_.budget.counts().visited - visited);
    look_further(overflows_.empty() ? Reading() : overflows_.front().reading);
  }
  return conclude();
}

/// Only a sup keeps its values from round to round. Whether `bounds` is in doubt can depend on the order of the nodes,
/// so it takes one thread.
std::optional<Finding> Rounds::search() {
  for (auto& by_offset : gauges_.by_measure) {
    for (auto& [offset, gauge] : by_offset) {
      if (kind_ != QueryKind::sup) gauge.values = Values(kind_ == QueryKind::bounds);
    }
  }
  Strategy strategy = question_.over_profiles();
  if (kind_ == QueryKind::bounds) strategy.threads = 1;
  std::vector<Observer> observers(strategy.threads, Observer(question_, gauges_, horizon_));
  search_ = std::make_unique<Search>(round_space(), strategy, question_.budget);
  std::optional<Finding> finding = search_->run({.in_node = [&](ZoneGraph& zone_graph, std::uint32_t, Finding& here) {
    return observers[zone_graph.thread].observe(zone_graph, here.node);
  }});
  if (finding && finding->fault) return finding;
  search_->store().doubts.settle();

  approximate_ |= search_->store().approximate;
  has_gaps_ = observers.front().has_gaps;
  overflows_.clear();
  for (const Observer& observer : observers) merge(observer);
  return finding;
}

void Rounds::merge(const Observer& observer) {
  if (observer.overflow) overflows_.push_back(*observer.overflow);
  for (std::size_t measure = 0; measure < measures_; ++measure) {
    for (const auto& [offset, seen] : observer.gauges.by_measure[measure]) {
      Gauge& gauge = gauges_.at(measure, offset);
      const auto end_of = [&](const Values& values) {
        return kind_ == QueryKind::sup ? values.upper() : values.lower();
      };
      if (seen.best && has_evidence(question_) && (gauge.values.empty() || end_of(seen.values) > end_of(gauge.values)))
        paths_[measure][offset] = search_->path_to(*seen.best);
      gauge.values.add(seen.values);
      gauge.unbounded |= seen.unbounded;
      gauge.has_tail |= seen.has_tail;
    }
  }
}

bool Rounds::has_inf_past_horizon() const {
  for (std::size_t measure = 0; kind_ == QueryKind::inf && measure < measures_; ++measure) {
    for (const auto& [offset, gauge] : gauges_.by_measure[measure]) {
      if (is_clock(measure) && !gauge.values.empty() && gauge.values.lower() < zones::at_most(-horizon_)) return true;
    }
  }
  return false;
}

/// Whether the exact zone at the overflow is unbounded in the clock. Being convex, it then has all large values.
bool Rounds::waits_on_the_way(const Observer::Overflow& overflow) {
  const ClockId clock = overflow.reading.clock;
  Path path = search_->path_to({overflow.at.node});
  zones::Dbm exact = path.exact_zone(question_.space);
  if (!exact.constrain(overflow.at.where) || zones::is_finite(exact.at(clock, 0))) return false;
  if (kind_ == QueryKind::bounds && -zones::constant_of(exact.at(0, clock)) > horizon_) return false;
  gauges_.at(overflow.reading).has_tail = true;
  path.visits.back().finish(overflow.at.where);
  set_unbounded(overflow.reading, std::move(path));
  return true;
}

void Rounds::look_further(const Reading& reading) {
  const bool last_round = horizon_ == semantics::max_clock_constant;
  const std::uint64_t effort = last_round ? std::numeric_limits<std::uint64_t>::max() : cycle_effort_;
  if (std::optional<Growth> growth =
          kind_ == QueryKind::inf ? std::nullopt : find_growth(question_, reading, effort, has_evidence(question_))) {
    approximate_ |= growth->approximate;
    return set_unbounded(reading, std::move(growth->path));
  }
  if (last_round)
    throw LimitReached("A clock's value is above the limit on clock constants, " + std::to_string(horizon_));
  horizon_ =
      static_cast<std::int32_t>(std::min<std::int64_t>(tuning::round_growth * horizon_, semantics::max_clock_constant));
}

void Rounds::set_unbounded(const Reading& reading, Path path) {
  Gauge& gauge = gauges_.at(reading);
  gauge.unbounded = true;
  gauge.values.add_clock(zones::below(-horizon_), zones::infinity);
  paths_[reading.measure][reading.offset] = std::move(path);
}

Extrema Rounds::conclude() {
  std::vector<Values> values(measures_, Values(kind_ == QueryKind::bounds));
  bool hides_gaps = false;
  for (std::size_t measure = 0; measure < measures_; ++measure) {
    for (const auto& [offset, gauge] : gauges_.by_measure[measure]) {
      values[measure].add(gauge.values, offset);
      // A clock that is unbounded passes through every value past the horizon, but perhaps not under the predicate.
      hides_gaps = hides_gaps || (gauge.unbounded && has_gaps_[measure] && !gauge.has_tail);
    }
  }
  Extrema extrema = extrema_of(question_, values, approximate_);
  if (hides_gaps && extrema.doubt.empty())
    extrema.doubt = "A clock is unbounded, and the last interval may have gaps above " + std::to_string(horizon_);

  for (std::size_t measure = 0; measure < extrema.evidence.size(); ++measure) {
    Extremum& whole = extrema.evidence[measure];
    for (auto& [offset, path] : paths_[measure]) {
      Values shifted(false);
      shifted.add(gauges_.at(measure, offset).values, offset);
      const Extremum own = shifted.extremum(kind_, question_.query.measures[measure]);
      if (own.kind == whole.kind && own.value == whole.value) whole.path = std::move(path);
    }
  }
  extrema.last_round = std::move(search_);
  return extrema;
}

}  // namespace

Extrema timed_extrema(const Question& question) { return Rounds(question).run(); }

}  // namespace lazyta::checker
