// Two choices that no analysis can make in advance, so a search reviews them as it grows: whether to keep lazy bounds,
// and the order. Neither changes an answer. Only counts decide, so with one thread a run is repeatable.
//
// Bounds take about half of a search's time and memory, and pay only through covers. A cover needs a *sibling*, an
// expanded node of the same discrete state, and many models have few. So a search starts without bounds, tries them at
// the first sibling, and drops them again if, after a *probation*, covers are rare or do not last. Yet a single cover
// can save any number of zones. So if the zones *explode*, in all states or in a few, the search takes the bounds back
// and keeps them.
//
// The order of the location ranks keeps lazy graphs small. Breadth first is cheaper, and in most other graphs expands
// fewer nodes that a larger zone replaces later. Such an expansion is *wasted*.
#pragma once

#include <cstdint>

#include "checker/reach/strategy.hpp"

namespace lazyta::checker {

/// What a search, or one of its threads, has counted.
struct Tally {
  struct Order {
    std::int64_t visits = 0;
    std::int64_t wasted = 0;
  };

  [[nodiscard]] std::int64_t visits() const { return by_ranks.visits + breadth_first.visits; }
  /// Reviews go by this, so that they also keep up with visits that get slower and slower.
  [[nodiscard]] std::int64_t load() const { return visits() + crowding / tuning::exploding_crowd; }
  Tally& operator+=(const Tally& other);

  Order by_ranks;
  Order breadth_first;
  std::int64_t states = 0;
  std::int64_t siblings = 0;  ///< The waiting nodes that had one when their turn came.
  std::int64_t covers = 0;    ///< Less those that were undone.
  std::int64_t crowding = 0;  ///< The nodes that the visited state had, summed over the visits.
  std::int64_t undone_covers = 0;
};

struct Course {
  bool keeps_bounds = false;        ///< Nodes are expanded with bounds and links.
  bool looks_for_siblings = false;  ///< Always with bounds, and without them while siblings could start them.
  bool awaits_sibling = false;      ///< The next one calls for a review at once.
  bool is_breadth_first = false;
};

class Steering {
 public:
  explicit Steering(const Strategy& strategy);

  [[nodiscard]] const Course& course() const { return course_; }
  /// By how much the load may grow before the next review.
  [[nodiscard]] std::int64_t load_until_review(const Tally& tally) const;
  void review(const Tally& tally);

 private:
  /// How long a search may have many siblings and few covers, or start its bounds for the sake of siblings.
  [[nodiscard]] std::int64_t patience() const { return tuning::probations_of_patience * probation_; }
  [[nodiscard]] bool bounds_promise_covers(const Tally& tally) const;
  [[nodiscard]] bool covers_do_not_pay(const Tally& tally) const;
  [[nodiscard]] bool prefers_breadth_first(const Tally& tally) const;

  std::int64_t probation_;
  bool chooses_bounds_;
  bool chooses_order_;
  bool has_exploded_ = false;
  Course course_;
  Tally at_start_;  ///< Of the bounds, the last time.
  Tally at_stop_;
};

}  // namespace lazyta::checker
