#include "checker/extrema/observer.hpp"

#include <algorithm>

namespace lazyta::checker {
namespace {

using QueryKind = frontend::Query::Kind;
using semantics::Term;

bool grows_by_waiting(const ZoneGraph& zone_graph, const Term& term, ClockId clock) {
  return delays_endlessly(zone_graph.source) && term.deadlock == Term::Deadlock::either &&
         std::ranges::none_of(term.atoms, &Atom::upper) &&
         !std::ranges::binary_search(zone_graph.source.clocks.stopped, clock);
}

}  // namespace

bool Gauges::is_settled(std::size_t measure) const {
  return kind_ == QueryKind::sup &&
         std::ranges::any_of(by_measure[measure], [](const auto& entry) { return entry.second.unbounded; });
}

bool Gauges::are_settled() const {
  for (std::size_t measure = 0; measure < by_measure.size(); ++measure) {
    if (!is_settled(measure)) return false;
  }
  return true;
}

Goal::Then Observer::observe(ZoneGraph& zone_graph, NodeId node) {
  node_ = node;
  observe_integers(zone_graph);
  if (kind_ == QueryKind::bounds) {
    for (std::size_t measure = 0; measure < gauges.by_measure.size(); ++measure) {
      if (is_clock(measure)) collect_intervals(zone_graph, measure);
    }
  } else {
    zone_graph.terms.find(question_.property(), zone_graph.filter, [&](const Term& term) {
      for (std::size_t measure = 0; measure < gauges.by_measure.size(); ++measure) {
        if (is_clock(measure)) improve(zone_graph, term, measure);
      }
      return false;
    });
  }
  return overflow || gauges.are_settled() ? Goal::Then::stop : Goal::Then::expand;
}

void Observer::observe_integers(ZoneGraph& zone_graph) {
  if (std::ranges::all_of(question_.query.measures, &frontend::Measure::is_clock)) return;
  const std::optional<zones::Conjunction> where = find_satisfying_part(zone_graph, question_.property());
  for (std::size_t measure = 0; where && measure < gauges.by_measure.size(); ++measure) {
    if (is_clock(measure)) continue;
    Gauge& gauge = gauges.at(measure, 0);
    const std::int32_t value = zone_graph.state.machine.run(question_.compiled.measures[measure].value);
    if (gauge.values.empty() || (kind_ == QueryKind::sup ? zones::at_most(value) > gauge.values.upper()
                                                         : zones::at_most(-value) > gauge.values.lower()))
      gauge.best = {node_, *where};
    gauge.values.add_integer(value);
  }
}

void Observer::improve(ZoneGraph& zone_graph, const Term& term, std::size_t measure) {
  // The measure may have no value where the term does not hold.
  const bool must_match = gauges.by_measure[measure].empty() || term.fault != nullptr || !is_constant(measure);
  if (gauges.is_settled(measure) || overflow || (must_match && !find_satisfying_part(zone_graph, term))) return;
  const Reading reading = read(zone_graph, measure);
  const ClockId clock = reading.clock;
  Gauge& gauge = gauges.at(reading);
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
      overflow = {reading, {node_, *where}};
      return;
    }
    gauge.values.add_clock(std::max(piece.at(0, clock), zones::below(-horizon_)), piece.at(clock, 0));
    gauge.best = {node_, std::move(*where)};
    if (gauge.unbounded) return;
  }
}

void Observer::collect_intervals(ZoneGraph& zone_graph, std::size_t measure) {
  for_each_piece(zone_graph, question_.property(), [&](const zones::Dbm& piece, const zones::Conjunction& cut) {
    const Reading reading = read(zone_graph, measure);
    const ClockId clock = reading.clock;
    Gauge& gauge = gauges.at(reading);
    const bool exact = piece.at(clock, 0) <= zones::at_most(horizon_);
    const bool tail =
        piece.at(0, clock) >= zones::at_most(-horizon_) && delays_endlessly(zone_graph.source) &&
        zone_graph.source.clocks.stopped.empty() &&
        std::ranges::none_of(cut, [](const zones::Constraint& constraint) { return constraint.right == 0; });
    gauge.has_tail |= tail;
    gauge.unbounded |= tail;
    if (!exact && !gauge.unbounded) overflow = {reading, {node_, cut}};
    gauge.values.add_clock(std::max(piece.at(0, clock), zones::below(-horizon_)),
                           exact ? piece.at(clock, 0) : zones::infinity);
    return false;
  });
  if (!is_constant(measure)) has_gaps[measure] = true;
  if (has_gaps[measure]) return;
  for_each_piece(zone_graph, !question_.property(), [&](const zones::Dbm& piece, const zones::Conjunction&) {
    has_gaps[measure] = piece.at(read(zone_graph, measure).clock, 0) > zones::at_most(horizon_);
    return static_cast<bool>(has_gaps[measure]);
  });
}

}  // namespace lazyta::checker
