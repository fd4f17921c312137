#include "checker/reach/steering.hpp"

#include <algorithm>

#include "internal/tuning.hpp"

namespace lazyta::checker {
namespace {

double ratio(std::int64_t part, std::int64_t whole) {
  return static_cast<double>(part) / static_cast<double>(std::max<std::int64_t>(whole, 1));
}

}  // namespace

Tally& Tally::operator+=(const Tally& other) {
  for (const auto order : {&Tally::by_ranks, &Tally::breadth_first}) {
    (this->*order).visits += (other.*order).visits;
    (this->*order).wasted += (other.*order).wasted;
  }
  states += other.states;
  siblings += other.siblings;
  covers += other.covers;
  return *this;
}

std::int64_t Steering::visits_until_review(std::int64_t visits) const {
  return std::max(probation_ - visits, 1 + visits / tuning::reviews_for_doubling);
}

Course Steering::review(const Tally& tally) {
  if (course_.keeps_bounds && covers_are_rare(tally)) {
    course_.keeps_bounds = false;
    at_stop_ = tally;
  } else if (!course_.keeps_bounds && may_keep_bounds_ && bounds_promise_covers(tally)) {
    course_.keeps_bounds = true;
    at_start_ = tally;
  }
  is_young_ = tally.visits() < probation_;
  course_.is_breadth_first = !is_young_ && prefers_breadth_first(tally);
  if (getenv("LZV")) fprintf(stderr, "T %ld st %ld sib %ld cov %ld ranks %ld/%ld bfs %ld/%ld -> %d %d\n", tally.visits(), tally.states, tally.siblings, tally.covers, tally.by_ranks.wasted, tally.by_ranks.visits, tally.breadth_first.wasted, tally.breadth_first.visits, course_.keeps_bounds, course_.is_breadth_first);
  return course_;
}

/// Where there are many siblings, the covers may come in a later part of the graph.
bool Steering::covers_are_rare(const Tally& tally) const {
  const std::int64_t visits = tally.visits() - at_start_.visits();
  const bool has_many_siblings = (tally.siblings - at_start_.siblings) * tuning::nodes_for_sibling > visits;
  return visits >= (has_many_siblings ? patience() : probation_) && tally.covers * tuning::nodes_for_cover < visits;
}

/// Starting expands every node again, so it takes more and more evidence as the search grows.
bool Steering::bounds_promise_covers(const Tally& tally) const {
  if (is_young_ && tally.visits() < probation_) return tally.siblings > 0;
  if (tally.visits() < tuning::growth_between_trials * at_stop_.visits()) return false;
  if (tally.visits() < patience()) return tally.siblings * tuning::nodes_for_sibling > tally.visits();
  const double zones = ratio(tally.visits(), tally.states);
  return zones > tuning::exploding_zones &&
         zones > tuning::growth_between_trials * ratio(at_stop_.visits(), at_stop_.states);
}

/// An order that has had few of the visits looks better than it was, and so gets another turn as the search grows.
bool Steering::prefers_breadth_first(const Tally& tally) const {
  const auto waste = [&](const Tally::Order& order) {
    return ratio(order.wasted, order.visits + tally.visits() / tuning::visits_for_exploring_order);
  };
  const double lead = course_.keeps_bounds ? -tuning::lead_of_ranks_with_bounds : tuning::lead_of_breadth_first;
  return waste(tally.breadth_first) < waste(tally.by_ranks) + lead;
}

}  // namespace lazyta::checker
