// A few states that walks have passed and may start from, so that a deep goal need not be met in one lucky run.
//
// For each variable, or group of them, it is the last state in which that got its rarest value. A landmark that is used
// counts as seen again, so one that leads nowhere wears out. Others are the states that have come nearest to the goal.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "checker/shortcuts/dice.hpp"
#include "checker/shortcuts/guide.hpp"
#include "checker/shortcuts/terrain.hpp"

namespace lazyta::checker {

/// A delay and then a step, by its place among `Terrain::options`.
struct Move {
  std::int64_t delay = 0;
  std::uint32_t option = 0;
};
using Trail = std::vector<Move>;

class Landmarks {
 public:
  Landmarks(const semantics::Codec& codec, Dice& dice) : codec_(codec), dice_(dice) {}

  /// The present walk has come from the discrete state `before` to `run`, which is `depth` moves from the start.
  void note_step(std::span<const Word> before, const Run& run, std::size_t depth);
  void note_distance(Guide::Distance distance, const Run& run, std::size_t depth);
  /// The present walk has ended. This has its moves from the initial state.
  void note_trail(const Trail& trail);
  /// Sets both to a landmark's, if there is one.
  bool go_to_any(Run& run, Trail& trail);
  void forget_all();

 private:
  struct Landmark {
    std::optional<Run> run;
    std::size_t depth = 0;
    std::shared_ptr<const Trail> trail;  ///< Its first `depth` moves. Null while the walk that has found it goes on.
    std::size_t counter = 0;             ///< Of the value that makes it rare.
  };

  struct Level {
    Landmark sample;
    std::uint64_t arrivals = 0;
  };

  [[nodiscard]] const Landmark* draw();
  template <class Visit>
  void for_each_new(const Visit& visit);
  static void replace(Landmark& landmark, const Run& run, std::size_t depth);

  const semantics::Codec& codec_;
  Dice& dice_;
  std::vector<std::uint32_t> counters_ = std::vector<std::uint32_t>(tuning::rarity_counters);
  std::vector<Landmark> rarities_{tuning::landmarks};
  std::map<Guide::Distance, Level> levels_;
};

}  // namespace lazyta::checker
