// What is known of two values: one that some code computes in a state, the *left*, and one that its counterpart
// computes in the permuted state, the *right*.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "semantics/steps/range.hpp"
#include "semantics/steps/symmetry/permutation.hpp"

namespace lazyta::semantics {

struct Relation {
  using Pair = std::pair<std::int32_t, std::int32_t>;
  enum class Kind : std::uint8_t {
    unrelated,
    listed,  ///< They are one of `pairs`. Constants and addresses are so: for P(1) and P(2), `pid` is the pair (1, 2).
    mapped,  ///< The right is the left under `map`. With the identity, they are equal.
  };

  [[nodiscard]] static Relation listed(std::vector<Pair> pairs);
  [[nodiscard]] static Relation mapped(const ValueMap& map, Range left) { return {Kind::mapped, {}, &map, left}; }

  /// Whether the right is always the left under this map.
  [[nodiscard]] bool follows(const ValueMap& other) const;
  /// Whether both are zero or neither is.
  [[nodiscard]] bool agrees_as_condition() const;
  /// The same relation as a list, if that is short. Otherwise it is unchanged.
  [[nodiscard]] Relation enumerated() const;
  /// One of the two.
  [[nodiscard]] Relation joined(const Relation& other) const;
  /// A relation with no list that includes this one, by one of the maps.
  [[nodiscard]] Relation widened(std::span<const ValueMap> maps, Range left) const;
  bool operator==(const Relation&) const = default;

  Kind kind = Kind::unrelated;
  std::vector<Pair> pairs;  ///< Ascending.
  const ValueMap* map = nullptr;
  Range range = Range::any_integer();  ///< Of the left.
};

}  // namespace lazyta::semantics
