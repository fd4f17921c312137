#include "certifier/stubborn.hpp"

#include <algorithm>

#include "certifier/effort.hpp"
#include "certifier/wording.hpp"

namespace lazyta::certifier {

using frontend::Sync;
using semantics::Atom;
using semantics::Step;

StubbornCheck::StubbornCheck(Reader& reader, semantics::PlainState& state, semantics::PlainProperty goal,
                             const Generators& generators)
    : state_(state),
      footprints_(state.network(), most_steps_of_analysis),
      dependencies_(state.network(), footprints_),
      observed_(dependencies_.read_by(state.network().queries[0], footprints_)),
      observes_deadlock_(goal.formula->has_deadlock(!goal.negated)) {
  if (!Dependencies::can_describe(state.network()) || !state.differences().all().empty() ||
      goal.formula->has_deadlock(goal.negated))
    throw Refusal("stubborn sets cannot serve this model and formula");
  for (const frontend::Process& process : state.network().processes) {
    std::ranges::generate(numbering_.emplace_back(process.locations.size()),
                          [&] { return reader.number("a location's number", INT32_MAX); });
  }
  for (const semantics::Permutation& generator : generators.all()) {
    for (std::size_t process = 0; process < numbering_.size(); ++process) {
      if (numbering_[process] != numbering_[generator.processes[process]])
        throw Refusal("a generator does not keep the numbering of the locations");
    }
  }
}

void StubbornCheck::check(const StubbornClaim& claim, std::span<const Step> steps, const semantics::Filter& filter) {
  claim_ = &claim;
  filter_ = &filter;
  evaluate_guards(most_steps_of_idle_guard);
  try {
    check_conditions(steps);
  } catch (const Refusal&) {
    evaluate_guards(most_evaluation_steps);
    check_conditions(steps);
  }
}

void StubbornCheck::evaluate_guards(std::uint64_t most_steps) {
  const std::uint64_t usual = state_.set_most_steps(most_steps);
  guards_.clear();
  for (const Edge& edge : dependencies_.edges())
    guards_.push_back(edge.source == state_.location_index(edge.ref.process) ? std::optional(evaluate(edge))
                                                                             : std::nullopt);
  state_.set_most_steps(usual);
}

void StubbornCheck::check_conditions(std::span<const Step> steps) {
  const StubbornClaim& claim = *claim_;
  is_committed_ = false;
  for (std::uint32_t process = 0; process < state_.process_count(); ++process)
    is_committed_ |= state_.location(process).committed;
  time_passes_ = false;
  find_outside();
  if (!is_time_stopped(steps)) {
    if (is_committed_ || claim.instant) throw Refusal("time may pass outside its stubborn set");
    time_passes_ = true;
    find_outside();
  }
  if (claim.instant && !claim.instant->trivial()) check_instant(steps);
  check_independence(steps);

  const auto enters_committed = [&](semantics::EdgeRef ref) { return edge(ref).to_committed; };
  for (const Step& step : steps) {
    if (!is_committed_ && claim.follows(step) && std::ranges::any_of(step.edges, enters_committed))
      throw Refusal("a step of its stubborn set enters a committed location");
  }
  for (const Edge& each : dependencies_.edges()) {
    if (!is_committed_ && observes_deadlock_ && is_outside_[id(each)] && each.to_committed)
      throw Refusal("a step outside its stubborn set may enter a committed location");
  }
  if (std::ranges::none_of(steps, [&](const Step& step) { return claim.follows(step) && is_key(step); }))
    throw Refusal("its stubborn set has no key");
}

/// At the instant, if there is one.
bool StubbornCheck::is_ruled_out(std::vector<Atom> atoms) const {
  if (claim_->instant && !claim_->instant->trivial()) atoms.push_back(*claim_->instant);
  return !filter_->admits(atoms);
}

StubbornCheck::Guard StubbornCheck::evaluate(const Edge& edge) const {
  const semantics::PlainState::Edge code = state_.edge(edge.ref);
  try {
    std::vector<Atom> atoms;
    for (std::size_t position = 0; position < code.guard.size(); ++position) {
      if (!state_.collect(code.guard.subspan(position, 1), atoms)) return {.cause = &edge.test_causes[position]};
    }
    state_.evaluate(code.channel);
    return {.cause = !atoms.empty() && is_ruled_out(atoms) ? &edge.clock_cause : nullptr};
  } catch (const semantics::Fault&) {
    return {.is_valid = false};
  }
}

template <class Test>
bool StubbornCheck::any_partner(const Edge& edge, const Test& test) const {
  return std::ranges::any_of(edge.channels, [&](std::uint32_t channel) {
    return std::ranges::any_of(dependencies_.partners(edge, channel), [&](Dependencies::EdgeId partner) {
      const Edge& other = dependencies_.edges()[partner];
      return Dependencies::may_pair(edge, other, is_committed_) && test(other);
    });
  });
}

/// Whether its process may get to its source, and its guard may hold there.
bool StubbornCheck::is_ready(const Edge& edge) const {
  const std::optional<Guard>& guard = guards_[id(edge)];
  return reached_[dependencies_.in(edge.ref.process, edge.source)] &&
         (!guard || guard->cause == nullptr || is_written(*guard->cause));
}

/// For an internal or a sending edge. Among committed locations, every action needs a committed process.
bool StubbornCheck::can_start(const Edge& edge) const {
  if (!is_ready(edge)) return false;
  const bool is_allowed = !is_committed_ || edge.from_committed;
  return (is_allowed && (edge.sync == Sync::none || edge.may_broadcast)) ||
         any_partner(
             edge, [&](const Edge& receiver) { return is_ready(receiver) && (is_allowed || receiver.from_committed); });
}

void StubbornCheck::find_outside() {
  const std::vector<Edge>& edges = dependencies_.edges();
  for (auto* flags : {&is_held_, &is_outside_}) flags->assign(edges.size(), false);
  for (auto* flags : {&reached_, &written_, &read_}) flags->assign(dependencies_.resource_count(), false);
  for (const Dependencies::Resource clock : dependencies_.clocks()) written_[clock] = time_passes_;
  for (const semantics::EdgeRef ref : claim_->held) is_held_[dependencies_.id_of(ref)] = true;
  for (std::uint32_t process = 0; process < state_.process_count(); ++process)
    reached_[dependencies_.in(process, state_.location_index(process))] = true;

  const auto can_fire = [&](const Edge& edge) {
    if (edge.sync != Sync::receive) return !is_held_[id(edge)] && can_start(edge);
    return is_ready(edge) && any_partner(edge, [&](const Edge& sender) { return is_outside_[id(sender)]; });
  };
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (const Edge& edge : edges) {
      if (is_outside_[id(edge)] || !can_fire(edge)) continue;
      is_outside_[id(edge)] = has_grown = true;
      reached_[dependencies_.in(edge.ref.process, edge.target)] = true;
      for (const Dependencies::Resource resource : edge.reads) read_[resource] = true;
      for (const Dependencies::Resource resource : edge.read_by_higher) read_[resource] = true;
      for (const Dependencies::Resource resource : edge.writes) written_[resource] = true;
    }
  }
}

