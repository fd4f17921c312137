// A zone with LU bounds, and the valuations that it stands for.
//
// v' simulates v if each clock x has v'(x) = v(x), or L(x) < v'(x) < v(x), or U(x) < v(x) < v'(x). Then v' satisfies
// each atom within the bounds that v satisfies, and still simulates v after a delay or an assignment to both. A node
// stands for aLU(Z): the valuations that one of its zone simulates.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "certifier/zone.hpp"
#include "semantics/steps/step.hpp"

namespace lazyta::certifier {

/// L and U of one clock. -1 is no bound at all.
struct ClockBounds {
  semantics::ClockId clock = 0;
  std::int64_t lower = 0;
  std::int64_t upper = 0;
};

/// Above every constant. Under such bounds a node stands for nothing that a guard could tell from its zone.
inline constexpr std::int64_t highest_bound = max_bound / 2;

/// A clock has a row only if it has a bound: otherwise each of its values simulates every other.
struct Node {
  std::vector<ClockBounds> bounds{{}};  ///< For each row of the zone, ascending by clock. Row 0 has L = U = 0.
  Zone zone;

  /// 0 if the clock has none.
  [[nodiscard]] std::size_t row_of(semantics::ClockId clock) const;
  /// Intersects `part`, a zone with this node's rows, with those of the atoms that are within the bounds. What a
  /// valuation that satisfies the atoms is simulated by stays in it. Returns false if nothing is left.
  [[nodiscard]] bool keep_simulators(semantics::Atoms atoms, Zone& part) const;
};

/// From the best to the worst.
enum class Cover : std::uint8_t { holds, zone_escapes, bounds_too_low, no_node };

/// What some assignments make of the valuations that a zone simulates under the bounds of a node.
class Image {
 public:
  /// `part` has the rows of `source`, and must outlive the image. The network has `clocks` clocks.
  Image(const Node& source, const Zone& part, std::span<const semantics::Assignment> assignments, std::size_t clocks);

  /// Whether `target` stands for all of it, where each of its clocks x has the value of `sources[x]`.
  [[nodiscard]] Cover cover_by(const Node& target, std::span<const semantics::ClockId> sources) const;
  /// The same where each clock keeps its name.
  [[nodiscard]] Cover cover_by(const Node& target) const;
  /// A node that stands for all of it, before any delay.
  [[nodiscard]] Node as_node() const;

 private:
  /// A clock's new value is a row of `part_` plus a constant. Simulation holds for it under bounds up to these.
  struct Value {
    std::size_t row = 0;
    std::int64_t plus = 0;
    std::int64_t lower = -1;
    std::int64_t upper = -1;
  };

  [[nodiscard]] Bound between(const Value& left, const Value& right) const {
    return sum(part_(left.row, right.row), at_most(left.plus - right.plus));
  }

  const Zone& part_;
  std::vector<Value> values_;  ///< By clock.
};

}  // namespace lazyta::certifier
