// Models for statistical checking load, and only what would steer their behaviour is unsupported.
#include "frontend/models.hpp"

namespace lazyta::frontend::testing {
namespace {

const std::string reals =
    "clock x, y; hybrid clock h; double d = 1.5; const double HALF = 0.5; int v; void grow() { d *= 2; }";

TEST(Statistical, AnAssignmentToADoubleKeepsOnlyItsIntegerEffects) {
  EXPECT_EQ(outcome(reals, "d = random(3) * x + v++, h = 0, cost += 2, d += fint(d)", "v"), "1");
  EXPECT_EQ(loaded(with_edge(reals, "assign d = sin(x), h = d;")).processes[0].edges[0].update, no_expr);
}

TEST(Statistical, CodeThatOnlyComputesDoublesIsDropped) {
  const std::string functions = R"(
    double limit(double n) { if (n > 1.0) return 1.0; return n; }
    void decay() { int steps = fint(d); while (d > 1) { d /= 2; steps--; } }
    void count() { if (d > x) d = 0; v++; })";
  EXPECT_EQ(outcome(reals + functions, "d = limit(d), decay(), count()", "v"), "1");
}

TEST(Statistical, ConstantDoublesFold) {
  EXPECT_EQ(value_of("fint(pow(2, 3) + HALF) + (M_PI > 3)", reals), "9");
  EXPECT_EQ(guard_of(reals, "x <= 4 * HALF && v < HALF && v != HALF"), "x<=2 1");
  EXPECT_EQ(value_of("fint(r[1].b)", "const struct { int a; double b; } r[2] = {{1, 1.5}, {2, 2.5}};"), "2");
}

TEST(Statistical, WhatSteersBehaviourIsUnsupportedWithItsCause) {
  EXPECT_HAS(outcome(reals, "v = d > 1", "v"), "A double that is stored in the state");
  EXPECT_HAS(outcome(reals, "v = h > 1", "v"), "hybrid clock");
  EXPECT_HAS(outcome(reals, "v = fint(random(3))", "v"), "random");
  EXPECT_HAS(outcome(reals, "x = y", "v"), "clock's value");
  EXPECT_HAS(outcome(reals + "void f() { if (x > 1) v++; }", "f()", "v"), "clock's value");
  EXPECT_HAS(outcome(reals, "x = HALF", "v"),
             "The double 0.5 stands where symbolic verification needs a 32-bit integer");
  EXPECT_HAS(outcome(reals + "void reset(double &c) { c = 0; }", "reset(x)", "v"), "mixes a clock");
  EXPECT_HAS(outcome(reals + "void reset(clock &c) { c = v++; }", "reset(h)", "v"), "mixes a clock");
  EXPECT_HAS(outcome("dynamic T(int n);", "spawn T(1)", "0"), "Dynamic templates");
  for (const std::string guard :
       {"x < HALF", "x < d", "x + y < 3", "2 * x < 3", "x < 1.0 || y < 2.0", "x < 1 ? v : 1"}) {
    EXPECT_EQ(guard_of(reals, guard), "?") << guard;
  }
}

TEST(Statistical, AnImportedFunctionMattersOnlyIfItsResultDoes) {
  const std::string library =
      R"(int v; import "none.so" { int get(); note = void log(int n, const string s); void fill(int &n); };)";
  EXPECT_EQ(outcome(library, "note(v, \"text\"), v = 2", "v"), "2");
  EXPECT_HAS(outcome(library, "v = get()", "v"), "imported function");
  EXPECT_HAS(outcome(library, "fill(v)", "v"), "imported function");
  EXPECT_HAS(outcome(library, "note(v++, \"text\")", "v"), "imported function");
}

TEST(Statistical, ASizeWithoutAValueNamesItsCause) {
  const std::string library = R"(import "none.so" { int get(); double scale(); }; )";
  for (const std::string declarations :
       {"int a[get()];", "const int N = get(); int a[N];", "const int N = get(), M = 4 / N; int[1,M] v;",
        "const int N[2] = {1, get()}; int a[N[1]];", "const int N[1] = {get()}, M[1] = N; int a[M[0]];",
        "const int N = get(); int twice() { return 2 * N; } int a[twice()];",
        "const double S = scale(); int a[fint(S)];"}) {
    EXPECT_EQ(refusal_of(with_edge(library + declarations)),
              "This size or bound has no known value. An imported function steers the behaviour, and external "
              "libraries are never loaded")
        << declarations;
  }
  EXPECT_HAS(refusal_of(with_edge("const double R = random(3); int a[fint(R)];")), "A random number");
  EXPECT_HAS(value_of("1", library + "int v = get(); int[1,5] w = v; const int[1,5] N = get();"), "imported function");
}

TEST(Statistical, OnlyTheRatesOfOrdinaryClocksRemain) {
  const Network network = loaded(with_edge(reals, "", "h' == d * x && x' == HALF && y' == 0.0; 1 : 2"));
  const std::vector<Rate>& rates = network.processes[0].locations[0].rates;
  ASSERT_EQ(rates.size(), 2U);
  EXPECT_EQ(shown(network, rates[0].rate), "?");
  EXPECT_EQ(shown(network, rates[1].rate), "0");
  EXPECT_EQ(network.clocks.size(), 2U);
}

TEST(Statistical, ARecordWithDoublesCopiesItsIntegers) {
  EXPECT_EQ(outcome("struct { double d; int n; } r[2] = {{1.0, 1}, {2.0, 2}}; int i;", "r[i] = r[i + 1]", "r[0].n"),
            "2");
}

TEST(Statistical, AnInitialStateThatIsNotKnownLeavesEveryQueryUnsupported) {
  EXPECT_HAS(value_of("1", "clock x = 7.5;"), "A clock starts at a fraction");
  EXPECT_HAS(value_of("1", "clock x = 1e10;"), "needs a 32-bit integer");
  EXPECT_HAS(value_of("1", "clock x = random(5);"), "random");
  EXPECT_HAS(value_of("1", "int v = fint(random(5));"), "random");
  EXPECT_EQ(value_of("1", "clock x = 0.0; double d = random(5);"), "1");
}

}  // namespace
}  // namespace lazyta::frontend::testing
