// Statements, and how calls pass their arguments and results.
#include "frontend/models.hpp"

namespace lazyta::frontend::testing {
namespace {

TEST(Functions, LoopsAndBranchesRunAsInC) {
  const std::string declarations = R"(int v = 3;
    int f(int n) {
      int s, i;
      for (i = 0; i < n; i++) if (i == 1) s += 10; else if (i == 2) s += 100; else s++;
      do s += 1000; while (false);
      for (;;) { while (true) for (j : int[0,999]) if (j == n) return s + j; }
      return -1;
    })";
  EXPECT_EQ(value_of("f(v)", declarations), "1114");
}

TEST(Functions, ALocalStartsAnewOnEachEntry) {
  EXPECT_EQ(
      value_of("f() + f()", "int v; int f() { int n, a[20]; int[3,4] k; n++; a[19]++; return v + n + a[19] + k++; }"),
      "10");
}

TEST(Functions, ALargeLocalStartsAnewAndTakesFewCellsForThat) {
  const std::string declarations = R"(int v; typedef struct { int[2,9] a; int b[2]; } R;
    int f() {
      struct { int first; R r[7][100]; } big;
      int total = v + big.first++;
      for (i : int[0,6]) for (j : int[0,99]) total += big.r[i][j].a++ + big.r[i][j].b[1]++;
      return total;
    })";
  EXPECT_EQ(value_of("f() + f()", declarations), "2800");
  EXPECT_LT(loaded(with_edge(declarations)).cells.size(), 2500U);
}

TEST(Functions, AnArgumentMayCallTheSameFunction) {
  const std::string declarations = "int v = 1; int f(int a, int b) { return 10 * a + b; } int g() { return f(v, 9); }";
  EXPECT_EQ(value_of("f(v + 1, f(3, v))", declarations), "51");
  EXPECT_EQ(value_of("f(v + 1, g())", declarations), "39");
}

TEST(Functions, ARecordResultOutlivesTheNextCall) {
  const std::string declarations = R"(int v = 1; typedef struct { int a; } R;
    R make(int n) { R r = {n}; return r; }
    R join(R p, R q) { return make(10 * p.a + q.a); })";
  EXPECT_EQ(value_of("join(make(v), join(make(2), make(3))).a", declarations), "33");
  EXPECT_EQ(value_of("make(v) == make(2)", declarations), "0");
}

TEST(Functions, OnlyAReferenceChangesItsArgument) {
  const std::string declarations = R"(int a[2], b[2];
    void set(int &n) { n = 5; }
    void f(int copy[2], int &shared[2], const int &i) { copy[i] = 1; set(shared[i]); })";
  EXPECT_EQ(outcome(declarations, "f(a, b, 1)", "10 * a[1] + b[1]"), "5");
}

TEST(Functions, ALoopVariableMayBeAssignedOrPassedByReference) {
  EXPECT_EQ(outcome("int v; void f() { for (i : int[0,3]) { v += 1; i = 3; } }", "f()", "v"), "1");
  EXPECT_EQ(outcome("int v; int id(int &n) { return n; } void f() { for (i : int[0,3]) v += id(i); }", "f()", "v"),
            "6");
}

TEST(Functions, AFunctionAssignsClocks) {
  const Network network =
      loaded(with_edge("clock x[2], y; void f(clock &c) { for (i : int[0,1]) x[i] = i; c = 7; }", "assign f(y);"));
  Evaluator evaluator(network);
  evaluator.evaluate(network.processes[0].edges[0].update);
  EXPECT_EQ(evaluator.clock_assignments, (decltype(evaluator.clock_assignments){{1, 0}, {2, 1}, {3, 7}}));
}

TEST(Functions, ArgumentsAndResultsAreChecked) {
  const std::string declarations = "int[0,1] f(int[0,3] n) { if (n > 0) return n; }";
  EXPECT_EQ(value_of("f(4)", declarations), "Argument '4' for parameter 'f.n' is out of range");
  EXPECT_EQ(value_of("g(2 + 2)", "int g(const int[0,3] &n) { return n; }"),
            "Assignment of value '4' to variable 'g.n' is out of range");
  EXPECT_EQ(value_of("f(2)", declarations), "Return value '2' of function 'f' is out of range");
  EXPECT_EQ(value_of("f(0)", declarations), "Function 'f' ends without returning a value");
  EXPECT_EQ(outcome("int v; void f() { assert v > 0; }", "f()", "v"), "Assertion failed");
}

TEST(Functions, AGuardMayCallWhatAssignsOnlyLocals) {
  const std::string declarations =
      "int v; bool set(int &n) { n = 1; return true; } bool pure() { int n; return set(n); } bool indirect() { return "
      "set(v); }";
  EXPECT_EQ(refusal_of(with_edge(declarations, "guard pure();")), "");
  EXPECT_EQ(refusal_of(with_edge(declarations, "guard set(v);")), "Guard must be side-effect free");
  EXPECT_EQ(refusal_of(with_edge(declarations, "", "indirect()")), "Invariant must be side-effect free");
}

TEST(Functions, AWatchStopsALongEvaluationOnItsWay) {
  const Network network = loaded(with_edge("int32_t v; void f() { while (v < 1000000) v++; }", "assign f();"));
  struct Stopped {};
  Watch watch([] { throw Stopped(); });
  Evaluator evaluator(network, &watch);
  EXPECT_THROW(evaluator.evaluate(network.processes[0].edges[0].update), Stopped);
  EXPECT_GT(evaluator.memory[network.variables[0].cell], 0);
  EXPECT_LT(evaluator.memory[network.variables[0].cell], 2000);
}

TEST(Functions, StartHooksGiveTheInitialValues) {
  EXPECT_EQ(value_of("v", "int v = 1; void __ON_BEGIN__() { v *= 10; } void __ON_CONSTRUCT__() { v++; }"), "20");
  EXPECT_EQ(loaded(with_edge("clock x = 1; void __ON_BEGIN__() { x = 4; }")).clocks[0].start, 4);
}

}  // namespace
}  // namespace lazyta::frontend::testing
