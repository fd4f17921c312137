// Renumbers a zone's clocks, and reduces it to the minimal constraint system of Larsen, Larsson, Pettersson and Yi
// (1997), which is what verifyta's .xtr files hold.
#include "apps/formats/traces/bound_matrix.hpp"

#include <algorithm>

namespace lazyta::apps {

std::vector<std::string> built_in_clocks(Dialect dialect) {
  if (dialect == Dialect::v4) return {"t(0)"};
  return {"#t(0)", "#time"};
}

BoundMatrix::BoundMatrix(const Trace& trace, const Trace::State& state, Dialect dialect)
    : size_(built_in_clocks(dialect).size() + trace.clocks.size()), bounds_(size_ * size_) {
  for (std::size_t clock = 0; clock < size_; ++clock) entry(0, clock) = entry(clock, clock) = Bound{};
  const std::size_t time = trace.clocks.size() + 1;
  const auto number = [&](std::size_t clock) -> std::size_t {
    if (clock == 0 || dialect == Dialect::v4) return clock;
    return clock == time ? 1 : clock + 1;
  };
  for (const Trace::Constraint& bound : state.zone) {
    if (dialect == Dialect::v4 && (bound.left == time || bound.right == time)) continue;
    entry(number(bound.left), number(bound.right)) = Bound{bound.constant, bound.strict};
  }
}

std::optional<BoundMatrix::Bound> BoundMatrix::through(std::size_t left, std::size_t middle, std::size_t right) const {
  const std::optional<Bound>& first = at(left, middle);
  const std::optional<Bound>& second = at(middle, right);
  if (!first || !second) return std::nullopt;
  return Bound{first->constant + second->constant, first->strict || second->strict};
}

void BoundMatrix::minimise() {
  // Clocks at a fixed distance form a class. One cycle ties it together, and its first clock stands for it.
  std::vector<std::optional<Bound>> kept(bounds_.size());
  const auto keep = [&](std::size_t left, std::size_t right) { kept[left * size_ + right] = at(left, right); };
  std::vector<std::size_t> leaders;
  std::vector<bool> follows(size_);
  for (std::size_t leader = 0; leader < size_; ++leader) {
    if (follows[leader]) continue;
    leaders.push_back(leader);
    std::size_t last = leader;
    for (std::size_t clock = leader + 1; clock < size_; ++clock) {
      if (through(leader, clock, leader) != Bound{}) continue;
      follows[clock] = true;
      keep(last, clock);
      last = clock;
    }
    if (last != leader) keep(last, leader);
  }
  // No cycle among the leaders has length zero, so all bounds that a detour matches can go at once.
  for (const std::size_t left : leaders) {
    for (const std::size_t right : leaders) {
      const auto implies = [&](std::size_t middle) {
        return middle != left && middle != right && through(left, middle, right) == at(left, right);
      };
      if (left != right && std::ranges::none_of(leaders, implies)) keep(left, right);
    }
  }
  bounds_ = std::move(kept);
}

}  // namespace lazyta::apps
