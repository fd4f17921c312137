#include "checker/shortcuts/walks.hpp"

#include <algorithm>

namespace lazyta::checker {

Walks::Walks(const Question& question, const semantics::Program& whole)
    : terrain_(question, whole),
      guide_(whole.network, whole.network.queries[question.index].formula, question.negated),
      dice_(question.options.seed),
      style_(whole.network, dice_, (question.space.bounds.largest_constant() + 1) * tuning::walk_ticks_per_unit),
      landmarks_(terrain_.product().codec, dice_),
      run_(terrain_.start()) {}

std::optional<Path> Walks::run(Work allowed) {
  while (work() < allowed) {
    if (moves_left_ == 0) restart();
    if (const std::optional<Terrain::Arrival> arrival = terrain_.arrival(run_)) return path_to(*arrival);
    if (--moves_left_ > 0 && !move()) moves_left_ = 0;
  }
  return std::nullopt;
}

/// Nobody knows how long a walk must be, so the length that has had the least work comes next. One walk counts against
/// each length in advance, so that the long ones start late.
void Walks::restart() {
  const auto length_of = [](std::size_t length_class) { return tuning::shortest_walk << 2 * length_class; };
  const auto cost_of = [&](std::size_t each) { return work_by_length_[each] + length_of(each) * least_work_of_move(); };
  work_by_length_[length_class_] += work() - work_at_start_;
  work_at_start_ = work();
  for (std::size_t each = 0; each < (size_t)K("WL",7); ++each) {
    if (cost_of(each) < cost_of(length_class_)) length_class_ = each;
  }
  moves_left_ = length_of(length_class_);
  style_.redraw(guide_.is_informed());

  landmarks_.note_trail(trail_);
  if (work() >= forget_at_) {
    if (K("FG",1)) landmarks_.forget_all();
    forget_at_ *= 2;
  }
  if (dice_.percent(K("P0",50)) || !landmarks_.go_to_any(run_, trail_)) {
    run_ = terrain_.start();
    trail_.clear();
  }
  restart_work_ += 2 * least_work_of_move() + trail_.size();
}

bool Walks::move() {
  try {
    const std::span<const Run::Option> options = terrain_.options(run_);
    if (options.empty()) return false;
    const std::size_t chosen = choose(options);
    const std::int64_t delay = style_.draw_delay(options[chosen]);
    before_.assign(run_.packed().begin(), run_.packed().end());
    run_.wait(delay);
    run_.take(options[chosen].step);
    trail_.push_back({delay, static_cast<std::uint32_t>(chosen)});
  } catch (const Fault&) {
    return false;
  }
  landmarks_.note_step(before_, run_, trail_.size());
  if (guide_.is_informed()) landmarks_.note_distance(guide_.distance(run_.state()), run_, trail_.size());
  return true;
}

/// Of the steps that are drawn, the first whose target is nearest to the goal.
std::size_t Walks::choose(std::span<const Run::Option> options) {
  if (options.size() == 1) return 0;
  style_.weigh(options);
  const auto distance_after = [&](std::size_t option) {
    terrain_.state().enter(options[option].step.target);
    return guide_.distance(terrain_.state());
  };
  std::size_t best = style_.draw_step();
  if (style_.candidates() == 1) return best;
  Guide::Distance least = distance_after(best);
  for (unsigned drawn = 1; drawn < style_.candidates(); ++drawn) {
    const std::size_t option = style_.draw_step();
    if (option == best) continue;
    if (const Guide::Distance distance = distance_after(option); distance < least) {
      least = distance;
      best = option;
    }
  }
  return best;
}

Path Walks::path_to(const Terrain::Arrival& arrival) {
  Path path{.ticks_per_unit = tuning::walk_ticks_per_unit};
  Run run = terrain_.start();
  for (const auto& [delay, option] : trail_) {
    const Step& step = terrain_.options(run)[option].step;
    path.visits.push_back({.edges = {step.edges.begin(), step.edges.end()}, .delay = delay});
    run.wait(delay);
    run.take(step);
  }
  path.visits.push_back({.delay = arrival.delay});
  return path;
}

}  // namespace lazyta::checker
