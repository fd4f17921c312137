#include "certifier/node.hpp"

#include <algorithm>
#include <numeric>

namespace lazyta::certifier {

std::size_t Node::row_of(semantics::ClockId clock) const {
  const auto found = std::ranges::lower_bound(bounds, clock, {}, &ClockBounds::clock);
  return found != bounds.end() && found->clock == clock ? found - bounds.begin() : 0;
}

bool Node::keep_simulators(semantics::Atoms atoms, Zone& part) const {
  return std::ranges::all_of(atoms, [&](const semantics::Atom& atom) {
    const std::size_t row = row_of(atom.clock);
    const bool within = row != 0 && atom.constant <= (atom.upper() ? bounds[row].upper : bounds[row].lower);
    return !within || part.constrain(constraint_of(atom, row));
  });
}

Image::Image(const Node& source, const Zone& part, std::span<const semantics::Assignment> assignments,
             std::size_t clocks)
    : part_(part), values_(clocks + 1) {
  for (std::size_t row = 0; row < source.bounds.size(); ++row) {
    const ClockBounds& bounds = source.bounds[row];
    values_[bounds.clock] = {row, 0, bounds.lower, bounds.upper};
  }
  for (const semantics::Assignment& assigned : assignments) {
    values_[assigned.clock] = {0, assigned.value, highest_bound, highest_bound};
  }
}

Cover Image::cover_by(const Node& target, std::span<const semantics::ClockId> sources) const {
  for (const ClockBounds& needed : target.bounds) {
    const Value& held = values_[sources[needed.clock]];
    if (held.lower < needed.lower || held.upper < needed.upper) return Cover::bounds_too_low;
  }
  const auto post = [&](std::size_t y, std::size_t x) {
    return between(values_[sources[target.bounds[y].clock]], values_[sources[target.bounds[x].clock]]);
  };

  // Herbreteau, Srivathsan and Walukiewicz: P is not inside aLU(W) iff for some x and y, 0 included,
  //   P[0,x] >= (<=, -U(x))   and   W[y,x] < P[y,x]   and   W[y,x] + (<, -L(y)) < P[0,x].
  for (std::size_t x = 0; x < target.bounds.size(); ++x) {
    const Bound least = post(0, x);
    if (least < at_most(-target.bounds[x].upper)) continue;
    for (std::size_t y = 0; y < target.bounds.size(); ++y) {
      const Bound allowed = target.zone(y, x);
      if (sum(allowed, below(-target.bounds[y].lower)) < least && allowed < post(y, x)) return Cover::zone_escapes;
    }
  }
  return Cover::holds;
}

Cover Image::cover_by(const Node& target) const {
  std::vector<semantics::ClockId> sources(values_.size());
  std::iota(sources.begin(), sources.end(), 0);
  return cover_by(target, sources);
}

Node Image::as_node() const {
  Node node;
  for (semantics::ClockId clock = 1; clock < values_.size(); ++clock) {
    if (values_[clock].lower >= 0 || values_[clock].upper >= 0)
      node.bounds.push_back({clock, values_[clock].lower, values_[clock].upper});
  }
  node.zone = Zone(node.bounds.size(), [&](std::size_t y, std::size_t x) {
    return between(values_[node.bounds[y].clock], values_[node.bounds[x].clock]);
  });
  return node;
}

}  // namespace lazyta::certifier
