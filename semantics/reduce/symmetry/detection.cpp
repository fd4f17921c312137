#include "semantics/reduce/symmetry/detection.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "semantics/steps/symmetry/automorphism.hpp"

namespace lazyta::semantics {
namespace {

constexpr const char* too_large = "The model is too large to look for all its symmetry";

/// "P(1) and P(2)", of the first process or else the first id that moves.
std::string first_pair(const Permutation& permutation, const frontend::Network& network) {
  for (std::size_t index = 0; index < permutation.processes.size(); ++index) {
    if (permutation.processes[index] != index)
      return network.processes[index].name + " and " + network.processes[permutation.processes[index]].name;
  }
  if (permutation.value_maps.size() == 1) return "two ids";
  const auto [value, image] = *permutation.value_maps[1].moved.begin();
  return fmt::format("the ids {} and {}", value, image);
}

bool keeps_initial_state(const Permutation& permutation, const frontend::Network& network, const Hiding& hiding) {
  std::vector<bool> is_hidden(network.cells.size());
  for (const frontend::Address cell : hiding.optional) is_hidden[cell] = true;
  for (std::size_t process = 0; process < hiding.live.size(); ++process) {
    for (const frontend::Address cell : hiding.live[process][network.template_of(network.processes[process]).initial])
      is_hidden[cell] = false;
  }
  for (std::size_t index = 0; index < network.variables.size(); ++index) {
    const frontend::Address cell = network.variables[index].cell;
    const frontend::Cell& image = network.cells[network.variables[permutation.variables[index]].cell];
    if (!is_hidden[cell] && permutation.values_of(index)(network.cells[cell].initial) != image.initial) return false;
  }
  return true;
}

bool keeps_ranges(const Permutation& permutation, const Program& program) {
  const std::vector<frontend::Named>& variables = program.network.variables;
  for (std::size_t index = 0; index < variables.size(); ++index) {
    const Range& values = program.ranges.of_cell(variables[index].cell);
    const Range& images = program.ranges.of_cell(variables[permutation.variables[index]].cell);
    const auto has = [](const Range& range, std::int32_t value) { return !range.within(value, value).empty(); };
    const auto stays_inside = [&](const auto& moved) { return has(values, moved.first) == has(values, moved.second); };
    const ValueMap& map = permutation.values_of(index);
    if (values.single() ? images != Range::only(map(static_cast<std::int32_t>(values.min)))
                        : images != values || !std::ranges::all_of(map.moved, stays_inside))
      return false;
  }
  return true;
}

std::size_t movable_slots(const Blocks& blocks) {
  std::size_t count = 0;
  for (const Slots& block : blocks) count += block.size() - 1;
  return count;
}

}  // namespace

template <class Check>
SymmetryDetector::Found SymmetryDetector::narrowed(Found found, Culprit culprit, const Check& check) const {
  std::uint64_t budget = tuning::symmetry_steps;
  std::vector<Obstacle>& obstacles = found.obstacles;
  const auto add_obstacle = [&](frontend::Place place, std::string message) {
    const auto is_same = [&](const Obstacle& known) {
      if (place.length == 0) return known.message == message;
      return known.place.text == place.text && known.place.offset == place.offset && known.place.length == place.length;
    };
    if (std::ranges::none_of(obstacles, is_same)) obstacles.push_back({place, std::move(message)});
  };
  found.blocks = refine(found.blocks, *layout_, [&](const Permutation& permutation) {
    try {
      Automorphism automorphism(network_, permutation, budget, stop_);
      check(automorphism);
      return true;
    } catch (const Asymmetry& asymmetry) {
      const bool is_declared = culprit == Culprit::model && asymmetry.place.length == 0;
      const char* const cause = culprit == Culprit::query ? "The query"
                                : is_declared             ? "A declared range, priority or kind of channel"
                                                          : "The model";
      // Queries share their tests of locations, so a place in one may be that of another.
      add_obstacle(culprit == Culprit::query ? frontend::Place() : asymmetry.place,
                   fmt::format("{} keeps {} from being swapped", cause, first_pair(permutation, network_)));
    } catch (const TooMuchWork&) {
      budget = 0;
      add_obstacle({}, too_large);
    }
    return false;
  });
  return found;
}

SymmetryDetector::SymmetryDetector(const frontend::Network& written, StopFlag stop) : network_(written), stop_(stop) {
  try {
    layout_ = std::make_shared<IdLayout>(written, stop);
  } catch (const TooMuchWork&) {
    of_model_.obstacles.push_back({{}, too_large});
    return;
  }
  of_model_ =
      narrowed({layout_->classes}, Culprit::model, [](Automorphism& automorphism) { automorphism.check_network(); });
}

const SymmetryDetector::Found& SymmetryDetector::of_query(std::size_t query) {
  if (of_model_.blocks.empty()) return of_model_;
  if (!of_queries_.contains(query)) {
    of_queries_[query] = narrowed(of_model_, Culprit::query, [&](Automorphism& automorphism) {
      automorphism.check_query(network_.queries[query]);
    });
  }
  return of_queries_[query];
}

std::shared_ptr<const Symmetry> SymmetryDetector::for_search(const Blocks& blocks, const StateSpace& space,
                                                             const Hiding& hiding,
                                                             std::span<const std::uint32_t> absent,
                                                             std::vector<Obstacle>& obstacles) const {
  if (blocks.empty()) return nullptr;
  Blocks kept = refine(blocks, *layout_, [&](const Permutation& permutation) {
    stop_.check();
    const auto moves = [&](const Difference& difference) {
      return permutation.clocks[difference.left] != difference.left ||
             permutation.clocks[difference.right] != difference.right;
    };
    const auto stays_absent = [&](std::uint32_t process) {
      return std::ranges::binary_search(absent, permutation.processes[process]);
    };
    return std::ranges::none_of(space.product.differences.all(), moves) && std::ranges::all_of(absent, stays_absent) &&
           permutation.keeps(hiding, network_) && space.bounds.are_kept_by(permutation);
  });
  // The analyses hold for a permuted state if that is reachable too, or else if it lies within their ranges.
  const Blocks by_start = refine(kept, *layout_, [&](const Permutation& permutation) {
    return keeps_initial_state(permutation, network_, hiding);
  });
  if (by_start != kept) {
    kept = refine(kept, *layout_,
                  [&](const Permutation& permutation) { return keeps_ranges(permutation, space.product.program); });
    if (movable_slots(kept) < movable_slots(by_start)) kept = by_start;
  }
  if (kept != blocks)
    obstacles.push_back({{}, "Some ids are not swapped, as they start differently or their clocks are subtracted"});
  return kept.empty() ? nullptr : std::make_shared<Symmetry>(layout_, std::move(kept));
}

}  // namespace lazyta::semantics
