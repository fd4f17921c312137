// Guards and invariants become conjunctions of tests and normalised clock comparisons.
#include "frontend/models.hpp"

namespace lazyta::frontend::testing {
namespace {

const std::string clocks = "clock x, y, z[2]; int v = 4; bool yes = true, no;";

TEST(Constraints, ClockTermsAreNormalised) {
  EXPECT_EQ(guard_of(clocks, "5 > x"), "x<5");
  EXPECT_EQ(guard_of(clocks, "x + 2 <= y"), "x-y<=-2");
  EXPECT_EQ(guard_of(clocks, "x - 3 >= v"), "x>=7");
  EXPECT_EQ(guard_of(clocks, "v < x - y"), "y-x<-4");
  EXPECT_EQ(guard_of(clocks, "10 - x > v"), "x<6");
  EXPECT_EQ(guard_of(clocks, "z[yes] == v"), "z[1]>=4 z[1]<=4");
  EXPECT_EQ(guard_of(clocks, "(no ? x : y) =< 1"), "y<=1");
  EXPECT_EQ(guard_of(clocks, "x - x < 1"), "");
}

TEST(Constraints, WrittenArithmeticWrapsButNormalisingDoesNot) {
  for (const std::string type : {"const int", "int32_t"}) {
    const std::string declarations = clocks + type + " top = INT32_MAX, bottom = INT32_MIN;";
    EXPECT_EQ(guard_of(declarations, "x <= top + top + 5"), "x<=3");
    EXPECT_EQ(guard_of(declarations, "x + (top - v) <= top"), "x<=4");
    EXPECT_EQ(guard_of(declarations, "x + bottom <= bottom + v"), "x<=4");
    for (const std::string guard : {"x - v <= top", "x + top + top <= 0", "x - bottom <= 0", "bottom - x <= v"})
      EXPECT_EQ(guard_of(declarations, guard), "x" + std::string(guard[0] == 'b' ? ">=" : "<=") + "?") << guard;
  }
}

TEST(Constraints, ADoubleBoundMustBeWholeWhenItIsReached) {
  EXPECT_EQ(guard_of(clocks, "x <= v * 1.5 && sqrt(v) + y > x"), "x<=6 y-x>-2");
  EXPECT_EQ(guard_of(clocks, "x <= v / 8.0"), "x<=?");
  EXPECT_EQ(outcome(clocks, "x = v * 0.5", "v"), "4");
  EXPECT_HAS(outcome(clocks, "x = v * 0.625", "v"), "The double 2.5 stands");
}

TEST(Constraints, AClockStartsAtAWholeNumber) {
  const Network network = loaded(R"(clock a, b = 3, c = 2 * 1.5 + 1, d[3] = {5, 6.0};
    struct { double w; clock e; int n; } r = {0.5, 7, 1};
    process P(const int[8,9] id) { clock f = id; state A; init A; } system P;)");
  std::vector<std::int32_t> starts;
  for (const Named& clock : network.clocks) starts.push_back(clock.start);
  EXPECT_EQ(starts, (std::vector<std::int32_t>{0, 3, 4, 5, 6, 0, 7, 8, 9}));
  EXPECT_EQ(refusal_of(with_edge("clock x = -1;")), "A clock cannot start at the negative value -1");
  EXPECT_EQ(refusal_of(with_edge("clock x[2] = {1, -0.5};")), "A clock cannot start at the negative value -0.5");
}

TEST(Constraints, AnIntegerAlternativeBecomesACondition) {
  EXPECT_EQ(guard_of(clocks, "yes imply x <= 5"), "[1]x<=5");
  EXPECT_EQ(guard_of(clocks, "yes || x < 5"), "[0]x<5");
  EXPECT_EQ(guard_of(clocks, "x < 5 || no || no"), "[1]x<5");
  EXPECT_EQ(guard_of(clocks, "no ? x < 3 : x < 5 && yes"), "[0]x<3 [1]x<5 [1]1");
  EXPECT_EQ(guard_of(clocks, "x > 2 imply no"), "[1]x<=2");
  EXPECT_EQ(guard_of(clocks, "forall (i : int[0,1]) v > i imply z[i] > i"), "[1]z[0]>0 [1]z[1]>1");
}

TEST(Constraints, NegationsMoveInwards) {
  EXPECT_EQ(guard_of(clocks, "!(x < 5)"), "x>=5");
  EXPECT_EQ(guard_of(clocks, "!(x < 5 || no || y != 1)"), "x>=5 1 y>=1 y<=1");
  EXPECT_EQ(guard_of(clocks, "not x > 5"), "x<=5");
}

TEST(Constraints, ADisjunctionOfClockConstraintsIsRefused) {
  for (const std::string guard : {"x < 1 || y > 2", "x != 3", "!(x < 1 && y < 1)", "exists (i : int[0,1]) z[i] > 1"}) {
    EXPECT_EQ(refusal_of(with_edge(clocks, "guard " + guard + ";")),
              "The clock constraints of a guard must form a conjunction");
  }
}

TEST(Constraints, AnInvariantTakesLowerBoundsButNoEquality) {
  const Network network = loaded(with_edge(clocks, "", "x >= 1 && x - y < 2"));
  EXPECT_EQ(shown(network, network.processes[0].locations[0].invariant), "x>=1 x-y<2");
  EXPECT_EQ(refusal_of(with_edge(clocks, "", "x == 2")), "An invariant cannot fix a clock with ==");
}

TEST(Constraints, OnlyAnInvariantSetsRates) {
  const Network network = loaded(with_edge(clocks, "", "x' == yes && forall (i : int[0,1]) no imply z[i]' == 0"));
  std::string rates;
  for (const Rate& rate : network.processes[0].locations[0].rates) {
    rates += (rate.when == no_expr ? "" : "[" + shown(network, rate.when) + "]") + shown(network, rate.clock) + "=" +
             shown(network, rate.rate) + " ";
  }
  EXPECT_EQ(rates, "1=1 [0]3=0 [0]4=0 ");
  EXPECT_HAS(refusal_of(with_edge(clocks, "guard x' == 0;")), "invariant");
}

TEST(Constraints, InstancesShareWhatIsWritten) {
  const Network network = loaded(R"(process P(const int[0,2] id) { clock x; int n; state A { x <= 9 }; init A;
    trans A -> A { guard x == id && n > 0 && !(x < 3); }; } system P;)");
  Strings written;
  for (const WrittenConstraint& entry : network.written_constraints)
    written.emplace_back(spelling(network.texts, entry.place));
  EXPECT_EQ(written, (Strings{"x <= 9", "x == id", "x < 3"}));
  Strings conjuncts;
  for (const Conjunct& conjunct : network.processes[2].edges[0].guard)
    conjuncts.emplace_back(spelling(network.texts, conjunct.place));
  EXPECT_EQ(conjuncts, (Strings{"x == id", "x == id", "n > 0", "!(x < 3)"}));
}

TEST(Constraints, AFalseGuardDropsItsEdgeUnlessAFaultComesFirst) {
  EXPECT_TRUE(loaded(with_edge(clocks, "guard x > 1 && false && 1 / v;")).processes[0].edges.empty());
  EXPECT_EQ(guard_of(clocks, "1 / no && false && x > 1"), "invalid 0");
}

TEST(Constraints, AClockGuardOnAnUrgentChannelIsUnsupportedOnceItsTestsHold) {
  for (const std::string channel : {"u", "(no ? c : u)"}) {
    const Network network =
        loaded(with_edge(clocks + "chan c; urgent chan u;", "guard x > 1 && yes; sync " + channel + "!;"));
    EXPECT_EQ(shown(network, network.processes[0].edges[0].guard), "1 ?");
  }
}

}  // namespace
}  // namespace lazyta::frontend::testing
