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
    Landmark& landmark = landmarks_[cell % tuning::landmarks];
    if ((landmark.run && seen > counters_[landmark.counter]) || (beaten != nullptr && seen >= counters_[rarest]))
      return;
    beaten = &landmark;
    rarest = counter;
  });
  if (beaten == nullptr) return;
  replace(*beaten, run, depth);
  beaten->counter = rarest;
}

void Landmarks::note_distance(Guide::Distance distance, const Run& run, std::size_t depth) {
  if (depth > tuning::deepest_landmark || (landmarks_.back().run && distance > least_distance_)) return;
  if (landmarks_.back().run && distance == least_distance_ && depth >= landmarks_.back().depth) return;
  least_distance_ = distance;
  replace(landmarks_.back(), run, depth);
}

void Landmarks::note_trail(const Trail& trail) {
  const auto is_new = [](const Landmark& landmark) { return landmark.run && !landmark.trail; };
  std::size_t deepest = 0;
  for (const Landmark& landmark : landmarks_) deepest = std::max(deepest, is_new(landmark) ? landmark.depth : 0);
  const auto shared = std::make_shared<const Trail>(trail.data(), trail.data() + deepest);
  for (Landmark& landmark : landmarks_) {
    if (is_new(landmark)) landmark.trail = shared;
  }
}

bool Landmarks::go_to_any(Dice& dice, Run& run, Trail& trail) {
  std::vector<const Landmark*> found;
  for (const Landmark& landmark : landmarks_) {
    if (landmark.run) found.push_back(&landmark);
  }
  if (found.empty()) return false;
  const Landmark& chosen = landmarks_.back().run && dice.percent(25) ? landmarks_.back() : *dice.one_of(found);
  ++counters_[chosen.counter];
  run = *chosen.run;
  trail.assign(chosen.trail->data(), chosen.trail->data() + chosen.depth);
  return true;
}

void Landmarks::forget_all() {
  std::ranges::fill(counters_, 0);
  std::ranges::fill(landmarks_, Landmark{});
}

}  // namespace lazyta::checker
