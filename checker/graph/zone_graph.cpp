#include "checker/graph/zone_graph.hpp"

#include "zones/profile.hpp"

namespace lazyta::checker {

ZoneGraph::ZoneGraph(Store& graph_store, unsigned thread_number)
    : store(graph_store),
      thread(thread_number),
      allocators(store),
      state(store.space.product, store.budget.stop()),
      terms(state),
      source(store.space.bounds.dimension()),
      bounds(source, store.space.bounds.dimension()),
      filter(source, bounds),
      post(store, source),
      next_state_(store.space.next_state(state)),
      keys_(store),
      cache_(store, allocators, *next_state_, state, keys_),
      interner_(store, allocators) {
  if (store.space.symmetry) renamer_.emplace(*store.space.symmetry, store.space.bounds.dimension(), post);
}

/// The initial zone is the successor of the zone that has no clocks, by a step that gives each clock its first value.
Successor ZoneGraph::initial() {
  semantics::InitialState start = next_state_->initial();
  first_renaming_ = std::move(start.renaming);
  Successor first = locate(start.packed);
  std::vector<semantics::Assignment> first_values;
  for (ClockId clock = 1; clock < store.space.bounds.dimension(); ++clock) first_values.push_back({clock, 0});
  for (const semantics::Assignment& value : store.space.product.program.clock_starts)
    first_values[value.clock - 1] = value;

  static constexpr ClockId zero_clock = 0;
  static constexpr std::int32_t zero_bound = 0;
  const zones::Axis axis{1, &zero_clock, &zero_bound};
  std::vector<std::byte> point(store.shape({axis, axis}).capacity());
  zones::write_profile(zones::Dbm::origin(1), axis, axis, store.width, point.data());
  source.load({axis, axis}, {point.data(), 1, 1, store.width}, {});
  post.reset();
  first.zone = renamer_ ? renamer_->after({}, first_values, first.clocks, first_renaming_.data())
                        : post.after({}, first_values, first.clocks);
  return first;
}

void ZoneGraph::enter(SymbolicId id, Listing listing) {
  id_ = id.state;
  listing_ = listing;
  state.enter(keys_.enter(id.state));
  const StateClocks clocks = store.clocks(id.state);
  source.load(clocks, store.zone(id.zone, clocks), state.invariant());
  bounds.stop();
  post.reset();
  listed_ = false;
  dbm_.reset();
}

std::span<const Transition> ZoneGraph::transitions() {
  if (listed_) return transitions_;
  assert(id_ != StateId::none);
  transitions_.clear();
  if (listing_.keeps_refusals) filter.start_recording();
  const std::optional<StepCache::Entry> entry = listing_.cached ? cache_.on_expansion(id_) : std::nullopt;
  entry ? list_from(*entry) : list_afresh();
  if (listing_.keeps_refusals) filter.stop_recording();
  if (renamer_) copy_renamings();
  if (!transitions_.empty()) bounds.enabled({});  // Even a step without a guard has met the invariant.
  listed_ = true;
  return transitions_;
}

void ZoneGraph::list_afresh() {
  const std::span<const Step> steps = next_state_->steps(filter, semantics::NextState::all_steps);
  keys_.start(steps.size());
  for (const Step& step : steps) {
    Transition& transition = transitions_.emplace_back(step);
    if (step.fault != nullptr) continue;
    transition.target_key = keys_.of(step.target);
    transition.target_hash = store.hash_of(transition.target_key);
    store.prefetch_slot(transition.target_hash);
  }
}

/// The targets are fetched from memory side by side: first their slots in the table, then their records.
std::span<const Transition> ZoneGraph::transitions_to_follow() {
  transitions();
  for (Transition& transition : transitions_) {
    if (transition.target_key == nullptr) continue;
    transition.known_target = store.guess_state(transition.target_hash);
    transition.is_likely_fresh = transition.known_target == StateId::none;
  }
  for (Transition& transition : transitions_) {
    if (transition.known_target == StateId::none) continue;
    if (transition.target_key != nullptr && !store.is_state(transition.known_target, transition.target_key)) {
      transition.known_target = StateId::none;
    } else if (!store.concurrent) {
      store.prefetch_members(transition.known_target);
    }
  }
  return transitions_;
}

void ZoneGraph::list_from(const StepCache::Entry& entry) {
  for (const EffectId tested : entry.tested_guards) filter.decide(store.effect(tested).guard);
  for (CachedStep& cached : entry.steps) {
    const ClockEffect effect = store.effect(cached.effect);
    if (!effect.guard.empty() && !filter.decide(effect.guard)) continue;
    const StateId known = cached.target.load(std::memory_order_acquire);
    if (known != StateId::none) __builtin_prefetch(&store.record(known));
    const std::span<const semantics::EdgeRef> edges = store.list<semantics::EdgeRef>(cached.edges);
    transitions_.emplace_back(Step{effect.guard, effect.assignments, {}, edges, nullptr, effect.renaming}, &cached)
        .known_target = known;
  }
}

/// How ties are settled depends on the zone, so that must not change what the cache or a wrapper holds.
void ZoneGraph::copy_renamings() {
  const std::size_t slots = store.space.symmetry->slots();
  if (renamings_.size() < transitions_.size() * slots) renamings_.resize(transitions_.size() * slots);
  SlotSource* next = renamings_.data();
  for (Transition& transition : transitions_) {
    if (transition.renaming != nullptr) next = std::copy_n(std::exchange(transition.renaming, next), slots, next);
  }
}

zones::Matrix ZoneGraph::renamed_zone_after(const Step& step, const StateClocks& target) {
  return renamer_->after(step.guard, step.assignments, target, &renamings_[step.renaming - renamings_.data()]);
}

const semantics::StubbornSet* ZoneGraph::stubborn_set(bool insist) {
  enabled_.clear();
  for (const Transition& transition : transitions()) enabled_.push_back(&transition);
  return next_state_->stubborn_set(enabled_, filter, insist);
}

const zones::Dbm& ZoneGraph::dbm() {
  if (!dbm_) {
    zones::Conjunction constraints = zones::constraints_of(source.zone, source.clocks.rows, source.clocks.columns);
    for (const Atom& atom : source.invariant) constraints.push_back(constraint_of(atom));
    dbm_ = zones::Dbm::of(store.space.bounds.dimension(), constraints);
  }
  return *dbm_;
}

Successor ZoneGraph::successor(const Transition& transition) {
  Successor next = target(transition);
  next.zone = zone_after(transition, next.clocks);
  return next;
}

Successor ZoneGraph::target(const Transition& transition) {
  if (transition.fault != nullptr) throw Fault(*transition.fault);
  if (transition.known_target != StateId::none) return without_zone(transition.known_target, false);
  if (transition.is_likely_fresh) return add(transition.target, transition.target_key, transition.target_hash);
  if (transition.cached == nullptr) return locate(transition.target, transition.target_key, transition.target_hash);
  std::atomic<StateId>& remembered = transition.cached->target;
  if (const StateId known = remembered.load(std::memory_order_acquire); known != StateId::none)
    return without_zone(known, false);
  const Word* const key = store.list<Word>(transition.cached->target_key).data();
  const Successor found = locate(keys_.unpack(key), key, store.hash_of(key));
  remembered.store(found.state, std::memory_order_release);
  return found;
}

Successor ZoneGraph::locate(std::span<const Word> packed, const Word* key, std::uint64_t hash) {
  if (const StateId known = store.find_state(key, hash); known != StateId::none) return without_zone(known, false);
  return add(packed, key, hash);
}

Successor ZoneGraph::add(std::span<const Word> packed, const Word* key, std::uint64_t hash) {
  const auto [id, fresh] = interner_.add(packed, key, hash);
  if (fresh && store.counts_states) ++progress.discrete;
  return without_zone(id, fresh);
}

[[gnu::always_inline]] inline Successor ZoneGraph::without_zone(StateId id, bool fresh) const {
  const StateClocks clocks = store.clocks(id);
  return {id, fresh, clocks, store.shape(clocks)};
}

}  // namespace lazyta::checker
