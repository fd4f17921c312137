// Random walks: concrete runs with exact delays, in bounded memory. What one finds is real, also under stopwatches.
// They never show that there is no goal.
#pragma once

#include <array>
#include <optional>

#include "checker/shortcuts/landmarks.hpp"
#include "checker/shortcuts/style.hpp"

namespace lazyta::checker {

class Walks {
 public:
  /// See `Terrain`. Throws Fault.
  Walks(const Question& question, const semantics::Program& whole);

  /// Goes on until its work since the start is `allowed`, or it has a timed path to the goal.
  std::optional<Path> run(Work allowed);
  [[nodiscard]] Work work() const { return terrain_.work() + guide_.work() + restart_work_; }
  [[nodiscard]] Work least_work_of_move() const { return terrain_.least_work_of_move(); }

 private:
  void restart();
  /// Returns false if the walk cannot go on.
  bool move();
  std::size_t choose(std::span<const Run::Option> options);
  Path path_to(const Terrain::Arrival& arrival);

  Terrain terrain_;
  Guide guide_;
  Dice dice_;
  Style style_;
  Landmarks landmarks_;
  std::array<Work, tuning::walk_lengths> work_by_length_{};
  Work restart_work_ = 0;
  Work forget_at_ = tuning::work_before_forgetting;

  // The present walk.
  Run run_;
  Trail trail_;
  std::vector<Word> before_;
  std::size_t length_class_ = 0;
  std::size_t moves_left_ = 0;
  Work work_at_start_ = 0;
};

}  // namespace lazyta::checker
