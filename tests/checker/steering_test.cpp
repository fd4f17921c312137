// What a search decides about its bounds and its order, from its counts alone.
#include "checker/reach/steering.hpp"

#include <gtest/gtest.h>

namespace lazyta::checker {
namespace {

struct Steered : testing::Test {
  const Course& after(const Tally& tally) {
    steering.review(tally);
    return steering.course();
  }
  void SetUp() override {
    ASSERT_TRUE(steering.course().awaits_sibling);
    ASSERT_TRUE(after({.by_ranks = {10}, .states = 10, .siblings = 1}).keeps_bounds);
  }

  Steering steering{Strategy{.probation = 1000}};
};

TEST_F(Steered, BoundsThatCoverStayAndKeepTheOrderOfRanks) {
  const Course& course = after({.by_ranks = {50'000, 5000}, .states = 9000, .siblings = 30'000, .covers = 8000});
  EXPECT_TRUE(course.keeps_bounds);
  EXPECT_FALSE(course.is_breadth_first);
}

TEST_F(Steered, BoundsWithFewSiblingsEndAfterTheProbation) {
  EXPECT_TRUE(after({.by_ranks = {900}, .states = 890, .siblings = 10}).keeps_bounds);
  const Course& course = after({.by_ranks = {1100}, .states = 1080, .siblings = 20, .covers = 20});
  EXPECT_FALSE(course.keeps_bounds);
  EXPECT_FALSE(course.awaits_sibling);
  EXPECT_TRUE(course.is_breadth_first);
}

TEST_F(Steered, BoundsWithManySiblingsGetLonger) {
  EXPECT_TRUE(after({.by_ranks = {5000}, .states = 2500, .siblings = 2500}).keeps_bounds);
  EXPECT_FALSE(after({.by_ranks = {11'000}, .states = 5500, .siblings = 5500}).keeps_bounds);
}

TEST_F(Steered, BoundsEndWhereMostCoversAreUndone) {
  EXPECT_TRUE(
      after({.by_ranks = {2000}, .states = 500, .siblings = 1900, .covers = 300, .undone_covers = 300}).keeps_bounds);
  EXPECT_FALSE(
      after({.by_ranks = {3000}, .states = 600, .siblings = 4000, .covers = 400, .undone_covers = 1500}).keeps_bounds);
}

TEST_F(Steered, BoundsStartAgainWhenTheZonesExplode) {
  ASSERT_FALSE(after({.by_ranks = {1100}, .states = 1080, .siblings = 20}).keeps_bounds);
  EXPECT_FALSE(after({.by_ranks = {1100}, .breadth_first = {20'000}, .states = 2000}).keeps_bounds);
  EXPECT_TRUE(after({.by_ranks = {1100}, .breadth_first = {80'000}, .states = 2000}).keeps_bounds);
}

TEST_F(Steered, BoundsStayForGoodOnceOneStateIsCrowded) {
  Tally tally{.by_ranks = {200'000}, .states = 200'000};
  ASSERT_FALSE(after(tally).keeps_bounds);
  const std::int64_t load = tally.load() + steering.load_until_review(tally);
  tally.by_ranks.visits += 12'000;
  tally.crowding = 12'000 * 12'000 / 2;
  EXPECT_GE(tally.load(), load);
  EXPECT_TRUE(after(tally).keeps_bounds);
  tally.states = tally.by_ranks.visits = 9'000'000;
  EXPECT_TRUE(after(tally).keeps_bounds);
}

TEST_F(Steered, AnOrderThatWastesVisitsIsLeftAndTriedAgainMuchLater) {
  ASSERT_TRUE(after({.by_ranks = {1100}, .states = 1080, .siblings = 20}).is_breadth_first);
  EXPECT_FALSE(after({.by_ranks = {1100}, .breadth_first = {500, 300}, .states = 1200}).is_breadth_first);
  EXPECT_FALSE(after({.by_ranks = {20'000}, .breadth_first = {500, 300}, .states = 20'000}).is_breadth_first);
  EXPECT_TRUE(after({.by_ranks = {200'000}, .breadth_first = {500, 300}, .states = 200'000}).is_breadth_first);
}

TEST(Steering, LeavesAloneWhatTheStrategyFixes) {
  const Tally no_covers{.by_ranks = {1'000'000}, .states = 1'000'000};
  std::vector<bool> used;
  Steering recording(Strategy{.priority = Strategy::Priority::newest, .used_constraints = &used});
  recording.review(no_covers);
  EXPECT_TRUE(recording.course().keeps_bounds);
  EXPECT_FALSE(recording.course().is_breadth_first);

  Steering baseline(Strategy{.engine = Engine::static_bounds});
  baseline.review({.by_ranks = {10}, .states = 5, .siblings = 5});
  EXPECT_FALSE(baseline.course().keeps_bounds);
}

}  // namespace
}  // namespace lazyta::checker
