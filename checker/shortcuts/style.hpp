// How one walk chooses its steps and its delays. No way suits all models, so each walk draws its own.
//
// Delays mostly go to an end of their interval, after Kiviriga, Larsen and Nyman (FMICS 2021). Random weights for the
// edges, as in swarm testing, let a walk keep doing what a uniform one would soon undo.
#pragma once

#include <vector>

#include "checker/shortcuts/dice.hpp"
#include "checker/shortcuts/terrain.hpp"

namespace lazyta::checker {

class Style {
 public:
  /// Where a delay could be any, it is at most `longest_wait` ticks above the least.
  Style(const frontend::Network& network, Dice& dice, std::int64_t longest_wait)
      : network_(network), dice_(dice), longest_wait_(longest_wait) {}

  /// Becomes another, at random.
  void redraw(bool may_be_guided);

  /// How many steps are drawn for the guide to choose from.
  [[nodiscard]] unsigned candidates() const { return candidates_; }
  /// Must come before `draw_step` in each state. There is at least one option.
  void weigh(std::span<const Run::Option> options);
  [[nodiscard]] std::size_t draw_step();
  [[nodiscard]] std::int64_t draw_delay(const Run::Option& option);

 private:
  /// What has a weight of its own.
  enum class Weights { nothing, drawn_edge, process, edge_of_process };
  /// In percent; the rest is for a delay anywhere in the interval.
  struct Timing {
    unsigned earliest;
    unsigned latest;
  };

  [[nodiscard]] std::uint64_t weight_of(const Step& step) const;

  const frontend::Network& network_;
  Dice& dice_;
  std::int64_t longest_wait_;

  Weights weights_ = Weights::nothing;
  std::uint64_t salt_ = 0;
  Timing timing_{};
  bool keeps_habits_ = false;  ///< Each process goes to the same end of all its intervals.
  unsigned haste_ = 0;         ///< In percent, how often only the steps that are possible soonest are drawn from.
  unsigned candidates_ = 1;
  std::vector<std::uint64_t> running_totals_;
};

}  // namespace lazyta::checker
