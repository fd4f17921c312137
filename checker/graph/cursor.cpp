#include "checker/graph/cursor.hpp"

#include <algorithm>

#include "zones/profile.hpp"

namespace lazyta::checker {
namespace {

constexpr std::int32_t kept = -1;  ///< Not assigned by the step.

}  // namespace

Cursor::Cursor(Store& graph_store)
    : store(graph_store),
      hands(graph_store),
      state(store.product, semantics::StopFlag(store.budget.stop())),
      probe(store.product, semantics::StopFlag(store.budget.stop())),
      terms(state),
      source(store.bounds.dimension()),
      bounds(source, store.bounds.dimension()),
      successors_(state),
      menus_(graph_store, hands),
      axis_(2 * store.bounds.dimension()),
      assigned_(store.bounds.dimension(), kept) {
  for (auto* array : {&zone_ub_, &zone_lb_, &guard_ub_, &guard_lb_}) array->resize(store.bounds.dimension());
  for (auto* array : {&source_rows_, &source_columns_, &ub_, &lb_, &padded_upper_}) {
    array->resize(store.bounds.dimension() + zones::lanes);
  }
}

Successor Cursor::initial() {
  semantics::State start(store.product, semantics::StopFlag(store.budget.stop()));
  start.check_initial();
  Successor first = locate(start.packed());

  // Every clock is assigned its first value in the zone that has no clocks.
  std::vector<semantics::Assignment> resets;
  for (ClockId clock = 1; clock < assigned_.size(); ++clock) resets.push_back({clock, 0});
  for (const semantics::Assignment& first_value : store.product.program.clock_starts)
    resets[first_value.clock - 1] = first_value;
  static constexpr ClockId zero_clock = 0;
  static constexpr std::int32_t zero_bound = 0;
  const zones::Axis axis{1, &zero_clock, &zero_bound};
  std::vector<std::byte> point(zones::Matrix{nullptr, 1, 1, store.width}.capacity());
  zones::write_profile(zones::Dbm::origin(1), axis, axis, store.width, point.data());
  source.load({axis, axis}, {point.data(), 1, 1, store.width}, {});
  margins_known_ = false;
  post({}, resets, first);
  return first;
}

void Cursor::enter(StateId id, const std::byte* zone) {
  id_ = id;
  state.enter(store.words(id));
  const Frame frame = store.frame(id);
  source.load(frame, store.matrix(zone, frame), state.invariant());
  bounds.start(Rule::fixed, {});
  steps_.reset();
  dbm_.reset();
  margins_known_ = false;
}

bool Cursor::decide(Atoms conjunction) {
  if (source.enables(conjunction)) {
    bounds.enabled(conjunction);
    return true;
  }
  bounds.disabled(conjunction);
  if (listing_ && keeps_refusals) {
    refused_atoms_.insert(refused_atoms_.end(), conjunction.begin(), conjunction.end());
    refused_sizes_.push_back(conjunction.size());
  }
  return false;
}

std::span<const Step> Cursor::steps() {
  if (steps_) return *steps_;
  refused_atoms_.clear();
  refused_sizes_.clear();
  refusals_.clear();
  listing_ = true;
  items_.clear();
  const auto menu = uses_menus ? menus_.visit(id_, successors_, state.machine) : std::nullopt;
  steps_ = menu ? choose_from(*menu) : list_afresh();
  listing_ = false;
  if (!steps_->empty()) bounds.enabled({});

  const Atom* refused = refused_atoms_.data();
  for (const std::size_t size : refused_sizes_) refusals_.emplace_back(std::exchange(refused, refused + size), size);
  return *steps_;
}

std::span<const Step> Cursor::list_afresh() {
  const std::span<const Step> listed = successors_.list(*this);
  // The targets are fetched from memory side by side: first their slots, then their records.
  hashes_.clear();
  for (const Step& step : listed) {
    hashes_.push_back(step.fault == nullptr ? hash_of(std::as_bytes(step.target)) : 0);
    store.prefetch_slot(hashes_.back());
  }
  for (const std::uint64_t hash : hashes_) store.prefetch_record(hash);
  return listed;
}

std::span<const Step> Cursor::choose_from(std::span<MenuItem> menu) {
  chosen_.clear();
  for (MenuItem& item : menu) {
    const ClockEffect step = ClockEffect::of(item.effect, store);
    if (!step.guard.empty() && !decide(step.guard)) continue;
    const StateId known = item.target.load(std::memory_order_acquire);
    if (known != none) __builtin_prefetch(&store.record(known));
    if (known == none && item.packed_target == none) continue;
    chosen_.push_back({step.guard, step.assignments});
    items_.push_back(&item);
  }
  return chosen_;
}

Successor Cursor::target(const Step& step) {
  if (step.fault != nullptr) throw Fault(*step.fault);
  const std::size_t index = &step - steps_->data();
  if (items_.empty()) return locate(step.target, hashes_[index]);
  MenuItem& item = *items_[index];
  if (const StateId known = item.target.load(std::memory_order_acquire); known != none)
    return without_zone(known, false);
  const Successor found = locate(store.list<Word>(item.packed_target));
  item.target.store(found.state, std::memory_order_release);
  return found;
}

Blobs::Id Cursor::effect(const Step& step) {
  return items_.empty() ? menus_.intern({step.guard, step.assignments}) : items_[&step - steps_->data()]->effect;
}

Successor Cursor::successor(const Step& step) {
  Successor next = target(step);
  post(step.guard, step.assignments, next);
  return next;
}

Successor Cursor::locate(std::span<const Word> packed, std::uint64_t hash) {
  StateId id = store.find_state(packed, hash);
  bool fresh = false;
  if (id == none) std::tie(id, fresh) = add_state(packed, hash);
  return without_zone(id, fresh);
}

Successor Cursor::without_zone(StateId id, bool fresh) const {
  const Frame frame = store.frame(id);
  return {id, fresh, frame, store.matrix(nullptr, frame)};
}

std::pair<StateId, bool> Cursor::add_state(std::span<const Word> packed, std::uint64_t hash) {
  probe.enter(packed);
  // The axes depend on the locations alone.
  const std::size_t bits = store.product.codec.location_bits();
  const std::uint64_t ranks = leading_ranks(packed, bits);
  Axes& axes = recent_axes_[ranks * 0x9e3779b97f4a7c15 >> (64 - recent_axes_bits)];
  if (axes.rows == none || axes.ranks != ranks || bits > most_leading_bits || store.product.program.has_rates) {
    store.bounds.at(probe, static_lower_, static_upper_);
    axes = {ranks, intern_axis(static_lower_, static_upper_), intern_axis(static_upper_, static_lower_)};
  }
  StateRecord frame{.rows = axes.rows, .columns = axes.columns, .may_delay = probe.may_delay()};
  if (frame.may_delay && store.product.program.has_rates) {
    std::vector<ClockId> stopped;
    const std::span<const ClockId> all_stopped = probe.stopped_clocks();
    for (const ClockId clock : all_stopped) {
      if (std::max(static_lower_[clock], static_upper_[clock]) != semantics::no_bound) stopped.push_back(clock);
    }
    if (std::ranges::binary_search(all_stopped, store.own_clock_stops_with))
      stopped.push_back(static_lower_.size() - 1);
    if (!stopped.empty()) {
      frame.stopped = store.intern_list<ClockId>(stopped, hands);
      store.approximate = true;
    }
  }
  const auto added = store.add_state(packed, hash, frame, hands);
  progress.discrete += added.second ? 1 : 0;
  return added;
}

/// A profile's axis has the clocks with a bound of its own kind; a DBM's has those with either.
Blobs::Id Cursor::intern_axis(const std::vector<std::int32_t>& own, const std::vector<std::int32_t>& other) {
  const std::vector<std::int32_t>& also = store.kind == Store::Zones::profiles ? own : other;
  std::size_t size = 1;
  for (std::size_t clock = 1; clock < own.size(); ++clock) {
    axis_[size] = static_cast<std::int32_t>(clock);
    size += std::max(own[clock], also[clock]) != semantics::no_bound ? 1 : 0;
  }
  axis_[size] = 0;
  for (std::size_t index = 1; index < size; ++index) axis_[size + index] = own[axis_[index]];
  return store.intern_list<std::int32_t>({axis_.data(), 2 * size}, hands);
}

std::byte* Cursor::buffer_for(Successor& successor) {
  successor.zone = store.matrix(nullptr, successor.frame);
  if (result_.size() < successor.zone.capacity()) result_.resize(successor.zone.capacity());
  successor.zone.data = result_.data();
  return result_.data();
}

/// Intersects with the guard and the invariant, assigns, and lets time pass if the target allows it. The result is not
/// cut by the target's invariant.
void Cursor::post(Atoms guard, std::span<const semantics::Assignment> assignments, Successor& into) {
  const bool profile = store.kind == Store::Zones::profiles;
  const zones::Axis& rows = into.frame.rows;
  const zones::Axis& columns = into.frame.columns;
  if (!margins_known_) {
    std::fill_n(zone_ub_.data(), source.zone.rows, zones::infinity);
    std::fill_n(zone_lb_.data(), source.zone.columns, zones::infinity);
    source.zone.tighten_by_column(0, zones::at_most(0), zone_ub_.data());
    source.zone.tighten_by_row(0, zones::at_most(0), zone_lb_.data());
    for (const Atom& atom : source.invariant)
      source.zone.tighten_by_column(source.column(atom.clock), bound_of(atom), zone_ub_.data());
    margins_known_ = true;
  }
  const Bound* ub = zone_ub_.data();
  const Bound* lb = zone_lb_.data();
  for (const Atom& atom : guard) {
    if (atom.upper()) {
      if (ub != guard_ub_.data()) std::copy_n(std::exchange(ub, guard_ub_.data()), source.zone.rows, guard_ub_.data());
      source.zone.tighten_by_column(source.column(atom.clock), bound_of(atom), guard_ub_.data());
    } else {
      if (lb != guard_lb_.data())
        std::copy_n(std::exchange(lb, guard_lb_.data()), source.zone.columns, guard_lb_.data());
      source.zone.tighten_by_row(source.row(atom.clock), bound_of(atom), guard_lb_.data());
    }
  }
  // No bound tells one value above the largest constant from another.
  for (const auto& [clock, value] : assignments)
    assigned_[clock] = std::min(value, store.bounds.largest_constant() + 1);

  for (std::uint32_t row = 1; row < rows.size; ++row) {
    const ClockId clock = rows.clocks[row];
    if (assigned_[clock] == kept) {
      const std::uint32_t y = source.row(clock);
      source_rows_[row] = static_cast<std::int32_t>(y);
      ub_[row] = static_cast<std::int32_t>(std::min<Bound>(ub[y], zones::unbounded));
    } else {
      source_rows_[row] = zones::Transform::assigned;
      ub_[row] = static_cast<std::int32_t>(zones::at_most(assigned_[clock]));
    }
  }
  lb_[0] = zones::at_most(0);
  for (std::uint32_t column = 1; column < columns.size; ++column) {
    const ClockId clock = columns.clocks[column];
    const bool is_kept = assigned_[clock] == kept;
    const Bound least = is_kept ? lb[source.column(clock)] : zones::at_most(-assigned_[clock]);
    source_columns_[column] = is_kept ? static_cast<std::int32_t>(source.column(clock)) : zones::Transform::assigned;
    lb_[column] =
        profile && least < zones::at_most(-columns.bounds[column]) ? zones::beyond : static_cast<std::int32_t>(least);
  }
  std::fill_n(&source_columns_[columns.size], zones::lanes, zones::Transform::assigned);
  for (const auto& assignment : assignments) assigned_[assignment.clock] = kept;

  const bool has_stopped = !into.frame.stopped.empty();
  const zones::Transform transform{rows.size,  columns.size, source_rows_.data(), source_columns_.data(),
                                   ub_.data(), lb_.data(),   rows.bounds,         into.frame.may_delay && !has_stopped};
  std::byte* const result = buffer_for(into);
  if (profile) {
    store.kernels.successor_profile(source.zone, transform, result);
    if (has_stopped) zones::delay_with_stopped(rows, columns, into.frame.stopped, store.width, result);
  } else {
    std::copy_n(columns.bounds, columns.size, padded_upper_.data());
    unpacked_.resize(std::max(unpacked_.size(), rows.size * zones::padded(columns.size)));
    store.kernels.successor_dbm(source.zone, transform, padded_upper_.data(), unpacked_.data(), result);
  }
}

void Cursor::abstract(const zones::Dbm& zone, Successor& into) {
  zones::write_profile(zone, into.frame.rows, into.frame.columns, store.width, buffer_for(into));
}

const zones::Dbm& Cursor::dbm() {
  if (!dbm_) {
    zones::Conjunction constraints = zones::constraints_of(source.zone, source.frame.rows, source.frame.columns);
    for (const Atom& atom : source.invariant) constraints.push_back(constraint_of(atom));
    dbm_ = zones::Dbm::of(store.bounds.dimension(), constraints);
  }
  return *dbm_;
}

}  // namespace lazyta::checker
