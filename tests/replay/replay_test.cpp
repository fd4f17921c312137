// The replayer accepts real runs and names the fault of each tampered one. The traces are written out here, so these
// tests do not depend on the search.
#include "replay/replay.hpp"

#include <gtest/gtest.h>

#include "frontend/load.hpp"

namespace lazyta::replay {
namespace {

using Edges = std::vector<Trace::Edge>;
using enum Trace::Ending;

/// A state of a network with the one clock x. Times are in tenths.
Trace::State at(std::vector<std::uint32_t> locations, std::int64_t x, std::int64_t delay, Edges edges = {},
                std::vector<std::int32_t> variables = {}) {
  return {std::move(locations), std::move(variables), {x}, delay, {x + delay}, std::move(edges)};
}

std::string fault(const std::string& model, const std::string& query, std::vector<Trace::State> states,
                  Trace::Ending ending = goal, std::size_t loop_start = 0) {
  const Trace trace{.ticks_per_unit = 10, .states = std::move(states), .ending = ending, .loop_start = loop_start};
  return fault_of(frontend::parse("clock x;" + model, {query}), 0, trace);
}

const std::string window = R"(
  process P() { state a { x < 3 }, b { x <= 2 }; init a; trans a -> b { guard x > 1; }; }
  system P;)";

TEST(Replay, RespectsStrictBounds) {
  const auto after = [](int delay) {
    return fault(window, "E<> P.b", {at({0}, 0, delay, {{0, 0}}), at({1}, delay, 0)});
  };
  EXPECT_EQ(after(11), "");
  EXPECT_EQ(after(20), "");
  EXPECT_EQ(after(-1), "state 0: the delay is negative");
  EXPECT_EQ(after(10), "state 0: an edge is not enabled");
  EXPECT_EQ(after(21), "state 0: an update is invalid or breaks an invariant");
  EXPECT_EQ(after(30), "state 0: the delay breaks an invariant");
}

TEST(Replay, NeedsTheGoalAfterTheLastDelay) {
  EXPECT_EQ(fault(window, "A[] x <= 2", {at({0}, 0, 21)}), "");
  EXPECT_EQ(fault(window, "A[] x <= 2", {at({0}, 0, 20)}), "state 0: the last state is no goal");
  EXPECT_EQ(fault(window, "E<> deadlock", {at({0}, 0, 21)}), "");
  EXPECT_EQ(fault(window, "E<> deadlock", {at({0}, 0, 0)}), "state 0: the last state is no goal");
}

TEST(Replay, NeedsEveryStateAsStated) {
  const std::string model = R"(int v;
    process P() { state a, b; init a; trans a -> b { select s : int[1,2]; assign v = s, x = 1; }; }
    system P;)";
  const auto ending_in = [&](const Trace::State& last, int select = 2) {
    return fault(model, "E<> true", {at({0}, 0, 0, {{0, 0, {select}}}, {0}), last});
  };
  Trace::State right = at({1}, 10, 0, {}, {2});
  EXPECT_EQ(ending_in(right), "");
  EXPECT_EQ(ending_in(right, 1), "state 1: a variable is not as stated");
  EXPECT_EQ(ending_in(right, 3), "state 0: an edge is not enabled");
  EXPECT_EQ(ending_in(at({0}, 10, 0, {}, {2})), "state 1: a location is not as stated");
  EXPECT_EQ(ending_in(at({1}, 0, 0, {}, {2})), "state 1: a clock is not as stated");
  right.zone = {{1, 0, 1, true}};
  EXPECT_EQ(ending_in(right), "state 1: the clocks are outside the zone");
}

std::string trio(const std::string& channel, const std::string& system = "S, R, Q") {
  return channel + R"( chan c;
    process S() { state a, b; init a; trans a -> b { sync c!; }; }
    process R() { state a, b; init a; trans a -> b { sync c?; }, a -> a { }; }
    process Q() { state a, b; init a; trans a -> b { sync c?; }; }
    system )" +
         system + ";";
}

std::string first_action(const std::string& model, const Edges& edges, std::vector<std::uint32_t> target,
                         int delay = 0) {
  return fault(model, "E<> true", {at({0, 0, 0}, 0, delay, edges), at(std::move(target), delay, 0)});
}

TEST(Replay, NeedsOnePartnerInAHandshake) {
  EXPECT_EQ(first_action(trio(""), {{0, 0}, {2, 0}}, {1, 0, 1}), "");
  EXPECT_EQ(first_action(trio(""), {{0, 0}}, {1, 0, 0}), "state 0: a handshake needs one receiver");
  EXPECT_EQ(first_action(trio(""), {{2, 0}}, {0, 0, 1}), "state 0: the action has no sender");
  EXPECT_EQ(first_action(trio(""), {{0, 0}, {1, 1}}, {1, 0, 0}), "state 0: an edge does not receive what is sent");
}

TEST(Replay, NeedsEveryReadyReceiverInABroadcast) {
  EXPECT_EQ(first_action(trio("broadcast"), {{0, 0}, {1, 0}, {2, 0}}, {1, 1, 1}), "");
  EXPECT_EQ(first_action(trio("broadcast"), {{0, 0}, {1, 0}}, {1, 1, 0}),
            "state 0: the receivers are not all the ready processes in order");
}

TEST(Replay, RefusesADelayWhileAnUrgentChannelIsReady) {
  EXPECT_EQ(first_action(trio(""), {{1, 1}}, {0, 0, 0}, 1), "");
  EXPECT_EQ(first_action(trio("urgent"), {{1, 1}}, {0, 0, 0}, 1), "state 0: time passes in an urgent state");
}

