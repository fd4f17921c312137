#include "certifier/zone.hpp"

#include <algorithm>

namespace lazyta::certifier {

Zone::Zone(const Zone& zone, std::size_t more_clocks)
    : rows_(zone.rows_ + more_clocks), entries_(rows_ * rows_, unbounded) {
  for (std::size_t left = 0; left < zone.rows_; ++left) {
    for (std::size_t right = 0; right < rows_; ++right) entry(left, right) = zone(left, right < zone.rows_ ? right : 0);
  }
  for (std::size_t row = zone.rows_; row < rows_; ++row) entry(row, row) = at_most(0);
}

// A new shortest path uses the new edge once. Neither the column of `c.left` nor the row of `c.right` can change,
// since no cycle is negative, so the matrix is updated in place.
bool Zone::constrain(const Constraint& c) {
  if (implies(c)) return true;
  if (excludes(c)) return false;
  for (std::size_t from = 0; from < rows_; ++from) {
    const Bound over_edge = sum(entry(from, c.left), c.bound);
    if (over_edge >= entry(from, c.right)) continue;
    for (std::size_t to = 0; to < rows_; ++to) {
      entry(from, to) = std::min(entry(from, to), sum(over_edge, entry(c.right, to)));
    }
  }
  return true;
}

bool Zone::constrain(const Constraints& all) {
  return std::ranges::all_of(all, [this](const Constraint& c) { return constrain(c); });
}

void Zone::add_past() {
  for (std::size_t row = 1; row < rows_; ++row) {
    entry(0, row) = at_most(0);
    for (std::size_t other = 1; other < rows_; ++other) entry(0, row) = std::min(entry(0, row), entry(other, row));
  }
}

Constraints Zone::constraints() const {
  Constraints all;
  for (std::size_t index = 0; index < entries_.size(); ++index) {
    if (entries_[index] != unbounded) all.push_back({index / rows_, index % rows_, entries_[index]});
  }
  return all;
}

void Zone::delay() {
  for (std::size_t row = 1; row < rows_; ++row) entry(row, 0) = unbounded;
}

}  // namespace lazyta::certifier
