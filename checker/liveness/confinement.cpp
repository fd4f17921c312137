#include "checker/liveness/confinement.hpp"

#include <algorithm>

namespace lazyta::checker {
namespace {

const Confinement::Route unconstrained(2);

zones::Conjunction both(zones::Conjunction first, const zones::Conjunction& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// Adds the boundary at which a delay leaves the piece, or that at which it enters.
zones::Conjunction with_boundary(zones::Conjunction piece, bool upper) {
  for (zones::Constraint& constraint : piece) {
    if ((upper ? constraint.right : constraint.left) == 0) constraint.bound |= 1;
  }
  return piece;
}

}  // namespace

Confinement::Confinement(Store& store, semantics::Property property, bool timed, unsigned thread)
    : zone_graph(store, thread), store_(store), property_(property), timed_(timed), lookout_(store) {}

bool Confinement::satisfies(const Successor& successor) {
  if (store_.is_marked(successor.state, Mark::satisfies_property)) return true;
  if (store_.is_marked(successor.state, Mark::violates_property)) return false;
  semantics::State& state = zone_graph.fresh_state();
  if (!successor.fresh) state.enter(zone_graph.words_of(successor.state));  // Another thread is still at it.
  const bool holds = semantics::holds(property_, state);
  store_.mark(successor.state, holds ? Mark::satisfies_property : Mark::violates_property);
  return holds;
}

void Confinement::start(const Visit& visit) {
  const Successor first = zone_graph.initial();
  if (timed_) {
    zones::Dbm entry = initial_zone(store_.space.product.program, store_.space.bounds.dimension());
    rename(entry, zone_graph.first_renaming(), store_.space);
    stay(first, entry, nullptr, visit);
  } else if (satisfies(first)) {
    visit(first, nullptr, unconstrained);
  }
}

void Confinement::start(ZoneGraph& other, semantics::Property premise, const Visit& visit) {
  if (timed_) {
    for_each_piece(other, premise, [&](const zones::Dbm& piece, const zones::Conjunction& cut) {
      return stay(zone_graph.locate(other.state.packed()), piece, nullptr, visit, cut);
    });
  } else if (semantics::holds(premise, other.state) && semantics::holds(property_, other.state)) {
    Successor first = zone_graph.locate(other.state.packed());
    store_.mark(first.state, Mark::satisfies_property);
    first.zone = other.source.zone;
    visit(first, nullptr, unconstrained);
  }
}

std::optional<Confinement::End> Confinement::expand_untimed(const Visit& visit) {
  if (delays_endlessly(zone_graph.source)) return End{Trace::Ending::endless_delay};
  if (auto where = find_satisfying_part(zone_graph, semantics::Term{.deadlock = semantics::Term::Deadlock::required})) {
    return End{Trace::Ending::deadlock, std::move(*where)};
  }
  for (const Transition& step : zone_graph.transitions_to_follow()) {
    try {
      Successor next = zone_graph.target(step);
      if (!satisfies(next)) continue;
      next.zone = zone_graph.zone_after(step, next.clocks);
      if (visit(next, &step, unconstrained)) break;
    } catch (const Fault& fault) {
      return End{Trace::Ending::invalid_evaluation, conjunction_of(step.guard), fault};
    }
  }
  return std::nullopt;
}

std::optional<Confinement::End> Confinement::expand_timed(const Visit& visit) {
  const zones::Dbm zone = zone_graph.dbm();
  look_ahead(zone_graph, {entered_, false, zone_graph.source.clocks}, zone);

  // A path ends where no permitted delay leaves the property, and time has no bound or no step is possible any more.
  const bool endless = delays_endlessly(zone_graph.source);
  std::vector<zones::Conjunction> ways_on;
  for_each_piece(zone_graph, !property_, [&](const zones::Dbm&, const zones::Conjunction& cut) {
    ways_on.push_back(past_of(cut, zone_graph.source));
    return false;
  });
  for (const Transition& step : endless ? std::span<const Transition>{} : zone_graph.transitions())
    ways_on.push_back(past_of(conjunction_of(step.guard), zone_graph.source));
  zones::Conjunction where;
  if (find_outside(zone, ways_on, where, store_.budget,
                   [](const zones::Dbm&, const zones::Conjunction&) { return true; })) {
    return End{endless ? Trace::Ending::endless_delay : Trace::Ending::deadlock, where};
  }

  for (const Transition& step : zone_graph.transitions()) {
    zones::Dbm entry = zone;
    if (!entry.constrain(conjunction_of(step.guard))) continue;
    for (const auto& [clock, value] : step.assignments) entry.assign(clock, value);
    rename(entry, renaming_of(step, store_.space), store_.space);
    std::optional<Successor> next;
    try {
      next = zone_graph.target(step);
      if (stay(*next, entry, &step, visit)) break;
    } catch (const Fault& fault) {
      return next ? failure_after(step, fault)
                  : End{Trace::Ending::invalid_evaluation, conjunction_of(step.guard), fault};
    }
  }
  return std::nullopt;
}

bool Confinement::has_several_cases() {
  struct AnyValuation final : semantics::Filter {
    [[nodiscard]] bool admits(Atoms) const override { return true; }
  } any_valuation;
  int cases = 0;
  try {
    return timed_ && zone_graph.terms.find(property_, any_valuation, [&](const semantics::Term& term) {
      return ++cases > 1 || term.deadlock != semantics::Term::Deadlock::either;
    });
  } catch (const Fault&) {
    return true;  // Of a case that the path does not meet.
  }
}

/// For a fault in evaluating the property where the step leads. `deadlock` has the faults of the steps out of there.
Confinement::End Confinement::failure_after(const Step& step, const Fault& fault) {
  End end{Trace::Ending::invalid_evaluation, conjunction_of(step.guard), fault};
  if (Path arrival = visit_with(fault); !arrival.visits.empty()) {
    end.onward.emplace(Path::Visit{}, std::move(arrival)).first.leave(step, store_.space);
  }
  return end;
}

const Step* step_with(const Fault& fault, ZoneGraph& zone_graph) {
  for (const Transition& step : zone_graph.transitions()) {
    if (step.fault != nullptr && std::string_view(step.fault->what()) == fault.what()) return &step;
  }
  return nullptr;
}

Path Confinement::visit_with(const Fault& fault) {
  Path path{.ending = Trace::Ending::invalid_evaluation};
  if (!has_looked_ahead_ || !property_.formula->mentions_deadlock) return path;
  if (const Step* const step = step_with(fault, lookout_)) path.enter(lookout_).finish(conjunction_of(step->guard));
  return path;
}

/// Moves a zone graph to the future of a zone, where `deadlock` can be evaluated.
void Confinement::look_ahead(ZoneGraph& at, Successor place, zones::Dbm zone) {
  if (place.clocks.may_delay) zone.delay(place.clocks.stopped);
  place.zone = at.post.profile_of(zone, place.clocks);
  at.enter(at.keep(place));
}

bool Confinement::stay(Successor place, const zones::Dbm& entry, const Transition* step, const Visit& visit,
                       const zones::Conjunction& on_entry) {
  look_ahead(lookout_, place, entry);
  has_looked_ahead_ = true;
  const zones::Conjunction invariant = conjunction_of(lookout_.source.invariant);
  std::vector<zones::Conjunction> pieces;
  for_each_piece(lookout_, property_, [&](const zones::Dbm&, const zones::Conjunction& cut) {
    pieces.push_back(both(invariant, cut));
    return false;
  });

  std::vector<Stay> stays;
  const auto pass = [&](Stay& on, const zones::Conjunction& waypoint) {
    if (!on.route.empty() && place.clocks.may_delay) on.zone.delay(place.clocks.stopped);
    on.route.push_back(waypoint);
    return on.zone.constrain(waypoint);
  };
  const auto settle = [&](Stay on, const zones::Conjunction& crossing, const zones::Conjunction& piece) {
    if (!pass(on, crossing) || !pass(on, piece)) return;
    if (std::ranges::none_of(stays, [&](const Stay& known) { return known.zone.includes(on.zone); }))
      stays.push_back(std::move(on));
  };
  for (const zones::Conjunction& piece : pieces) settle({entry}, both(on_entry, piece), piece);
  for (std::size_t index = 0; index < stays.size() && place.clocks.may_delay; ++index) {
    store_.budget.check();
    const Stay from = stays[index];
    // Of two pieces that touch, at least one has the instant at which they do.
    for (const zones::Conjunction& piece : pieces) {
      settle(from, both(with_boundary(from.route.back(), true), piece), piece);
      settle(from, both(from.route.back(), with_boundary(piece, false)), piece);
    }
  }
  return std::ranges::any_of(stays, [&](const Stay& found) {
    place.zone = lookout_.post.profile_of(found.zone, place.clocks);
    return visit(place, step, found.route);
  });
}

}  // namespace lazyta::checker
