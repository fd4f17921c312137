#include "semantics/steps/symmetry/permutation.hpp"

#include <algorithm>
#include <numeric>

namespace lazyta::semantics {
namespace {

std::vector<std::uint32_t> identity(std::size_t size) {
  std::vector<std::uint32_t> images(size);
  std::iota(images.begin(), images.end(), 0);
  return images;
}

}  // namespace

bool ValueMap::keeps(std::int64_t min, std::int64_t max) const {
  const auto inside = [&](std::int32_t value) { return min <= value && value <= max; };
  return std::ranges::all_of(moved, [&](const auto& pair) { return inside(pair.first) == inside(pair.second); });
}

Permutation::Permutation(const frontend::Network& network)
    : processes(identity(network.processes.size())),
      variables(identity(network.variables.size())),
      clocks(identity(network.clocks.size() + 1)),
      channels(identity(network.channels.size())),
      value_maps(1),
      value_map_of(network.variables.size()) {}

std::vector<frontend::Address> Permutation::cells(const frontend::Network& network) const {
  std::vector<frontend::Address> images = identity(network.cells.size());
  for (std::size_t process = 0; process < processes.size(); ++process)
    images[network.processes[process].location_cell] = network.processes[processes[process]].location_cell;
  for (std::size_t variable = 0; variable < variables.size(); ++variable)
    images[network.variables[variable].cell] = network.variables[variables[variable]].cell;
  return images;
}

bool Permutation::keeps(const Hiding& hiding, const frontend::Network& network) const {
  const std::vector<frontend::Address> images = cells(network);
  const auto corresponds = [&](const Hiding::Cells& from, const Hiding::Cells& to) {
    return from.size() == to.size() && std::ranges::all_of(from, [&](frontend::Address cell) {
             return std::ranges::binary_search(to, images[cell]);
           });
  };
  for (std::size_t process = 0; process < hiding.live.size(); ++process) {
    if (!std::ranges::equal(hiding.live[process], hiding.live[processes[process]], corresponds)) return false;
  }
  return corresponds(hiding.optional, hiding.optional);
}

}  // namespace lazyta::semantics
