// The oracle on networks whose answers are known, and the generator's balance.
#include "oracle/oracle.hpp"

#include <gtest/gtest.h>

#include <limits>
#include <map>

#include "oracle/grid_judge.hpp"
#include "oracle/judge.hpp"
#include "oracle/random_network.hpp"

namespace lazyta::oracle {
namespace {

Condition only(int clock, Relation relation, int bound) { return {{}, {{{clock}, relation, {bound}}}}; }
Formula in_location(int location) { return {.kind = Formula::Kind::location, .location = location}; }
Answer answer_of(const Network& network, const Query& query) { return Oracle(network, {query}).answer(query); }

/// l0 resets x0 every 2 units, at most `rounds` times, and may move to the urgent l1 at the start of a round.
Network metronome(std::optional<int> rounds) {
  Edge tick{.guard = only(0, Relation::equal, 2), .updates = {assign_clock({0})}};
  if (rounds) {
    tick.guard.tests.push_back(test(value_of(0), Relation::less, {*rounds}));
    tick.updates.push_back(assign(value_of(0), {1, 0}));
  }
  const Process process{{{only(0, Relation::less_equal, 2)}, {.urgent = true}},
                        {tick, {.target = 1, .guard = only(0, Relation::equal, 0)}}};
  return {.clocks = 2, .variables = {{rounds.value_or(0)}}, .processes = {process}};
}

TEST(Oracle, FindsValuesFarAboveEveryConstant) {
  EXPECT_EQ(answer_of(metronome(20), {Query::Kind::sup, {}, {}, true, 1}).value, "<=42");
  EXPECT_EQ(answer_of(metronome(2), {Query::Kind::bounds, in_location(1), {}, true, 1}).value, "[0,0],[2,2],[4,4]");
  EXPECT_EQ(answer_of(metronome(2), {Query::Kind::bounds, {}, {}, false, 0}).value, "[0,2]");
}

TEST(Oracle, TellsAnUnboundedIntervalFromEndlesslyMany) {
  EXPECT_EQ(answer_of(metronome({}), {Query::Kind::bounds, {}, {}, true, 1}).value, "[0,inf)");
  EXPECT_EQ(answer_of(metronome({}), {Query::Kind::sup, in_location(1), {}, true, 1}).value, "unbounded");
  EXPECT_EQ(answer_of(metronome({}), {Query::Kind::bounds, in_location(1), {}, true, 1}).value, endless_intervals);
}

TEST(Oracle, FindsTheFewestStepsAndTheLeastTime) {
  const Query query{Query::Kind::possibly,
                    {.kind = Formula::Kind::comparison, .comparison = {{1}, Relation::greater, {4}}}};
  const Oracle oracle(metronome({}), {query});
  EXPECT_EQ(oracle.fewest_steps(query), 2);
  EXPECT_EQ(oracle.least_time(query), 9);
}

TEST(Oracle, DoesNotCountShrinkingDelaysAsAPath) {
  Network network{.clocks = 1, .processes = {{{{only(0, Relation::less, 2)}, {}}, {{.target = 1}}}}};
  EXPECT_TRUE(answer_of(network, {Query::Kind::eventually, in_location(1)}).satisfied);
  network.processes[0].edges[0].guard = only(0, Relation::less_equal, 1);
  EXPECT_FALSE(answer_of(network, {Query::Kind::eventually, in_location(1)}).satisfied);
}

TEST(Oracle, RefusesALoopThatRunsOutOfTime) {
  Network network = metronome({});
  const Query query{Query::Kind::potentially_always};
  EXPECT_TRUE(Oracle(network, {query}).has_lasso(query, {{}, {}}, 0));
  network.processes[0].edges[0].guard.comparisons.push_back({{1}, Relation::less, {5}});
  EXPECT_FALSE(Oracle(network, {query}).has_lasso(query, {{}, {}}, 0));
}

TEST(Oracle, StartsClocksAtTheirValuesAndAddsOffsets) {
  Network network = metronome(2);
  network.starts = {0, 3};
  EXPECT_EQ(answer_of(network, {Query::Kind::bounds, {}, {}, true, 1}).value, "[3,9]");
  EXPECT_EQ(answer_of(network, {Query::Kind::sup, {}, {}, true, 1, {1, 0}}).value, "<=12");
  EXPECT_EQ(answer_of(network, {Query::Kind::inf, {}, {}, true, 0, {-2}}).value, ">=-2");
}

TEST(Oracle, LearnsTheLargestBoundFromTheValuesOfACounter) {
  Network network = metronome(5);
  network.variables[0].max = 32767;
  network.processes[0].edges[1].guard.comparisons.push_back({{1}, Relation::equal, {5, 0}});
  EXPECT_EQ(answer_of(network, {Query::Kind::bounds, in_location(1), {}, false, 0}).value, "[5,5]");
}

TEST(Oracle, WrapsArithmeticAndKnowsWhatIsInvalid) {
  constexpr int least = std::numeric_limits<int>::min();
  const auto result = [](Operator op, int left, int right) -> std::optional<int> {
    const Network network;
    Evaluation evaluation(network, {});
    const int value = evaluation.value(term(op, {{left}, {right}}));
    return evaluation.invalid ? std::nullopt : std::optional(value);
  };
  EXPECT_EQ(result(Operator::add, std::numeric_limits<int>::max(), 1), least);
  EXPECT_EQ(result(Operator::multiply, 65536, 65537), 65536);
  EXPECT_EQ(result(Operator::shift_left, 3, 31), least);
  EXPECT_EQ(result(Operator::divide, least, -1), least);
  EXPECT_EQ(result(Operator::remainder, 1, 0), std::nullopt);
  EXPECT_EQ(result(Operator::shift_right, 1, -1), std::nullopt);
}

TEST(Oracle, MeetsAnInvalidGuardOnlyWhereItIsEvaluated) {
  Network network = metronome(2);
  Edge& edge = network.processes[0].edges[1];
  edge.guard.late_tests.push_back(term(Operator::divide, {{1}, {-1, 0}}));
  const auto seeking = [&](int value) {
    return answer_of(network, {Query::Kind::possibly,
                               {.kind = Formula::Kind::test, .test = test(value_of(0), Relation::equal, {value})}});
  };
  EXPECT_TRUE(seeking(1).goal_first);
  EXPECT_FALSE(seeking(2).goal_first);
  EXPECT_TRUE(seeking(3).must_fail);
  edge.guard.comparisons[0].bound = {3};
  EXPECT_FALSE(seeking(3).may_fail);
}

TEST(Oracle, KeepsTheFaultsThatOnlyMetasLeadTo) {
  const auto fails = [](const std::vector<Statement>& updates) {
    Network network = metronome({});
    network.variables = {{.max = 3, .meta = true}, {.max = 3, .meta = true}};
    for (const Statement& update : updates) network.processes[0].edges[0].updates.push_back(update);
    return answer_of(network, {}).must_fail;
  };
  EXPECT_TRUE(fails({assign(value_of(0), {3}), assign(value_of(1), {1, 0})}));
  EXPECT_FALSE(fails({assign(value_of(1), {1, 0}), assign(value_of(0), {3})}));
  EXPECT_TRUE(fails({assign(value_of(1), term(Operator::divide, {{1}, value_of(0)}))}));
}

TEST(Oracle, LeavesAMetaOutOfTheStateUnlessItSteers) {
  Network network = metronome({});
  network.variables = {{.max = 3, .meta = true}};
  network.processes[0].edges[0].updates.push_back(assign(value_of(0), {1, 0}));
  EXPECT_FALSE(answer_of(network, {}).may_fail);
  network.processes[0].edges[1].guard.tests.push_back(value_of(0));
  EXPECT_TRUE(answer_of(network, {}).must_fail);
}

TEST(GridJudge, RefusesWhatARunDeniesAndWhatNoRunBearsOut) {
  // x1 runs for 2 units and then stands still.
  const Process process{{{only(0, Relation::less_equal, 2)}, {.rates = {{1, {0}}}}},
                        {{.target = 1, .guard = only(0, Relation::equal, 2)}}};
  const Network network{.clocks = 2, .processes = {process}};
  const auto accepts = [&](const Query& query, const Result& result) {
    return grid_fault(result, to_model(network, {query}, {}), 0, network, query).empty();
  };
  for (const std::string value : {"<=1", "<2", "<=2", "<3", "unbounded"}) {
    EXPECT_EQ(accepts({Query::Kind::sup, {}, {}, true, 1}, {Verdict::satisfied, {value}}), value == "<=2") << value;
  }
  EXPECT_TRUE(accepts({Query::Kind::bounds, {}, {}, true, 0}, {Verdict::satisfied, {"[0,inf)"}}));
  EXPECT_FALSE(accepts({Query::Kind::bounds, {}, {}, true, 0}, {Verdict::satisfied, {"[0,1),(1,inf)"}}));
  const Query apart{Query::Kind::possibly,
                    {.kind = Formula::Kind::comparison, .comparison = {{0}, Relation::greater, {3}, Term{1}}}};
  EXPECT_FALSE(accepts(apart, {Verdict::not_satisfied}));
  EXPECT_FALSE(accepts(apart, {Verdict::satisfied})) << "A witness needs its trace";
  EXPECT_TRUE(accepts({Query::Kind::eventually, in_location(1)}, {Verdict::satisfied}));
  EXPECT_FALSE(accepts({Query::Kind::potentially_always}, {Verdict::not_satisfied}));
}

TEST(Judge, RefusesWrongAndUndecidedResults) {
  const Query sup{Query::Kind::sup, {}, {}, true};
  EXPECT_EQ(verdict_fault({Verdict::satisfied, {"<200"}}, {.value = "<2"}, sup, 100), "");
  EXPECT_NE(verdict_fault({Verdict::satisfied, {"<=2"}}, {.value = "<2"}, sup), "");
  for (const Verdict verdict : {Verdict::not_satisfied, Verdict::maybe, Verdict::error, Verdict::limit}) {
    EXPECT_NE(verdict_fault({verdict}, {.satisfied = true}, {}), "");
  }
  EXPECT_NE(verdict_fault({Verdict::satisfied}, {.may_fail = true, .must_fail = true}, {}), "");
}

TEST(RandomQueries, OfEveryKindOftenHoldAndOftenFail) {
  std::map<std::pair<Query::Kind, bool>, int> counts;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Network network = random_network(seed, Family::funnel);
    for (const Topic topic : {Topic::reachability, Topic::liveness}) {
      const std::vector<Query> queries = random_queries(seed, network, topic);
      const Oracle oracle(network, queries, 1000000);
      for (const Query& query : queries) ++counts[{query.kind, oracle.answer(query).satisfied}];
    }
  }
  EXPECT_EQ(counts.size(), 10U);
  for (const auto& [outcome, count] : counts) EXPECT_GE(count, 4) << static_cast<int>(outcome.first);
}

}  // namespace
}  // namespace lazyta::oracle
