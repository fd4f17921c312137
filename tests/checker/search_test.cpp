// The search from inside: its next-state interface, its step cache, and the life of a cover.
#include <gtest/gtest.h>

#include <random>
#include <set>

#include "checker/searched.hpp"

namespace lazyta::checker {
namespace {

/// Lets only the first process move.
class FirstProcessOnly final : public semantics::Reduction {
 public:
  using Reduction::Reduction;

  std::span<const Step> steps(semantics::Filter& filter, std::size_t enough) override {
    const std::span<const Step> all = Reduction::steps(filter, enough);
    return {all.begin(), std::ranges::find_if(all, [](const Step& step) { return step.edges[0].process != 0; })};
  }
};

TEST(NextState, TheSearchSeesOnlyWhatAWrapperLetsThrough) {
  Searched model("process P(const int[1,3] i) { state A, B, C; init A; trans A -> B { }, B -> C { }; } system P;");
  const auto discrete_states = [&] {
    EXPECT_FALSE(Search(model.space, {.threads = 2}, model.budget).run({}));
    return model.budget.counts().discrete;
  };
  EXPECT_EQ(discrete_states(), 27U);
  model.space.reductions.emplace_back([](std::unique_ptr<semantics::NextState> inner, semantics::State&) {
    return std::make_unique<FirstProcessOnly>(std::move(inner));
  });
  EXPECT_EQ(discrete_states(), 3U);
}

TEST(StepCache, ACachedStepHasTheEdgesAndTheTargetOfAFreshOne) {
  Searched model(R"(clock x, y; chan c;
    process P() { state A, B, C; init A; trans A -> C { guard x > 2 && y < 1; }, A -> B { sync c!; assign x = 0; }; }
    process Q() { state A, B; init A; trans A -> B { guard y > 1; sync c?; }; }
    system P, Q;)");
  Store store(model.space, Store::Zones::profiles, model.budget);
  ZoneGraph zone_graph(store);
  const SymbolicId start = zone_graph.keep(zone_graph.initial());
  std::vector<Word> target;
  for (int expansion = 1; expansion <= 3; ++expansion) {
    zone_graph.enter(start, {.cached = true});
    ASSERT_EQ(zone_graph.transitions().size(), 1U);
    const Transition step = zone_graph.transitions()[0];  // A copy serves as well.
    EXPECT_EQ(step.cached != nullptr, expansion > 1);
    ASSERT_EQ(step.edges.size(), 2U);
    EXPECT_EQ(std::pair(step.edges[0].edge, step.edges[1].process), std::pair(1U, 1U));
    EXPECT_EQ(zone_graph.refusals().size(), 1U);
    if (expansion == 1) {
      target.assign(step.target.begin(), step.target.end());
      continue;
    }
    const Successor next = zone_graph.successor(step);
    EXPECT_TRUE(std::ranges::equal(zone_graph.words_of(next.state), target));
    EXPECT_EQ(next.fresh, expansion == 2);
  }
}

TEST(Heap, GivesItsEntriesInOrder) {
  Heap<std::size_t> heap;
  std::multiset<std::size_t> expected;
  std::mt19937 dice(1);
  for (int round = 0; round < 20'000; ++round) {
    if (expected.empty() || dice() % 10 < (round % 4000 < 2000 ? 7U : 3U)) {
      heap.push(*expected.insert(dice() % 500), std::greater());
    } else {
      ASSERT_EQ(heap.front(), expected.extract(expected.begin()).value());
      heap.pop(std::greater());
    }
    ASSERT_EQ(heap.size(), expected.size());
  }
}

// The example of docs/algorithm.md.
TEST(Covers, OneThatIsUndoneIsExpandedOnlyAfterTheStepThatUndoesIt) {
  Searched model(R"(clock x, y;
    process P() { state start, wait, test, left, right; init start;
      trans start -> wait { assign x = 0; }, start -> wait { assign y = 0; }, wait -> test { },
            test -> left { guard x >= 2 && y <= 1; }, test -> right { guard y >= 2 && x <= 1; }; }
    system P;)");
  const auto order_of_expansion = [&](Engine engine) {
    std::vector<NodeId> seen;
    std::string order;
    const auto record = [&](ZoneGraph& zone_graph, std::uint32_t, Finding& here) {
      if (std::ranges::count(seen, here.node) == 0) order += "swtlr"[zone_graph.state.location_index(0)];
      seen.push_back(here.node);
      return Goal::Then::expand;
    };
    EXPECT_FALSE(Search(model.space, {.engine = engine}, model.budget).run({.in_node = record}));
    return order;
  };
  EXPECT_EQ(order_of_expansion(Engine::lazy), "swtrwtl");
  EXPECT_EQ(order_of_expansion(Engine::static_bounds).substr(0, 3), "sww");
}

}  // namespace
}  // namespace lazyta::checker
