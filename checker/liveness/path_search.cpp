#include "checker/liveness/path_search.hpp"

#include <algorithm>

namespace lazyta::checker {

PathSearch::PathSearch(FinishedNodes& finished, Engine engine, semantics::Property property, bool timed,
                       unsigned thread)
    : confinement(finished.store, property, timed, thread),
      finished_(finished),
      store_(finished.store),
      engine_(engine),
      keeps_bounds_(engine != Engine::static_bounds),
      buckets_(first_buckets, no_level),
      parent_(store_.space.bounds.dimension()),
      parent_rules_(parent_, store_.space.bounds.dimension()),
      target_bounds_(store_.space.bounds.dimension()),
      renamed_bounds_(store_.space.bounds.dimension()) {
  assert(!timed || !keeps_bounds_);
}

void PathSearch::begin(const Start& start) {
  has_start_bounds_ = has_just_expanded_ = false;
  start([&](const Successor& node, const Step*, const Confinement::Route&) {
    pending_.push_back({confinement.zone_graph.keep(node), EffectId::none});
    has_start_bounds_ = keeps_bounds_;
    return false;
  });
}

PathSearch::Status PathSearch::run(const std::atomic<bool>& ended, std::uint64_t visits) {
  for (const std::uint64_t before = visits_; !pending_.empty() || !stack_.empty();) {
    store_.budget.check();
    if (ended.load(std::memory_order_relaxed) || visits_ - before >= visits) return Status::unfinished;
    if (!stack_.empty() && stack_.back().pending == pending_.size()) {
      finish();
      continue;
    }
    const Pending next = pending_.back();
    pending_.pop_back();
    if (visit(next)) return Status::found;
  }
  return Status::no_path;
}

/// Returns whether it ends a maximal path.
bool PathSearch::visit(Pending next) {
  const StateClocks clocks = store_.clocks(next.node.state);
  const Successor node{next.node.state, false, clocks, store_.zone(next.node.zone, clocks)};
  if (!std::exchange(has_just_expanded_, false)) {
    const FinishedNodes::Found found = finished_.find(node);
    if (found.bounds) {
      if (next.step != EffectId::none || (keeps_bounds_ && stack_.empty())) read_bounds(clocks, *found.bounds);
      raise_parent(next.step);
      return false;
    }
    next.may_subsume = found.has_smaller;
  }
  const bool is_loop = closes_loop(node);
  push(next, node.zone);
  return is_loop || expand();
}

std::uint32_t& PathSearch::bucket_of(StateId state) {
  constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
  return buckets_[static_cast<std::uint64_t>(state) * golden_ratio >> 32 & (buckets_.size() - 1)];
}

bool PathSearch::closes_loop(const Successor& node) {
  for (std::uint32_t level = bucket_of(node.state); level != no_level; level = stack_[level].below_in_bucket) {
    Pending& earlier = stack_[level].arrival;
    if (earlier.node.state != node.state) continue;
    loop_start_ = level;
    const auto [inside, around] =
        store_.kernels.compare(node.zone.data, store_.entries(earlier.node.zone), node.zone.bytes());
    if (around) return true;
    earlier.may_subsume |= inside;
  }
  loop_start_ = 0;
  return false;
}

void PathSearch::push(const Pending& next, const zones::Matrix& shape) {
  const auto enlist = [&](std::size_t level) {
    stack_[level].below_in_bucket = std::exchange(bucket_of(stack_[level].arrival.node.state), level);
  };
  if (stack_.size() == buckets_.size()) {
    buckets_.assign(2 * buckets_.size(), no_level);
    for (std::size_t level = 0; level < stack_.size(); ++level) enlist(level);
  }
  stack_.push_back({next, pending_.size(), bounds_.size(), invariants_.size()});
  enlist(stack_.size() - 1);
  if (!keeps_bounds_) return;
  bounds_.resize(bounds_.size() + zones::LuBounds::bytes(shape));
  bounds_at(stack_.back(), shape).clear();
}

/// A successor that is finished already is dealt with at once, while the zone graph is still at its parent.
bool PathSearch::expand() {
  ZoneGraph& zone_graph = confinement.zone_graph;
  ++zone_graph.progress.stored;
  ++zone_graph.progress.visited;
  if (++visits_ % tuning::visits_between_reports == 0) store_.budget.report(zone_graph.progress);

  const Level& level = stack_.back();
  const SymbolicState& source = zone_graph.source;
  // A state is often expanded a second time for a larger zone, and never again. Caching its steps would not pay.
  confinement.enter(level.arrival.node, finished_.has_several(level.arrival.node.state));
  if (keeps_bounds_) {
    invariants_.insert(invariants_.end(), source.invariant.begin(), source.invariant.end());
    zone_graph.bounds.start(engine_, bounds_at(level, source.zone));
  }
  const auto end = confinement.expand([&](const Successor& next, const Transition* step, const Confinement::Route&) {
    const bool needs_bounds =
        keeps_bounds_ && !bounds_at(level, source.zone).equal(source.clocks.rows, source.clocks.columns);
    const auto [bounds, has_smaller] = next.fresh ? FinishedNodes::Found() : finished_.find(next);
    if (!bounds) {
      pending_.push_back({zone_graph.keep(next),
                          needs_bounds ? store_.intern(step->effect(), zone_graph.allocators) : EffectId::none,
                          has_smaller});
    } else if (needs_bounds) {
      read_bounds(next.clocks, *bounds);
      zone_graph.bounds.new_bounds(step->guard, step->assignments, before_renaming(step->renaming));
    }
    return false;
  });
  if (end) end_ = *end;

  // The threads go different ways, and each then finds the others' parts finished.
  const std::span<Pending> successors = std::span(pending_).subspan(level.pending);
  has_just_expanded_ = !successors.empty();
  if (zone_graph.thread % 2 == 1) std::reverse(successors.begin(), successors.end());
  if (zone_graph.thread > 1 && !successors.empty()) {
    const std::array<std::uint64_t, 2> salted{zone_graph.thread, visits_};
    std::swap(successors.back(), successors[hash_of(std::as_bytes(std::span(salted))) % successors.size()]);
  }
  return end.has_value();
}

void PathSearch::finish() {
  const Level level = stack_.back();
  const SymbolicId node = level.arrival.node;
  const StateClocks clocks = store_.clocks(node.state);
  zones::LuBounds bounds;
  if (keeps_bounds_) {
    const zones::LuBounds own = bounds_at(level, store_.shape(clocks));
    if (!own.equal(clocks.rows, clocks.columns)) bounds = own;
    if (level.arrival.step != EffectId::none || stack_.size() == 1) read_bounds(clocks, bounds);
  }
  finished_.add(node, bounds, level.arrival.may_subsume, confinement.zone_graph);

  bucket_of(node.state) = level.below_in_bucket;
  stack_.pop_back();
  bounds_.resize(level.bounds);
  invariants_.resize(level.invariant);
  raise_parent(level.arrival.step);
}

void PathSearch::read_bounds(const StateClocks& clocks, const zones::LuBounds& bounds) {
  bounds.data() == nullptr ? target_bounds_.read_static(clocks) : target_bounds_.read(clocks, bounds);
}

/// Gives the top of the stack what its step needs of the bounds that were read last.
void PathSearch::raise_parent(EffectId step) {
  if (step == EffectId::none) return;
  const Level& level = stack_.back();
  const StateClocks clocks = store_.clocks(level.arrival.node.state);
  parent_.load(clocks, store_.zone(level.arrival.node.zone, clocks), std::span(invariants_).subspan(level.invariant));
  parent_rules_.start(engine_, bounds_at(level, parent_.zone));
  const ClockEffect effect = store_.effect(step);
  parent_rules_.new_bounds(effect.guard, effect.assignments, before_renaming(effect.renaming));
}

const TargetBounds& PathSearch::before_renaming(const semantics::SlotSource* renaming) {
  if (renaming == nullptr) return target_bounds_;
  renamed_bounds_.rename_back(target_bounds_, *store_.space.symmetry, renaming);
  return renamed_bounds_;
}

void PathSearch::extend(Path& path, const Start& start) {
  Confinement::Route route;
  std::size_t level = 0;
  const auto follow = [&](const Successor& node, const Step* step, const Confinement::Route& way) {
    if (confinement.zone_graph.keep(node) != stack_[level].arrival.node) return false;
    if (step != nullptr) path.visits.back().leave(*step, store_.space);
    route = way;
    return true;
  };
  start(follow);
  // After a prefix, the confined part begins at some instant within its last state.
  if (path.visits.empty()) {
    path.first_renaming = confinement.zone_graph.first_renaming();
  } else {
    route.emplace(route.begin());
    path.visits.pop_back();
  }
  path.ending = end_.ending;
  path.loop_start = path.visits.size() + loop_start_;
  for (;;) {
    confinement.enter(stack_[level].arrival.node);
    path.enter(confinement.zone_graph).waypoints = route;
    path.visits.back().is_one_case = confinement.has_several_cases();
    if (++level == stack_.size()) break;
    confinement.expand(follow);
  }
  path.visits.back().finish(end_.where);
  if (!end_.onward) return;
  const auto& [departure, arrival] = *end_.onward;
  path.visits.back().assignments = departure.assignments;
  path.visits.back().edges = departure.edges;
  path.visits.back().renaming = departure.renaming;
  path.visits.push_back(arrival.visits.front());
  path.approximate |= arrival.approximate;
}

}  // namespace lazyta::checker
