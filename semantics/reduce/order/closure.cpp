#include "semantics/reduce/order/closure.hpp"

#include <algorithm>
#include <array>

namespace lazyta::semantics {

using frontend::Sync;

StubbornClosure::StubbornClosure(const StubbornSets& sets, State& current)
    : sets_(sets),
      order_(*sets.order),
      state_(current),
      compiled_(order_.dependencies.edges().size()),
      steps_from_(compiled_.size()),
      evaluated_(compiled_.size()),
      guards_(compiled_.size()),
      blocked_(compiled_.size()),
      disabled_(compiled_.size()),
      protected_(compiled_.size()),
      unwritten_(order_.dependencies.resource_count()),
      unread_(order_.dependencies.resource_count()),
      unreached_(order_.dependencies.resource_count()) {
  for (const Process& process : current.product().program.processes) {
    for (const Location& location : process.locations) {
      for (const auto* edges :
           {&location.internal, &location.senders, &location.receivers, &location.computed_receivers}) {
        for (const semantics::Edge& each : *edges) compiled_[order_.dependencies.id_of(each.ref)] = &each;
      }
    }
  }
}

const StubbornSet* StubbornClosure::find(std::span<const Step* const> enabled, Filter& filter) {
  enabled_ = enabled;
  filter_ = &filter;
  const auto start_of = [&](const Step* step) { return order_.dependencies.id_of(step->edges[0]); };
  if (std::ranges::any_of(enabled, &Step::fault)) return nullptr;
  const auto is_like_first = [&](const Step* step) { return step->edges[0].process == enabled[0]->edges[0].process; };
  if (std::ranges::all_of(enabled, is_like_first)) return nullptr;
  time_passes_ = !find_stop();
  const auto may_be_key = [&](const Step* step) {
    const auto commutes = [&](EdgeRef ref) { return edge(order_.dependencies.id_of(ref)).commutes_with_delays; };
    return !time_passes_ || std::ranges::all_of(step->edges, commutes);
  };
  if (std::ranges::none_of(enabled, may_be_key)) return nullptr;

  evaluated_.clear();
  top_priority_ = {INT32_MIN, INT32_MIN};
  for (const Step* const step : enabled)
    top_priority_ = std::max(top_priority_, order_.dependencies.priority_of(*step));
  std::vector<EdgeId> best_held;
  std::vector<Conjunction> refusals;
  std::size_t fewest = enabled.size();
  const auto count_steps = [&](int by) {
    for (const Step* const step : enabled) steps_from_[start_of(step)] += by;
  };
  count_steps(1);
  try {
    std::size_t tries = 0;
    for (auto key = enabled.begin(); key != enabled.end() && fewest > 1 && tries < tuning::keys_to_try; ++key) {
      if (steps_from_[start_of(*key)] >= fewest || !may_be_key(*key)) continue;
      choose_stop(**key);
      if (!is_enabled_throughout(**key)) continue;
      ++tries;
      if (!close_around(**key, fewest - 1)) continue;
      fewest = followed_;
      best_held = held_;
      best_.instant = stop_ ? std::optional(stop_->instant) : std::nullopt;
      refusals = key_refusals_;
      add_refusals_of_stop(refusals);
      for (const EdgeId id : refused_) refusals.push_back(guards_[id].atoms);
    }
  } catch (...) {
    count_steps(-1);
    throw;
  }
  count_steps(-1);
  if (fewest == enabled.size()) return nullptr;

  for (const Conjunction& refusal : refusals) {
    [[maybe_unused]] const bool is_admitted = filter.decide(refusal);
    assert(!is_admitted);
  }
  std::ranges::sort(best_held);
  best_.held.clear();
  for (const EdgeId id : best_held) best_.held.push_back(edge(id).ref);
  best_.follows.clear();
  for (const Step* const step : enabled) best_.follows.push_back(std::ranges::binary_search(best_held, start_of(step)));
  return &best_;
}

/// Whether something keeps time from passing, or nothing can happen before it does.
bool StubbornClosure::find_stop() {
  urgent_processes_.clear();
  first_stop_.reset();
  stop_.reset();
  urgent_step_ = nullptr;
  is_committed_ = false;
  work_ += state_.process_count() / 4;
  for (std::uint32_t process = 0; process < state_.process_count(); ++process) {
    const Location& location = state_.location(process);
    if (location.committed && !std::exchange(is_committed_, true)) urgent_processes_.clear();
    if (is_committed_ ? location.committed : location.freezes_time) urgent_processes_.push_back(process);
  }
  if (is_committed_) return true;
  const auto is_urgent = [&](const Step* step) { return edge(order_.dependencies.id_of(step->edges[0])).is_urgent; };
  if (const auto found = std::ranges::find_if(enabled_, is_urgent); found != enabled_.end()) urgent_step_ = *found;
  if (!urgent_processes_.empty() || urgent_step_ != nullptr) return true;
  for (std::uint32_t process = 0; process < state_.process_count() && !first_stop_; ++process)
    first_stop_ = stop_by_invariant(process);
  return first_stop_.has_value();
}

std::optional<StubbornClosure::Stop> StubbornClosure::stop_by_invariant(std::uint32_t process) {
  ++work_;
  invariant_.clear();
  state_.collect(state_.location(process).invariant, invariant_);
  for (const Atom& bound : invariant_) {
    if (bound.relation != Atom::Relation::less_equal) continue;
    const Atom instant{bound.clock, Atom::Relation::greater_equal, bound.constant};
    work_ += 4;
    if (instant.trivial() || filter_->can_refuse(std::array{instant.negated()})) return Stop{process, instant, false};
    const auto needs_instant = [&](const Step* step) {
      work_ += 4;
      too_early_.assign(step->guard.begin(), step->guard.end());
      too_early_.push_back(instant.negated());
      return filter_->can_refuse(too_early_);
    };
    const auto has_no_guard = [](const Step* step) { return step->guard.empty(); };
    if (std::ranges::none_of(enabled_, has_no_guard) && std::ranges::all_of(enabled_, needs_instant))
      return Stop{process, instant, true};
  }
  return std::nullopt;
}

/// The key's processes stay where they are anyway, so one of them is the best to stop time.
void StubbornClosure::choose_stop(const Step& key) {
  const auto freezes_time = [&](EdgeRef ref) { return state_.location(ref.process).freezes_time; };
  const bool is_urgent =
      edge(order_.dependencies.id_of(key.edges[0])).is_urgent || std::ranges::any_of(key.edges, freezes_time);
  std::optional<Stop> stop;
  if (!is_committed_ && !time_passes_ && !is_urgent) {
    for (auto ref = key.edges.begin(); ref != key.edges.end() && !stop; ++ref) stop = stop_by_invariant(ref->process);
    if (!stop) stop = first_stop_;
  }
  // How a guard stands may depend on the instant that is waited for.
  if (waits() || (stop && stop->waits)) evaluated_.clear();
  stop_ = stop;
}

void StubbornClosure::add_refusals_of_stop(std::vector<Conjunction>& refusals) const {
  if (!stop_ || stop_->instant.trivial()) return;
  if (!stop_->waits) return refusals.push_back({stop_->instant.negated()});
  for (const Step* const step : enabled_)
    refusals.emplace_back(step->guard.begin(), step->guard.end()).push_back(stop_->instant.negated());
}

/// It is if the node refuses the negation of each of its atoms. Those that the invariant or the instant imply are free.
bool StubbornClosure::is_enabled_throughout(const Step& key) {
  const auto excludes = [](const Atom& first, const Atom& second) {
    if (first.clock != second.clock || first.upper() == second.upper()) return false;
    const auto& [upper, lower] = first.upper() ? std::tie(first, second) : std::tie(second, first);
    return upper.constant < lower.constant || (upper.constant == lower.constant && (upper.strict() || lower.strict()));
  };
  key_refusals_.clear();
  for (const Atom& atom : key.guard) {
    const Atom broken = atom.negated();
    const auto is_excluded_by = [&](const Atom& other) { return excludes(broken, other); };
    work_ += 4;
    if ((stop_ && is_excluded_by(stop_->instant)) || std::ranges::any_of(state_.invariant(), is_excluded_by)) continue;
    Conjunction& refusal = key_refusals_.emplace_back(1, broken);
    if (waits()) refusal.push_back(stop_->instant);
    if (!filter_->can_refuse(refusal)) return false;
  }
  return true;
}

bool StubbornClosure::makes_progress(const Step& key) const {
  if (std::ranges::any_of(key.assignments, &Assignment::value)) return false;
  const auto is_reset = [&](const Atom& atom) {
    return !atom.upper() && !atom.trivial() && std::ranges::count(key.assignments, atom.clock, &Assignment::clock) > 0;
  };
  if (std::ranges::any_of(key.guard, is_reset) || (stop_ && is_reset(stop_->instant))) return true;
  std::int64_t rise = 0;
  for (const EdgeRef ref : key.edges) {
    const Edge& taken = edge(order_.dependencies.id_of(ref));
    rise += std::int64_t{order_.numbering[ref.process][taken.target]} - order_.numbering[ref.process][taken.source];
  }
  return rise > 0;
}

/// Returns false if more than `most_followed` steps would have to be followed.
bool StubbornClosure::close_around(const Step& key, std::size_t most_followed) {
  for (Marks* const marks : {&blocked_, &disabled_, &protected_, &unwritten_, &unread_, &unreached_}) marks->clear();
  open_.clear();
  held_.clear();
  refused_.clear();
  followed_ = 0;
  must_block_time_ = false;

  block(order_.dependencies.id_of(key.edges[0]));
  const auto close = [&] {
    while (!open_.empty() && followed_ <= most_followed && !must_block_time_) {
      const EdgeId id = open_.back();
      open_.pop_back();
      settle(id);
    }
    return followed_ <= most_followed && !must_block_time_;
  };
  if (!close()) return false;
  if (!time_passes_) stop_time(key);
  // A step that is put first must not shut the others out. And a run that ends among committed locations may be stuck,
  // although the key is enabled.
  if (!is_committed_ && sets_.observes_deadlock) {
    for (const EdgeId id : order_.into_committed) block(id);
  }
  if (!keep_goal_and_faults(key) || !close()) return false;
  return is_committed_ || std::ranges::none_of(enabled_, [&](const Step* step) {
           const auto enters_committed = [&](EdgeRef ref) { return edge(order_.dependencies.id_of(ref)).to_committed; };
           return std::ranges::count(held_, order_.dependencies.id_of(step->edges[0])) > 0 &&
                  std::ranges::any_of(step->edges, enters_committed);
         });
}

/// What stops time costs nothing if it is part of the key.
void StubbornClosure::stop_time(const Step& key) {
  const Dependencies& dependencies = order_.dependencies;
  const auto in_place = [&](std::uint32_t process) { return dependencies.in(process, state_.location_index(process)); };
  if (stop_) {
    block_writers(in_place(stop_->process));
    return block_writers(dependencies.invariant_reads(stop_->process, state_.location_index(stop_->process)));
  }
  if (!is_committed_ && edge(dependencies.id_of(key.edges[0])).is_urgent) return;
  if (urgent_processes_.empty()) return block(dependencies.id_of(urgent_step_->edges[0]));
  if (std::ranges::none_of(urgent_processes_, [&](std::uint32_t process) { return unwritten_.has(in_place(process)); }))
    block_writers(in_place(urgent_processes_.front()));
}

/// A run without held edges may end in a goal or a fault. Either that can also follow the key, which has brought it no
/// further away, or no such run exists.
bool StubbornClosure::keep_goal_and_faults(const Step& key) {
  const Dependencies& dependencies = order_.dependencies;
  const auto is_visible = [&](EdgeRef ref) { return overlap(edge(dependencies.id_of(ref)).writes, sets_.observed); };
  const auto keep_all_valid = [&](const Order::Edges& edges) {
    return std::ranges::all_of(edges, [&](EdgeId id) { return keep_valid(id); });
  };
  if (makes_progress(key) && std::ranges::none_of(key.edges, is_visible))
    return std::ranges::all_of(key.edges,
                               [&](EdgeRef ref) { return keep_all_valid(order_.watchers[dependencies.id_of(ref)]); });

  block_writers(sets_.observed);
  for (const EdgeId id : order_.with_risky_action) block(id);
  return keep_all_valid(order_.with_risky_guard);
}

void StubbornClosure::block_writers(Dependencies::Resource resource) {
  if (!unwritten_.add(resource)) return;
  must_block_time_ |= time_passes_ && std::ranges::binary_search(order_.dependencies.clocks(), resource);
  for (const EdgeId id : order_.writers[resource]) block(id);
}

void StubbornClosure::block_writers(const Dependencies::Resources& resources) {
  work_ += std::ssize(resources);
  for (const Dependencies::Resource resource : resources) block_writers(resource);
}

template <class Visit>
void StubbornClosure::for_each_partner(const Edge& edge, const Visit& visit) {
  for (const std::uint32_t channel : edge.channels) {
    for (const EdgeId id : order_.dependencies.partners(edge, channel)) {
      ++work_;
      if (Dependencies::may_pair(edge, this->edge(id), is_committed_)) visit(id);
    }
  }
}

void StubbornClosure::settle(EdgeId id) {
  const Edge& blocked = edge(id);
  if (is_committed_ && !blocked.from_committed && blocked.sync == Sync::none) return;
  if (keep_disabled(id)) return;
  if (blocked.sync == Sync::receive) return for_each_partner(blocked, [&](EdgeId sender) { block(sender); });
  hold(id);
}

/// Returns false if the edge is ready: its process is at its source, and its guard may hold.
bool StubbornClosure::keep_disabled(EdgeId id) {
  const Edge& disabled = edge(id);
  if (!is_current(disabled)) {
    keep_away(disabled.ref.process, disabled.source);
    return true;
  }
  const Guard& guard = guard_of(id);
  if (guard.kind == Guard::Kind::holds || guard.kind == Guard::Kind::invalid) return false;
  if (!disabled_.add(id)) return true;
  if (guard.kind == Guard::Kind::refused) refused_.push_back(id);
  block_writers(guard.kind == Guard::Kind::refused ? disabled.clock_cause : disabled.test_causes[guard.position]);
  return true;
}

/// Blocks the first edge of each path that takes the process to the location.
void StubbornClosure::keep_away(std::uint32_t process, std::uint32_t location) {
  const Dependencies& dependencies = order_.dependencies;
  const Dependencies::Resource here = dependencies.in(process, state_.location_index(process));
  if (unwritten_.has(here) || !unreached_.add(dependencies.in(process, location))) return;
  for (const EdgeId id : order_.moves[here]) {
    if (order_.leads_to[dependencies.in(process, edge(id).target)][location]) block(id);
  }
}

/// Sees to it that the guard has no fault before a held edge fires. Returns false if it has one now.
bool StubbornClosure::keep_valid(EdgeId id) {
  ++work_;
  if (is_current(edge(id)) && guard_of(id).kind == Guard::Kind::invalid) return false;
  if (!keep_disabled(id)) block_writers(edge(id).guard_reads);
  return true;
}

/// Whenever it fires later, it must be with partners that it has now, and nothing must have touched them.
void StubbornClosure::hold(EdgeId id) {
  const Edge& held = edge(id);
  held_.push_back(id);
  followed_ += steps_from_[id];
  bool can_fire = held.sync == Sync::none || (held.may_broadcast && (!is_committed_ || held.from_committed));
  ready_.clear();
  for_each_partner(held, [&](EdgeId receiver) {
    if (keep_disabled(receiver)) return;
    ready_.push_back(receiver);
    can_fire |= !is_committed_ || held.from_committed || edge(receiver).from_committed;
  });
  if (can_fire) {
    protect(id);
    for (const EdgeId receiver : ready_) protect(receiver);
  }
}

void StubbornClosure::protect(EdgeId id) {
  if (!protected_.add(id)) return;
  must_block_time_ |= time_passes_ && !edge(id).commutes_with_delays;
  block_writers(edge(id).reads);
  block_writers(edge(id).writes);
  // If nothing can block it here, it does not matter what would block it later.
  if (edge(id).least_priority < top_priority_) block_writers(edge(id).read_by_higher);
  for (const Dependencies::Resource resource : edge(id).writes) {
    if (!unread_.add(resource)) continue;
    for (const EdgeId reader : order_.readers[resource]) block(reader);
  }
}

const StubbornClosure::Guard& StubbornClosure::guard_of(EdgeId id) {
  Guard& guard = guards_[id];
  if (!evaluated_.add(id)) return guard;
  work_ += 8;
  guard.atoms.clear();
  try {
    // The search itself may never evaluate this guard, so it must not hang on it.
    const Machine::RoundLimit limit(state_.machine, tuning::speculative_rounds);
    evaluate(id, guard);
  } catch (const Fault&) {
    guard.kind = Guard::Kind::invalid;
  }
  return guard;
}

void StubbornClosure::evaluate(EdgeId id, Guard& guard) {
  const semantics::Edge& code = *compiled_[id];
  const frontend::Conjunction& written = order_.network.processes[code.ref.process].edges[code.ref.edge].guard;
  // The compiled edge may have its first test apart from the rest.
  bool has_first_test = code.guard.size() < written.size();
  const Conjunct* next = code.guard.data();
  guard.kind = Guard::Kind::false_test;
  for (guard.position = 0; guard.position < written.size(); ++guard.position) {
    const bool is_first_test =
        written[guard.position].test != frontend::no_expr && std::exchange(has_first_test, false);
    if (!(is_first_test ? state_.passes_first_test(code) : state_.collect({next++, 1}, guard.atoms))) return;
  }
  state_.evaluate(code.channel);
  if (waits() && !guard.atoms.empty()) guard.atoms.push_back(stop_->instant);
  const bool is_refused = !time_passes_ && !guard.atoms.empty() && filter_->can_refuse(guard.atoms);
  guard.kind = is_refused ? Guard::Kind::refused : Guard::Kind::holds;
}

}  // namespace lazyta::semantics
