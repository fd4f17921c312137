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

std::vector<Walks::Kind> Walks::all_kinds() {
  using enum Kind::From;
  return {{start, 32},    {start, 512},    {start, 8192},    {start, 131072},       {landmark, 16},
          {landmark, 64}, {landmark, 256}, {landmark, 2048}, {before_landmark, 64}, {before_landmark, 512}};
}

/// One walk counts against each kind in advance, so that the long ones start late.
void Walks::restart() {
  kind_->spent += work() - work_at_start_;
  work_at_start_ = work();
  kind_ = &*std::ranges::min_element(kinds_, {},
                                     [&](const Kind& kind) { return kind.spent + kind.length * least_work_of_move(); });
  moves_left_ = kind_->length;
  style_.redraw(guide_.is_informed());

  landmarks_.note_trail(trail_);
  if (work() >= forget_at_) {
    landmarks_.forget_all();
    forget_at_ *= 2;
  }
  if (kind_->from == Kind::From::start || !landmarks_.go_to_any(run_, trail_)) {
    run_ = terrain_.start();
    trail_.clear();
  }
  // What makes a landmark rare may also have spoilt it.
  if (kind_->from == Kind::From::before_landmark) go_back(1 + dice_.below(kind_->length / 2));
  restart_work_ += 2 * least_work_of_move() + trail_.size();
}

template <class Visit>
void Walks::retrace(const Visit& visit) {
  run_ = terrain_.start();
  for (const Move& move : trail_) {
    const Step& step = terrain_.options(run_)[move.option].step;
    visit(move, step);
    run_.wait(move.delay);
    run_.take(step);
  }
}

void Walks::go_back(std::size_t moves) {
  trail_.resize(trail_.size() - std::min(moves, trail_.size()));
  retrace([](const Move&, const Step&) {});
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
  retrace([&](const Move& move, const Step& step) {
    path.visits.push_back({.edges = {step.edges.begin(), step.edges.end()}, .delay = move.delay});
  });
  path.visits.push_back({.delay = arrival.delay});
  return path;
}

}  // namespace lazyta::checker