TEST(Replay, RefusesAnActionThatAHigherOneBlocks) {
  EXPECT_EQ(first_action(trio("", "S, R < Q"), {{0, 0}, {2, 0}}, {1, 0, 1}), "");
  EXPECT_EQ(first_action(trio("", "S, R < Q"), {{0, 0}, {1, 0}}, {1, 1, 0}),
            "state 0: an action of higher priority is possible");
}

TEST(Replay, LetsOnlyACommittedProcessMove) {
  const std::string model = R"(
    process P() { state a; commit a; init a; trans a -> a { }; }
    process Q() { state a; init a; trans a -> a { }; }
    system P, Q;)";
  EXPECT_EQ(fault(model, "E<> true", {at({0, 0}, 0, 0, {{0, 0}}), at({0, 0}, 0, 0)}), "");
  EXPECT_EQ(fault(model, "E<> true", {at({0, 0}, 0, 0, {{1, 0}}), at({0, 0}, 0, 0)}),
            "state 0: a committed process must move first");
  EXPECT_EQ(fault(model, "E<> true", {at({0, 0}, 0, 1)}), "state 0: time passes in an urgent state");
}

const std::string pendulum = R"(
  process P() { state a, b { x <= 5 }; init a; trans a -> b { assign x = 0; }, b -> a { guard x <= 4; }; }
  system P;)";

TEST(Replay, NeedsALivenessFormulaThroughoutEveryDelay) {
  const std::vector swing{at({0}, 0, 30, {{0, 0}}), at({1}, 0, 0, {{0, 1}}), at({0}, 0, 0)};
  const std::string leaves = "state 0: the run leaves the states that it must stay in";
  EXPECT_EQ(fault(pendulum, "E[] x <= 1 || x > 1", swing, loop), "");
  EXPECT_EQ(fault(pendulum, "E[] x < 1 || x > 1", swing, loop), leaves);
  EXPECT_EQ(fault(pendulum, "A<> x > 1 && x < 2", swing, loop), leaves);
  EXPECT_EQ(fault(pendulum, "E[] P.a", {at({0}, 0, 0)}, endless_delay), "");
  EXPECT_EQ(fault(pendulum, "E[] x < 900", {at({0}, 0, 0)}, endless_delay), leaves);
  EXPECT_EQ(fault(pendulum, "E[] true", swing, loop, 1), "state 2: the loop does not close");
  EXPECT_EQ(fault(pendulum, "P.a --> P.b", swing, loop), "state 1: the consequence holds in the loop");
}

TEST(Replay, NeedsAMaximalPathToEndAsStated) {
  const auto stay = [](int delay) { return std::vector{at({0}, 0, 0, {{0, 0}}), at({1}, 0, delay)}; };
  EXPECT_EQ(fault(pendulum, "P.b --> P.a", stay(41), deadlock), "");
  EXPECT_EQ(fault(pendulum, "P.b --> P.a", stay(40), deadlock), "state 1: the last state is no deadlock");
  EXPECT_EQ(fault(pendulum, "P.b --> P.a", stay(41), endless_delay), "state 1: time cannot pass for ever");
  EXPECT_EQ(fault(pendulum, "P.b --> P.a", stay(41), goal), "state 1: the ending does not suit the query");
  EXPECT_EQ(fault(pendulum, "P.b --> x == 5", stay(41), deadlock),
            "state 1: no premise is left without its consequence");
}

TEST(Replay, NeedsAnInvalidEvaluationToBeReachedInTime) {
  const std::string model = R"(int[0,1] v;
    process P() { state a; init a; trans a -> a { guard x > 1; assign v = v + 2; }; }
    system P;)";
  EXPECT_EQ(fault(model, "A[] true", {at({0}, 0, 11, {}, {0})}, invalid_evaluation), "");
  EXPECT_EQ(fault(model, "A[] true", {at({0}, 0, 10, {}, {0})}, invalid_evaluation),
            "state 0: no evaluation is invalid");
}

TEST(Replay, DoesNotTakeAnInvalidGuardForADeadlock) {
  const std::string model = R"(int[0,1] v; chan c;
    process P() { state a, b; init a; trans a -> b { guard x <= 1 && 1 / v > 0; }; }
    process Q() { state a; init a; trans a -> a { guard 1 / v > 0; sync c?; }; }
    system P, Q;)";
  EXPECT_EQ(fault(model, "E<> deadlock", {at({0, 0}, 0, 10, {}, {0})}), "state 0: the last state is no goal");
  EXPECT_EQ(fault(model, "E<> deadlock", {at({0, 0}, 0, 11, {}, {0})}), "");
}

TEST(Replay, LetsAMetaOverflowOnlyIfItSteersNothing) {
  const std::string model = R"(meta int[0,1] n;
    process P() { state a; init a; trans a -> a { assign n++; }; }
    system P;)";
  const auto showing = [](int second) {
    return std::vector{at({0}, 0, 0, {{0, 0}}, {0}), at({0}, 0, 0, {{0, 0}}, {second}), at({0}, 0, 0, {}, {1})};
  };
  EXPECT_EQ(fault(model, "E<> true", showing(1)), "");
  EXPECT_EQ(fault(model, "E<> true", showing(0)), "state 1: a variable is not as stated");
  EXPECT_EQ(fault(model, "E<> n > 0", showing(1)), "state 1: an update is invalid or breaks an invariant");
}

TEST(Replay, StartsEachClockAtItsFirstValue) {
  frontend::Network network = frontend::parse("clock x;" + window, {"E<> true"});
  network.clocks[0].start = 2;
  const auto starting_at = [&](int x) {
    return fault_of(network, 0, {.ticks_per_unit = 10, .states = {at({0}, x, 0)}});
  };
  EXPECT_EQ(starting_at(20), "");
  EXPECT_EQ(starting_at(0), "state 0: a clock is not as stated");
}

}  // namespace
}  // namespace lazyta::replay
