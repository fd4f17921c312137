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
  crowding += other.crowding;
  undone_covers += other.undone_covers;
  return *this;
}

/// A search that records constraints needs every node's own bounds.
Steering::Steering(const Strategy& strategy)
    : probation_(strategy.probation),
      chooses_bounds_(strategy.engine != Engine::static_bounds && !strategy.records_constraints()),
      chooses_order_(strategy.priority == Strategy::Priority::automatic),
      course_{.keeps_bounds = strategy.records_constraints(),
              .looks_for_siblings = strategy.engine != Engine::static_bounds,
              .awaits_sibling = chooses_bounds_,
              .is_breadth_first = strategy.priority == Strategy::Priority::oldest} {}

std::int64_t Steering::load_until_review(const Tally& tally) const {
  return std::max(probation_ - tally.load(), 1 + tally.load() / tuning::reviews_for_doubling);
}

void Steering::review(const Tally& tally) {
  const bool is_young = tally.visits() < probation_;
  if (chooses_bounds_) {
    has_exploded_ |= tally.visits() > tuning::exploding_zones * tally.states ||
                     tally.crowding > tuning::exploding_crowd * tally.visits();
    if (course_.keeps_bounds ? !has_exploded_ && covers_do_not_pay(tally)
                             : has_exploded_ || bounds_promise_covers(tally)) {
      (course_.keeps_bounds ? at_stop_ : at_start_) = tally;
      course_.keeps_bounds = !course_.keeps_bounds;
    }
    course_.looks_for_siblings = course_.keeps_bounds || tally.visits() < patience();
    course_.awaits_sibling = is_young && !course_.keeps_bounds;
  }
  if (chooses_order_) course_.is_breadth_first = !is_young && prefers_breadth_first(tally);
}

/// Where there are many siblings, the covers may come in a later part of the graph.
bool Steering::covers_do_not_pay(const Tally& tally) const {
  const std::int64_t visits = tally.visits() - at_start_.visits();
  const std::int64_t undone = tally.undone_covers - at_start_.undone_covers;
  if (visits >= probation_ &&
      undone > tuning::undone_for_lasting_cover * tally.covers + visits / tuning::nodes_for_cover)
    return true;
  const bool has_many_siblings = (tally.siblings - at_start_.siblings) * tuning::nodes_for_sibling > visits;
  return visits >= (has_many_siblings ? patience() : probation_) && tally.covers * tuning::nodes_for_cover < visits;
}

/// Starting expands every node again, so it takes more and more evidence as the search grows.
bool Steering::bounds_promise_covers(const Tally& tally) const {
  if (tally.visits() < probation_) return tally.siblings > 0;
  const auto has_many_siblings = [](const Tally& at) { return at.siblings * tuning::nodes_for_sibling > at.visits(); };
  return tally.visits() < patience() && tally.visits() >= tuning::growth_between_trials * at_stop_.visits() &&
         has_many_siblings(tally) && !has_many_siblings(at_stop_);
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
