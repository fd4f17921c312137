// A renaming of a network's parts, and of the ids that its variables hold.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "frontend/network/network.hpp"
#include "semantics/steps/hiding.hpp"

namespace lazyta::semantics {

/// A bijection on the integers that moves only finitely many.
struct ValueMap {
  [[nodiscard]] std::int32_t operator()(std::int32_t value) const {
    const auto found = moved.find(value);
    return found == moved.end() ? value : found->second;
  }
  /// Whether it takes the values from `min` to `max` to one another.
  [[nodiscard]] bool keeps(std::int64_t min, std::int64_t max) const;

  std::map<std::int32_t, std::int32_t> moved;
};

/// It takes a state s to the state in which process `processes[p]` is where p is in s, variable `variables[v]` has the
/// value that v has in s under its value map, and clock `clocks[x]` has the value of x.
struct Permutation {
  /// The identity.
  explicit Permutation(const frontend::Network& network);

  [[nodiscard]] const ValueMap& values_of(std::size_t variable) const { return value_maps[value_map_of[variable]]; }
  /// The image of each cell of a location or a variable; the other cells stay.
  [[nodiscard]] std::vector<frontend::Address> cells(const frontend::Network& network) const;
  /// Whether a state and its image hide corresponding variables.
  [[nodiscard]] bool keeps(const Hiding& hiding, const frontend::Network& network) const;

  std::vector<std::uint32_t> processes;
  std::vector<std::uint32_t> variables;  ///< As indices into `Network::variables`.
  std::vector<std::uint32_t> clocks;     ///< By number; clock 0 stays.
  std::vector<std::uint32_t> channels;
  std::vector<ValueMap> value_maps;         ///< The first moves nothing.
  std::vector<std::uint32_t> value_map_of;  ///< By variable.
};

}  // namespace lazyta::semantics
