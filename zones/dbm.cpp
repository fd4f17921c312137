#include "zones/dbm.hpp"

#include <algorithm>
#include <functional>

namespace lazyta::zones {
namespace {

/// Keeps `infinity` the only infinite entry.
void tighten(Bound& entry, Bound bound) {
  if (is_finite(bound)) entry = std::min(entry, bound);
}

}  // namespace

Dbm Dbm::of(std::size_t dimension, std::span<const Constraint> constraints) {
  Dbm zone(dimension, infinity);
  std::vector<bool> is_named(dimension);
  for (const Constraint& constraint : constraints) {
    tighten(zone.entry(constraint.left, constraint.right), constraint.bound);
    is_named[constraint.left] = is_named[constraint.right] = true;
  }
  std::vector<ClockId> named;
  for (ClockId clock = 0; clock < dimension; ++clock) {
    tighten(zone.entry(clock, clock), at_most(0));
    tighten(zone.entry(0, clock), at_most(0));
    if (clock == 0 || is_named[clock]) named.push_back(clock);
  }
  for (const ClockId via : named) {
    for (const ClockId left : named) {
      const Bound first = zone.entry(left, via);
      if (!is_finite(first)) continue;
      for (const ClockId right : named) tighten(zone.entry(left, right), plus(first, zone.entry(via, right)));
      if (zone.entry(left, left) < at_most(0)) {
        zone.make_empty();
        return zone;
      }
    }
  }
  for (ClockId clock = 1; clock < dimension; ++clock) {
    if (is_named[clock]) continue;
    for (const ClockId left : named) zone.entry(left, clock) = zone.at(left, 0);
  }
  return zone;
}

bool Dbm::includes(const Dbm& other) const {
  assert(dimension_ == other.dimension_ && !empty() && !other.empty());
  return std::ranges::equal(entries_, other.entries_, std::greater_equal{});
}

Conjunction Dbm::constraints() const {
  assert(!empty());
  Conjunction all;
  for (ClockId left = 0; left < dimension_; ++left) {
    for (ClockId right = 0; right < dimension_; ++right) {
      if (left != right && is_finite(at(left, right))) all.push_back({left, right, at(left, right)});
    }
  }
  return all;
}

bool Dbm::constrain(const Constraint& constraint) {
  assert(!empty());
  if (implies(constraint)) return true;
  if (implies(constraint.negated())) {
    make_empty();
    return false;
  }
  // A new shortest path uses the new edge once.
  for (ClockId left = 0; left < dimension_; ++left) {
    const Bound first = plus(at(left, constraint.left), constraint.bound);
    if (!is_finite(first) || first >= at(left, constraint.right)) continue;
    for (ClockId right = 0; right < dimension_; ++right)
      tighten(entry(left, right), plus(first, at(constraint.right, right)));
  }
  return true;
}

bool Dbm::constrain(std::span<const Constraint> constraints) {
  assert(!empty());
  return std::ranges::all_of(constraints, [&](const Constraint& constraint) { return constrain(constraint); });
}

void Dbm::assign(ClockId clock, std::int64_t value) {
  assert(!empty() && clock != 0 && value >= 0);
  for (ClockId other = 0; other < dimension_; ++other) {
    if (other == clock) continue;
    entry(clock, other) = plus(at_most(value), at(0, other));
    entry(other, clock) = is_finite(at(other, 0)) ? plus(at(other, 0), at_most(-value)) : infinity;
  }
}

void Dbm::rename(std::span<const ClockId> sources) {
  assert(!empty() && sources.size() == dimension_ && sources[0] == 0);
  const Dbm before = *this;
  for (ClockId left = 0; left < dimension_; ++left) {
    for (ClockId right = 0; right < dimension_; ++right) entry(left, right) = before.at(sources[left], sources[right]);
  }
}

void Dbm::forget(ClockId clock) {
  assert(!empty() && clock != 0);
  for (ClockId other = 0; other < dimension_; ++other) {
    if (other == clock) continue;
    entry(clock, other) = infinity;
    entry(other, clock) = at(other, 0);
  }
}

void Dbm::delay(std::span<const ClockId> stopped) {
  assert(!empty() && std::ranges::is_sorted(stopped));
  for (ClockId running = 1; running < dimension_; ++running) {
    if (std::ranges::binary_search(stopped, running)) continue;
    entry(running, 0) = infinity;
    for (const ClockId clock : stopped) entry(running, clock) = infinity;
  }
}

void Dbm::add_past() {
  assert(!empty());
  for (ClockId clock = 1; clock < dimension_; ++clock) {
    entry(0, clock) = at_most(0);
    for (ClockId other = 1; other < dimension_; ++other) tighten(entry(0, clock), at(other, clock));
  }
}

}  // namespace lazyta::zones
