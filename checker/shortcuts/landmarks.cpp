#include "checker/shortcuts/landmarks.hpp"

#include <algorithm>

namespace lazyta::checker {

void Landmarks::replace(Landmark& landmark, const Run& run, std::size_t depth) {
  landmark.run = run;
  landmark.depth = depth;
  landmark.trail = nullptr;
}

void Landmarks::note_step(std::span<const Word> before, const Run& run, std::size_t depth) {
  if (depth > tuning::deepest_landmark) return;
  Landmark* beaten = nullptr;
  std::size_t rarest = 0;
  codec_.for_each_change(before, run.packed(), [&](frontend::Address cell, Word code) {
    const std::size_t counter = scrambled(std::uint64_t{cell} << 32 | code) % tuning::rarity_counters;
    const std::uint32_t seen = ++counters_[counter];
    Landmark& landmark = rarities_[cell % tuning::landmarks];
    if ((landmark.run && seen > counters_[landmark.counter]) || (beaten != nullptr && seen >= counters_[rarest]))
      return;
    beaten = &landmark;
    rarest = counter;
  });
  if (beaten == nullptr) return;
  replace(*beaten, run, depth);
  beaten->counter = rarest;
}

/// Each arrival is as likely to be the one that is kept.
void Landmarks::note_distance(Guide::Distance distance, const Run& run, std::size_t depth) {
  if (depth > tuning::deepest_landmark) return;
  if (levels_.size() == tuning::landmark_levels && distance > levels_.rbegin()->first) return;
  Level& level = levels_[distance];
  if (dice_.below(++level.arrivals) == 0) replace(level.sample, run, depth);
  if (levels_.size() > tuning::landmark_levels) levels_.erase(std::prev(levels_.end()));
}

template <class Visit>
void Landmarks::for_each_new(const Visit& visit) {
  const auto visit_if_new = [&](Landmark& landmark) {
    if (landmark.run && !landmark.trail) visit(landmark);
  };
  std::ranges::for_each(rarities_, visit_if_new);
  for (auto& [distance, level] : levels_) visit_if_new(level.sample);
}

void Landmarks::note_trail(const Trail& trail) {
  std::size_t deepest = 0;
  for_each_new([&](const Landmark& landmark) { deepest = std::max(deepest, landmark.depth); });
  const auto shared = std::make_shared<const Trail>(trail.data(), trail.data() + deepest);
  for_each_new([&](Landmark& landmark) { landmark.trail = shared; });
}

/// The nearer or the rarer, the likelier.
const Landmarks::Landmark* Landmarks::draw() {
  if (levels_.size() > 1 && dice_.percent(tuning::percent_from_nearest)) {
    auto level = levels_.begin();
    while (std::next(level) != levels_.end() && dice_.percent(50)) ++level;
    return &level->second.sample;
  }
  std::vector<const Landmark*> known;
  for (const Landmark& landmark : rarities_) {
    if (landmark.run) known.push_back(&landmark);
  }
  if (known.empty()) return nullptr;
  const Landmark* rarest = dice_.one_of(known);
  for (std::uint64_t rivals = dice_.below(tuning::rivals_in_rarity); rivals > 0; --rivals) {
    const Landmark* const rival = dice_.one_of(known);
    if (counters_[rival->counter] < counters_[rarest->counter]) rarest = rival;
  }
  ++counters_[rarest->counter];
  return rarest;
}

bool Landmarks::go_to_any(Run& run, Trail& trail) {
  const Landmark* const chosen = draw();
  if (chosen == nullptr) return false;
  run = *chosen->run;
  trail.assign(chosen->trail->data(), chosen->trail->data() + chosen->depth);
  return true;
}

void Landmarks::forget_all() {
  std::ranges::fill(counters_, 0);
  std::ranges::fill(rarities_, Landmark{});
  levels_.clear();
}

}  // namespace lazyta::checker