bool StubbornCheck::is_time_stopped(std::span<const Step> steps) const {
  const std::optional<Atom>& instant = claim_->instant;
  const auto is_bound = [&](const Atom& atom) {
    return atom.upper() && atom.clock == instant->clock && atom.constant <= instant->constant;
  };
  const auto stops_time = [&](std::uint32_t process) {
    const semantics::PlainState::Location& location = state_.location(process);
    if (!stays(process)) return false;
    if (is_committed_) return location.committed;
    if (!instant) return location.freezes_time;
    std::vector<Atom> atoms;
    state_.collect(location.invariant, atoms);
    return std::ranges::any_of(atoms, is_bound) &&
           !is_written(dependencies_.invariant_reads(process, state_.location_index(process)));
  };
  const auto is_urgent = [&](const Step& step) { return claim_->follows(step) && edge(step.edges[0]).is_urgent; };
  bool is_stopped = !is_committed_ && std::ranges::any_of(steps, is_urgent);
  for (std::uint32_t process = 0; process < state_.process_count(); ++process)
    is_stopped = is_stopped || stops_time(process);
  return is_stopped;
}

void StubbornCheck::check_instant(std::span<const Step> steps) const {
  for (const Step& step : steps) {
    std::vector<Atom> early(step.guard.begin(), step.guard.end());
    early.push_back(claim_->instant->negated());
    if (filter_->admits(early)) throw Refusal("a step may be taken before its instant");
  }
}

