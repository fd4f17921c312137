// Finds the symmetry of a model, and what is left of it for each query and for a search.
#pragma once

#include <map>

#include "semantics/reduce/state_space.hpp"
#include "semantics/reduce/symmetry/symmetry.hpp"

namespace lazyta::semantics {

/// Why some ids that seem alike cannot change places.
struct Obstacle {
  frontend::Place place;  ///< Of no length if it has none.
  std::string message;
};

class SymmetryDetector {
 public:
  struct Found {
    Blocks blocks;
    std::vector<Obstacle> obstacles;
  };

  /// The network must outlive it.
  SymmetryDetector(const frontend::Network& written, StopFlag stop);

  [[nodiscard]] const Found& of_query(std::size_t query);
  /// Null if nothing is left. The analyses behind a search know only reachable states, and need not come out the same
  /// for all ids; the permutations that are kept agree with them.
  [[nodiscard]] std::shared_ptr<const Symmetry> for_search(const Blocks& blocks, const StateSpace& space,
                                                           const Hiding& hiding, std::span<const std::uint32_t> absent,
                                                           std::vector<Obstacle>& obstacles) const;

 private:
  enum class Culprit : std::uint8_t { model, query };

  /// `check` throws Asymmetry or TooMuchWork.
  template <class Check>
  [[nodiscard]] Found narrowed(Found found, Culprit culprit, const Check& check) const;

  const frontend::Network& network_;
  StopFlag stop_;
  std::shared_ptr<const IdLayout> layout_;
  Found of_model_;
  std::map<std::size_t, Found> of_queries_;
};

}  // namespace lazyta::semantics
