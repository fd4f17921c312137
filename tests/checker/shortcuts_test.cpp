// Walks and the hull, as the scheduler runs them by default.
#include "models.hpp"
#include "replay/replay.hpp"

namespace lazyta {
namespace {

/// Few discrete states, and a zone for each event until the periods line up again. `boot` has to send on `go`.
std::string periodic(const std::string& boot = "state wait, up; init wait; trans wait -> up { sync go!; };") {
  return "chan feed; broadcast chan go; process Boot() { " + boot + R"( }
    process Task(const int period) {
      clock x; state off, sleep { x <= period }, run { x <= 2 }; init off;
      trans off -> sleep { sync go?; assign x = 0; }, sleep -> run { guard x == period; assign x = 0; },
            run -> sleep { guard x >= 1; sync feed!; };
    }
    process Watchdog() {
      clock w; state off, calm, alarm; init off;
      trans off -> calm { sync go?; assign w = 0; }, calm -> calm { sync feed?; assign w = 0; },
            calm -> alarm { guard w > 13; };
    }
    A = Task(11); B = Task(13); C = Task(17); D = Task(19); E = Task(23);
    system Boot, A, B, C, D, E, Watchdog;)";
}

/// The low task misses its deadline only if the high one preempts it twice, and takes long both times.
constexpr const char* preemptive = R"(bool busy;
    process High() {
      clock t; state idle { t <= 10 }, run { t <= 4 }; init idle;
      trans idle -> run { guard t >= 7; assign t = 0, busy = true; }, run -> idle { guard t >= 2; assign busy = false; };
    }
    process Low() {
      clock work, age; state run { work' == !busy && work <= 11 }, done, late; init run;
      trans run -> done { guard work == 11; }, run -> late { guard age > 18; };
    }
    system High, Low;)";

Result with_replayed_trace(const std::string& text, const std::string& formula, Options options = {}) {
  const Model model = Model::parse(text, {formula});
  options.threads = 1;
  options.time_limit = 120;
  options.trace = TraceKind::some;
  Result result = Verifier(model, options).verify(0);
  EXPECT_EQ(result.trace ? replay::fault_of(model.network(), 0, *result.trace) : "no trace", "");
  return result;
}

TEST(Walks, FindADeepGoalAndShowItWithoutDetours) {
  const Result result = with_replayed_trace(vast, "E<> d == 200 && c == 3", {.reductions = Reductions()});
  EXPECT_EQ(result.answered_by, AnsweredBy::walk);
  ASSERT_TRUE(result.trace);
  EXPECT_EQ(result.trace->states.size(), 204);
}

TEST(Walks, RepeatWithTheSameSeedAndDifferWithAnother) {
  const auto steps_with = [](std::uint64_t seed) {
    std::vector<std::size_t> edges;
    const Result result = with_replayed_trace(vast, "E<> a + b + c + d == 300", {.seed = seed});
    for (const Trace::State& state : result.trace->states)
      edges.push_back(state.edges.empty() ? 0 : state.edges[0].edge);
    return edges;
  };
  EXPECT_EQ(steps_with(1), steps_with(1));
  EXPECT_NE(steps_with(1), steps_with(2));
}

TEST(Walks, TurnAMaybeUnderStopwatchesIntoARun) {
  EXPECT_EQ(ask(preemptive, "A[] not Low.late", {.shortcuts = Shortcuts()}).verdict, Verdict::maybe);
  const Result result = with_replayed_trace(preemptive, "A[] not Low.late");
  EXPECT_EQ(result.verdict, Verdict::not_satisfied);
  EXPECT_EQ(result.answered_by, AnsweredBy::walk);
}

TEST(Walks, PassByCodeThatNeverEnds) {
  const std::string text = R"(int[0,1000] a, b, c;
    void spin() { while (c == 1000) {} }
    process P() { state A; init A;
      trans A -> A { guard a < 1000; assign a++; }, A -> A { guard b < 1000; assign b++; },
            A -> A { guard c < 1000; assign c++, spin(); }; }
    system P;)";
  EXPECT_EQ(with_replayed_trace(text, "E<> c == 999 && a > 0 && b > 0").answered_by, AnsweredBy::walk);
}

TEST(Hull, ProvesWhatTakesTheSearchMillionsOfZones) {
  for (const char* const formula :
       {"A[] not Watchdog.alarm", "A[] not deadlock", "A[] Watchdog.calm imply Watchdog.w <= 13"}) {
    const Result result = ask(periodic(), formula);
    EXPECT_EQ(result.verdict, Verdict::satisfied) << formula;
    EXPECT_EQ(result.answered_by, AnsweredBy::hull) << formula;
    EXPECT_EQ(result.counts.stored, result.counts.discrete);
  }
}

/// One clock is 2 ahead of the other, but the hull of the two cases also has them level.
TEST(Hull, SplitsWhereAFalsePathHasLedToTheGoalOrAFaultOrAnEndlessLoop) {
  for (const std::string update : {"n = 0", "n = 5", "spin()"}) {
    const std::string boot = R"(clock a, b; int[0,1] n; void spin() { while (n == 0) {} }
      state start, wait, up, bad; init start;
      trans start -> wait { guard a == 2; assign a = 0; }, start -> wait { guard b == 2; assign b = 0; },
            wait -> up { sync go!; }, wait -> bad { guard a == 3 && b == 3; assign )" +
                             update + "; };";
    const Result result = ask(periodic(boot), "A[] not Watchdog.alarm && not Boot.bad");
    EXPECT_EQ(result.verdict, Verdict::satisfied) << update;
    EXPECT_EQ(result.answered_by, AnsweredBy::hull);
    EXPECT_EQ(result.counts.stored, result.counts.discrete + 1);
  }
}

TEST(Shortcuts, StayOutOfAQuickSearchOrOneWithAChosenOrder) {
  EXPECT_EQ(ask(fischer(3, 1), mutual_exclusion).answered_by, AnsweredBy::search);
  const char* const goal = "E<> a == 12 && b == 12 && c == 12 && d == 12";
  EXPECT_EQ(ask(vast, goal, {.threads = 1, .reductions = Reductions()}).answered_by, AnsweredBy::walk);
  Options ordered{.order = Order::breadth_first, .threads = 1, .reductions = Reductions()};
  EXPECT_EQ(ask(vast, goal, ordered).answered_by, AnsweredBy::search);
  ordered.shortcuts = Shortcuts::all();
  EXPECT_EQ(ask(vast, goal, ordered).answered_by, AnsweredBy::walk);
}

TEST(Shortcuts, LeaveTheCountsOfASearchThatTheyDoNotEnd) {
  const auto counts_with = [](Shortcuts shortcuts) {
    const Result result =
        ask(fischer(8), mutual_exclusion, {.threads = 1, .reductions = Reductions(), .shortcuts = shortcuts});
    EXPECT_EQ(result.answered_by, AnsweredBy::search);
    return std::array{result.counts.visited, result.counts.stored, result.counts.discrete};
  };
  EXPECT_EQ(counts_with(Shortcuts::all()), counts_with({}));
}

}  // namespace
}  // namespace lazyta
