// How large the constants are that a model of time must tell apart.
#include "oracle/time.hpp"

#include <cstdlib>

#include "oracle/evaluation.hpp"

namespace lazyta::oracle {

void Time::raise(int& limit, int value) {
  constexpr int largest_constant = 20;
  if (value <= limit) return;
  if (value > largest_constant) throw TooLarge();
  limit = value;
  grown_ = true;
}

void Time::watch(int clock, int least) {
  watched_clock = clock;
  if (clock != none) raise(ceiling_[clock], least);
}

void Time::note_comparison(int clock, int minus, int bound) {
  if (minus == none) return raise(ceiling_[clock], bound);
  grown_ = grown_ || !in_difference[clock] || !in_difference[minus];
  in_difference.set(clock).set(minus);
  raise(difference_ceiling, std::abs(bound));
  cover_assignments();
}

void Time::note_assignment(int value) {
  if (value <= largest_assigned_) return;
  largest_assigned_ = value;
  cover_assignments();
}

/// After x = c, x - y is beyond every constant if y is above its ceiling.
void Time::cover_assignments() {
  for (int x = 0; x < clock_count; ++x) {
    if (in_difference[x]) raise(ceiling_[x], largest_assigned_ + difference_ceiling);
    if (x == watched_clock) raise(ceiling_[x], largest_assigned_);
  }
}

}  // namespace lazyta::oracle
