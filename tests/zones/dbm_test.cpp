// Exact zones against the valuations that they stand for.
#include "zones/random_zones.hpp"

namespace lazyta::zones {
namespace {

constexpr std::int64_t quarters = 4;
using Point = std::array<std::int64_t, 3>;  // In quarters; the first is clock 0.

bool satisfies(const Point& point, const Constraint& constraint) {
  const std::int64_t difference = point[constraint.left] - point[constraint.right];
  const std::int64_t limit = quarters * constant_of(constraint.bound);
  return is_strict(constraint.bound) ? difference < limit : difference <= limit;
}

bool contains(const Dbm& zone, const Point& point) {
  return !zone.empty() && std::ranges::all_of(zone.constraints(), [&](const Constraint& constraint) {
    return satisfies(point, constraint);
  });
}

Point random_point(Dice& dice) { return {0, 2 * dice.between(0, 10), 2 * dice.between(0, 10)}; }

bool same(const Dbm& first, const Dbm& second) { return first.includes(second) && second.includes(first); }

TEST(Dbm, ConstrainKeepsExactlyThePointsThatSatisfyIt) {
  for_all_seeds([](Dice& dice) {
    const Dbm zone = dice.zone(3, 3);
    const auto left = static_cast<ClockId>(dice.between(0, 2));
    const Constraint constraint{left, (left + dice.between(1, 2)) % 3, dice.between(-7, 7)};
    Dbm cut = zone;
    const bool anything_left = cut.constrain(constraint);
    RC_ASSERT(anything_left != cut.empty());
    for (int sample = 0; sample < 20; ++sample) {
      const Point point = random_point(dice);
      RC_ASSERT(contains(cut, point) == (contains(zone, point) && satisfies(point, constraint)));
      RC_ASSERT(satisfies(point, constraint) != satisfies(point, constraint.negated()));
    }
  });
}

TEST(Dbm, DelayAndPastFollowTheDiagonal) {
  for_all_seeds([](Dice& dice) {
    Dbm zone = dice.zone(3, 3);
    if (!zone.constrain(dice.atom(1, true, 4))) return;
    Dbm future = zone;
    future.delay();
    Dbm past = zone;
    past.add_past();
    const Point point = random_point(dice);
    bool comes_from = false;
    bool leads_to = false;
    for (std::int64_t delay = 0; delay <= 8 * quarters; ++delay) {
      comes_from |= contains(zone, {0, point[1] - delay, point[2] - delay});
      leads_to |= contains(zone, {0, point[1] + delay, point[2] + delay});
    }
    RC_ASSERT(contains(future, point) == comes_from);
    RC_ASSERT(contains(past, point) == leads_to);
  });
}

TEST(Dbm, AssignAndForgetChangeOneClockOnly) {
  for_all_seeds([](Dice& dice) {
    const Dbm zone = dice.zone(3, 3);
    const std::int64_t value = dice.between(0, 3);
    Dbm assigned = zone;
    assigned.assign(1, value);
    Dbm forgotten = zone;
    forgotten.forget(1);
    const Point point = random_point(dice);
    bool other_fits = false;
    for (std::int64_t old = 0; old <= 30 * quarters; ++old) other_fits |= contains(zone, {0, old, point[2]});
    RC_ASSERT(contains(forgotten, point) == other_fits);
    RC_ASSERT(contains(assigned, {0, value * quarters, point[2]}) == other_fits);
    RC_ASSERT(point[1] == value * quarters || !contains(assigned, point));
  });
}

TEST(Dbm, AZoneIncludesItsPartButNotTheOtherWayRound) {
  const Dbm whole = Dbm::of(2, Conjunction{{1, 0, at_most(3)}});
  const Dbm part = Dbm::of(2, Conjunction{{1, 0, below(3)}});
  EXPECT_TRUE(whole.includes(part));
  EXPECT_FALSE(part.includes(whole));
}

TEST(Dbm, EveryOperationLeavesItCanonical) {
  for_all_seeds([](Dice& dice) {
    Dbm zone = dice.zone(5, 6);
    const ClockId clock = dice.between(1, 4);
    switch (dice.between(0, 4)) {
      case 0: zone.forget(clock); break;
      case 1: zone.delay({&clock, 1}); break;
      case 2: zone.assign(clock, dice.between(0, 6)); break;
      case 3:
        if (!zone.constrain(Constraint{clock, (clock + dice.between(1, 4)) % 5, dice.between(-13, 13)})) return;
        break;
      default: zone.add_past();
    }
    RC_ASSERT(same(zone, Dbm::of(5, zone.constraints())));
  });
}

TEST(Dbm, ContradictoryConstraintsGiveAnEmptyZone) {
  EXPECT_TRUE(Dbm::of(3, Conjunction{{1, 2, below(0)}, {2, 1, at_most(0)}}).empty());
  EXPECT_FALSE(Dbm::of(3, Conjunction{{1, 2, at_most(0)}, {2, 1, at_most(0)}}).empty());
}

}  // namespace
}  // namespace lazyta::zones
