#include "checker/graph/post.hpp"

#include <algorithm>
#include <utility>

#include "zones/profile.hpp"

namespace lazyta::checker {
namespace {

constexpr std::int32_t kept = -1;  ///< Not assigned by the step.

}  // namespace

Post::Post(const Store& store, const SymbolicState& source)
    : store_(store), source_(source), assigned_(store.space.bounds.dimension(), kept) {
  for (auto* array : {&zone_ub_, &zone_lb_, &guard_ub_, &guard_lb_}) array->resize(assigned_.size());
  for (auto* array : {&source_rows_, &source_columns_, &ub_, &lb_, &padded_upper_})
    array->resize(assigned_.size() + zones::lanes);
}

zones::Matrix Post::after(Atoms guard, std::span<const semantics::Assignment> assignments, const StateClocks& target) {
  assert(source_.enables(guard));
  const zones::Axis& rows = target.rows;
  const zones::Axis& columns = target.columns;
  const Extents extents = extents_within(guard);
  // No bound tells one value above the largest constant from another.
  for (const auto& [clock, value] : assignments)
    assigned_[clock] = std::min(value, store_.space.bounds.largest_constant() + 1);
  map_rows(rows, extents.ub);
  map_columns(columns, extents.lb);
  for (const auto& assignment : assignments) assigned_[assignment.clock] = kept;

  const bool has_stopped = !target.stopped.empty();
  const zones::Transform transform{rows.size,  columns.size, source_rows_.data(), source_columns_.data(),
                                   ub_.data(), lb_.data(),   rows.bounds,         target.may_delay && !has_stopped};
  std::byte* const result = buffer_for(target);
  if (store_.kind == Store::Zones::profiles) {
    store_.kernels.successor_profile(source_.zone, transform, result);
    if (has_stopped) zones::delay_with_stopped(rows, columns, target.stopped, store_.width, result);
  } else {
    assert(!has_stopped);
    std::copy_n(columns.bounds, columns.size, padded_upper_.data());
    unpacked_.resize(std::max(unpacked_.size(), rows.size * zones::padded(columns.size)));
    store_.kernels.successor_dbm(source_.zone, transform, padded_upper_.data(), unpacked_.data(), result);
  }
  return {result, rows.size, columns.size, store_.width};
}

zones::Matrix Post::profile_of(const zones::Dbm& zone, const StateClocks& clocks) {
  assert(store_.kind == Store::Zones::profiles);
  std::byte* const result = buffer_for(clocks);
  zones::write_profile(zone, clocks.rows, clocks.columns, store_.width, result);
  return {result, clocks.rows.size, clocks.columns.size, store_.width};
}

[[gnu::always_inline]] inline Post::Extents Post::extents_within(Atoms guard) {
  const zones::Matrix& zone = source_.zone;
  if (!knows_extents_) {
    std::fill_n(zone_ub_.data(), zone.rows, zones::infinity);
    std::fill_n(zone_lb_.data(), zone.columns, zones::infinity);
    zone.tighten_by_column(0, zones::at_most(0), zone_ub_.data());
    zone.tighten_by_row(0, zones::at_most(0), zone_lb_.data());
    for (const Atom& atom : source_.invariant)
      zone.tighten_by_column(source_.column(atom.clock), bound_of(atom), zone_ub_.data());
    knows_extents_ = true;
  }
  // A side is copied only once an atom tightens it.
  const Bound* ub = zone_ub_.data();
  const Bound* lb = zone_lb_.data();
  for (const Atom& atom : guard) {
    if (atom.upper()) {
      if (ub != guard_ub_.data()) std::copy_n(std::exchange(ub, guard_ub_.data()), zone.rows, guard_ub_.data());
      zone.tighten_by_column(source_.column(atom.clock), bound_of(atom), guard_ub_.data());
    } else {
      if (lb != guard_lb_.data()) std::copy_n(std::exchange(lb, guard_lb_.data()), zone.columns, guard_lb_.data());
      zone.tighten_by_row(source_.row(atom.clock), bound_of(atom), guard_lb_.data());
    }
  }
  return {ub, lb};
}

inline void Post::map_rows(zones::Axis rows, const Bound* ub) {
  for (std::uint32_t row = 1; row < rows.size; ++row) {
    const ClockId clock = rows.clocks[row];
    if (assigned_[clock] == kept) {
      const std::uint32_t y = source_.row(clock);
      source_rows_[row] = static_cast<std::int32_t>(y);
      ub_[row] = static_cast<std::int32_t>(std::min<Bound>(ub[y], zones::unbounded));
    } else {
      source_rows_[row] = zones::Transform::assigned;
      ub_[row] = static_cast<std::int32_t>(zones::at_most(assigned_[clock]));
    }
  }
}

inline void Post::map_columns(zones::Axis columns, const Bound* lb) {
  const bool profile = store_.kind == Store::Zones::profiles;
  lb_[0] = zones::at_most(0);
  for (std::uint32_t column = 1; column < columns.size; ++column) {
    const ClockId clock = columns.clocks[column];
    const bool is_kept = assigned_[clock] == kept;
    const Bound least = is_kept ? lb[source_.column(clock)] : zones::at_most(-assigned_[clock]);
    source_columns_[column] = is_kept ? static_cast<std::int32_t>(source_.column(clock)) : zones::Transform::assigned;
    lb_[column] =
        profile && least < zones::at_most(-columns.bounds[column]) ? zones::beyond : static_cast<std::int32_t>(least);
  }
  std::fill_n(&source_columns_[columns.size], zones::lanes, zones::Transform::assigned);
}

inline std::byte* Post::buffer_for(const StateClocks& clocks) {
  const std::size_t capacity = store_.shape(clocks).capacity();
  if (result_.size() < capacity) result_.resize(capacity);
  return result_.data();
}

}  // namespace lazyta::checker
