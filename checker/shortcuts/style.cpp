#include "checker/shortcuts/style.hpp"

#include <algorithm>
#include <array>

namespace lazyta::checker {

void Style::redraw(bool may_be_guided) {
  using enum Weights;
  static constexpr std::array weights{nothing,    nothing,    nothing, nothing,
                                      drawn_edge, drawn_edge, process, edge_of_process};
  static constexpr std::array<Timing, 8> timings{
      {{100, 0}, {90, 10}, {60, 40}, {50, 50}, {10, 90}, {0, 100}, {40, 40}, {10, 10}}};
  static constexpr std::array hastes{0U, 0U, 0U, 0U, 90U, 100U};
  static constexpr std::array candidates{1U, 1U, 1U, 2U, 4U, 16U};
  weights_ = dice_.one_of(weights);
  salt_ = dice_.any();
  timing_ = dice_.one_of(timings);
  keeps_habits_ = dice_.percent(25);
  haste_ = dice_.one_of(hastes);
  candidates_ = may_be_guided ? dice_.one_of(candidates) : 1;
}

/// A power of two, so that some edges are all but switched off.
std::uint64_t Style::weight_of(const Step& step) const {
  constexpr std::uint64_t powers = 12;
  const semantics::EdgeRef ref = step.edges[0];
  const frontend::Process& owner = network_.processes[ref.process];
  std::uint64_t key = 0;
  switch (weights_) {
    case Weights::nothing: return 1;
    case Weights::drawn_edge:
      key = std::uint64_t{owner.template_index} << 32 | owner.edges[ref.edge].parts[0].edge;
      break;
    case Weights::process: key = ref.process; break;
    case Weights::edge_of_process: key = std::uint64_t{ref.process} << 32 | ref.edge; break;
  }
  return std::uint64_t{1} << scrambled(key ^ salt_) % powers;
}

void Style::weigh(std::span<const Run::Option> options) {
  WideTicks deadline = semantics::Delays::endless;
  if (dice_.percent(haste_)) {
    for (const Run::Option& option : options) deadline = std::min(deadline, option.delays.first);
  }
  running_totals_.clear();
  std::uint64_t total = 0;
  for (const auto& [step, delays] : options)
    running_totals_.push_back(total += delays.first <= deadline ? weight_of(step) : 0);
}

std::size_t Style::draw_step() {
  return std::ranges::upper_bound(running_totals_, dice_.below(running_totals_.back())) - running_totals_.begin();
}

std::int64_t Style::draw_delay(const Run::Option& option) {
  const semantics::Delays& delays = option.delays;
  const auto earliest = static_cast<std::int64_t>(delays.earliest());
  const std::uint64_t roll = keeps_habits_ ? scrambled(~salt_ ^ option.step.edges[0].process) % 100 : dice_.below(100);
  if (roll < timing_.earliest) return earliest;

  // An interval without an end gets one, of any order of magnitude.
  const bool is_endless = delays.last == semantics::Delays::endless;
  const std::int64_t latest = is_endless ? earliest + (longest_wait_ >> (dice_.percent(50) ? 0 : dice_.below(10)))
                                         : static_cast<std::int64_t>(delays.latest());
  if (roll < timing_.earliest + timing_.latest) return latest;
  const std::int64_t delay = earliest + static_cast<std::int64_t>(dice_.below(latest - earliest + 1));
  const std::int64_t whole = delay - delay % tuning::walk_ticks_per_unit;
  return whole >= earliest && dice_.percent(50) ? whole : delay;
}

}  // namespace lazyta::checker
