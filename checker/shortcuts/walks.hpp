// Random walks: concrete runs with exact delays, in bounded memory. What one finds is real, also under stopwatches.
// They never show that there is no goal.
#pragma once

#include <optional>
#include <vector>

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
  /// Nobody knows which kind a model needs, so each gets the same work.
  struct Kind {
    enum class From { start, landmark, before_landmark };
    From from;
    std::size_t length;
    Work spent = 0;
  };

  static std::vector<Kind> all_kinds();
  void restart();
  void go_back(std::size_t moves);
  /// Takes the present trail from the initial state, and shows each move and its step to `visit`.
  template <class Visit>
  void retrace(const Visit& visit);
  /// Returns false if the walk cannot go on.
  bool move();
  std::size_t choose(std::span<const Run::Option> options);
  Path path_to(const Terrain::Arrival& arrival);

  Terrain terrain_;
  Guide guide_;
  Dice dice_;
  Style style_;
  Landmarks landmarks_;
  std::vector<Kind> kinds_ = all_kinds();
  Work restart_work_ = 0;
  Work forget_at_ = tuning::work_before_forgetting;

  // The present walk.
  Run run_;
  Trail trail_;
  std::vector<Word> before_;
  Kind* kind_ = kinds_.data();
  std::size_t moves_left_ = 0;
  Work work_at_start_ = 0;
};

}  // namespace lazyta::checker