/// An edge that nothing of a higher priority can block here need not care what would block it later.
void StubbornCheck::check_independence(std::span<const Step> steps) const {
  const auto may_be_blocked = [&](const Edge& inside) {
    return std::ranges::any_of(
        steps, [&](const Step& step) { return dependencies_.priority_of(step) > inside.least_priority; });
  };
  const auto conflicts = [&](const Edge& inside) {
    if (time_passes_ && !inside.commutes_with_delays) throw Refusal("time may pass outside its stubborn set");
    return is_written(inside.reads) || (is_written(inside.read_by_higher) && may_be_blocked(inside)) ||
           is_written(inside.writes) ||
           std::ranges::any_of(inside.writes, [&](auto resource) { return read_[resource]; });
  };
  for (const semantics::EdgeRef ref : claim_->held) {
    const Edge& held = edge(ref);
    if (held.sync == Sync::receive) throw Refusal("its stubborn set holds a receiver");
    if (can_start(held) && (conflicts(held) || any_partner(held, [&](const Edge& receiver) {
                              return is_ready(receiver) && conflicts(receiver);
                            })))
      throw Refusal("a step outside its stubborn set may interfere with " +
                    describe(state_.network(), Step{.edges = {&ref, 1}}));
  }
}

bool StubbornCheck::may_have_invalid_guard(const Edge& edge) const {
  const std::optional<Guard>& guard = guards_[id(edge)];
  return edge.guard_may_fault && is_ready(edge) && (!guard || !guard->is_valid || is_written(edge.guard_reads));
}

bool StubbornCheck::makes_progress(const Step& step) const {
  const auto is_reset = [&](const Atom& atom) {
    return !atom.upper() && !atom.trivial() &&
           std::ranges::count(step.assignments, atom.clock, &semantics::Assignment::clock) > 0;
  };
  std::int64_t rise = 0;
  for (const semantics::EdgeRef ref : step.edges)
    rise += numbering_[ref.process][edge(ref).target] - numbering_[ref.process][edge(ref).source];
  return std::ranges::none_of(step.assignments, &semantics::Assignment::value) &&
         (rise > 0 || std::ranges::any_of(step.guard, is_reset) || (claim_->instant && is_reset(*claim_->instant)));
}

bool StubbornCheck::is_key(const Step& step) const {
  if (!std::ranges::all_of(step.guard, [&](const Atom& atom) { return is_ruled_out({atom.negated()}); })) return false;
  const std::vector<Edge>& edges = dependencies_.edges();
  const auto may_fault = [&](const Edge& edge) {
    return (is_outside_[id(edge)] && edge.action_may_fault) || may_have_invalid_guard(edge);
  };
  if (!is_written(observed_) && std::ranges::none_of(edges, may_fault)) return true;

  return makes_progress(step) && std::ranges::none_of(step.edges, [&](semantics::EdgeRef ref) {
           return semantics::overlap(edge(ref).writes, observed_) ||
                  std::ranges::any_of(edges, [&](const Edge& watcher) {
                    return may_have_invalid_guard(watcher) && dependencies_.may_hide_fault(edge(ref), watcher);
                  });
         });
}

}  // namespace lazyta::certifier
