// Long models load, and each limit refuses by name. Each refusal runs in a process with capped time and memory.
#include "frontend/models.hpp"

#include <sys/resource.h>
#include <cstdlib>
#include <fstream>
#include <set>

namespace lazyta::frontend::testing {
namespace {

// A sanitizer reserves terabytes. GCC and Clang announce one in different ways.
#ifndef __has_feature
#define __has_feature(feature) 0
#endif
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || __has_feature(address_sanitizer) || \
    __has_feature(thread_sanitizer)
constexpr bool can_cap_memory = false;
#else
constexpr bool can_cap_memory = true;
#endif

[[noreturn]] void exit_with_refusal(const std::string& model, const Strings& formulas, rlim_t mebibytes) {
  const rlimit seconds{300, 300};
  const rlimit bytes{mebibytes << 20U, mebibytes << 20U};
  setrlimit(RLIMIT_CPU, &seconds);
  if (can_cap_memory) setrlimit(RLIMIT_AS, &bytes);
  std::vector<Diagnostic> faults;
  try {
    const Network network = parse(model, formulas);
    faults = network.queries.at(0).diagnostics;
    if (!network.queries.at(1).diagnostics.empty()) std::_Exit(1);
  } catch (const LoadError& error) {
    faults = error.diagnostics();
  }
  for (const Diagnostic& fault : faults) std::fprintf(stderr, "%s\n", fault.message.c_str());
  std::_Exit(0);
}

/// With a formula, it is the query that is refused, and the next one is not.
void expect_refusal(const Limit& limit, const std::string& model, const std::string& formula = "E<> true") {
  EXPECT_EXIT(exit_with_refusal(model, {formula, "E<> P.A"}, 3072), ::testing::ExitedWithCode(0),
              std::to_string(limit.most) + " " + limit.what);
}

std::string numbered(const std::string& pattern, int count) {
  std::string text;
  for (int i = 1; i <= count; ++i) {
    for (const char c : pattern)
      text += c == '@' ? std::to_string(i) : c == '~' ? std::to_string(i - 1) : std::string(1, c);
  }
  return text;
}

TEST(Limits, LongChainsStayShallow) {
  constexpr int length = 5000;
  const std::string declarations = "int v = 1, k = 4321;";
  EXPECT_EQ(value_of("v" + repeated(" + v", length), declarations), "5001");
  EXPECT_EQ(value_of("v" + repeated(" && v > 0", length), declarations), "1");
  EXPECT_EQ(value_of(numbered("k == @ ? ~ : ", length) + "-1", declarations), "4320");
  EXPECT_EQ(value_of("f(k) + f(-k)", declarations + "int f(int n) {" + numbered("if (n == @) return ~; else ", length) +
                                         "v; return 5; }"),
            "4325");
  EXPECT_EQ(outcome(declarations, "v++" + repeated(", v++", length), "v"), "5002");
  EXPECT_EQ(value_of("sum (i : int[1,5000]) sum (j : int[i,i]) v", declarations), "5000");
}

TEST(Limits, NestingJustBelowTheLimitFitsTheStack) {
  constexpr std::size_t depth = limits::nesting.most - 10;
  EXPECT_EQ(value_of(repeated("(v + ", depth) + "v" + repeated(")", depth), "int v = 1;"), "991");
  EXPECT_EQ(
      value_of(repeated("f(", depth - 100) + "v" + repeated(")", depth - 100), "int v = 1; int f(int n) { return n; }"),
      "1");
  EXPECT_EQ(outcome("int v; void f()" + repeated("{", depth) + "v++;" + repeated("}", depth), "f()", "v"), "1");
}

TEST(Limits, ASyntaxErrorDeepInsideIsFoundWithoutBacktracking) {
  for (const std::string opening : {"(", "f(", "a[", "sum (i : int[0,", "1 ? "}) {
    EXPECT_HAS(refusal_of(with_edge("int v = " + repeated(opening, 200) + ";")), "syntax error");
  }
}

/// `model(n)` loads if n is the limit, and is refused for one more.
template <typename Model>
void expect_exact(const Limit& limit, Model model) {
  const int most = static_cast<int>(limit.most);
  EXPECT_EQ(refusal_of(model(most)), "") << model(2);
  EXPECT_HAS(refusal_of(model(most + 1)), limit.what) << model(2);
}

TEST(Limits, TheLimitOnNestingIsExact) {
  const auto expect_nesting = [](auto model) { expect_exact(limits::nesting, model); };
  for (const std::string opening : {"(", "(1 + ", "abs("})
    expect_nesting([&](int n) { return with_edge("int v = " + repeated(opening, n) + "0" + repeated(")", n) + ";"); });
  expect_nesting([](int n) { return with_edge("int v;", "guard " + repeated("!", n) + "v;"); });
  expect_nesting([](int n) { return with_edge("int v;", "assign " + repeated("v = ", n) + "1;"); });
  expect_nesting([](int n) { return with_edge("int v; void f()" + repeated("{", n) + "v++;" + repeated("}", n)); });
  expect_nesting([](int n) { return with_edge(repeated("struct {", n) + "int a;" + repeated("} a;", n)); });
  expect_nesting([](int n) { return with_edge("typedef int T0;" + numbered("typedef T~ T@[1];", n)); });
  expect_nesting([](int n) { return "process P0() { state A; init A; }" + numbered("P@ = P~();", n) + "system P0;"; });
  expect_nesting([](int n) {
    return "process P() { state B0; branchpoint C0" + numbered(", C@", n - 1) + "; init B0; trans B0 -> C0 {}" +
           numbered(", C~ -> C@ {}", n - 1) + ", C" + std::to_string(n - 1) + " -> B0 {}; } system P;";
  });
}

TEST(Limits, TheLimitOnDepthCountsWhatIsLeftToRun) {
  const auto chain = [](const std::string& innermost, const std::string& caller, int calls) {
    return with_edge("int v;" + innermost + numbered(caller, calls - 1),
                     "assign f" + std::to_string(calls - 1) + "();");
  };
  // The assignment and its operands are two levels.
  expect_exact(limits::code_depth, [&](int n) { return chain("void f0() { v = 1; }", "void f@() { f~(); }", n - 2); });
  EXPECT_EQ(refusal_of(chain("int f0() { return v; }", "int f@() { return f~(); }", 666)), "");
  EXPECT_HAS(refusal_of(chain("int f0() { return v; }", "int f@() { return f~(); }", 667)), limits::code_depth.what);
  EXPECT_EQ(refusal_of(chain("int f0() { return 1; }", "int f@() { return f~(); }", 2100)), "");
}

TEST(Limits, TheLimitsOnCountsAreExact) {
  expect_exact(limits::name_length, [](int n) { return with_edge("int " + repeated("n", n) + ";"); });
  expect_exact(limits::clocks, [](int n) { return with_edge("clock x[" + std::to_string(n) + "];"); });
  expect_exact(limits::processes, [](int n) {
    return "process P(const int[1," + std::to_string(n) + "] id) { state A; init A; } system P;";
  });
  const std::string faults = repeated("int;", limits::faults.most);
  EXPECT_EQ(faults_of(with_edge(faults)).size(), limits::faults.most);
  EXPECT_HAS(refusal_of(with_edge(faults + "int;")), "1000 errors");

  const std::string largest = "E<> forall (i : int[1,3]) forall (j : int[1,83333]) x > j";  // 249,999 and one "and".
  const Network network =
      parse(with_edge("clock x;"), {"E<> forall (i : int[1,100000]) x <= i", "E<> forall (i : int[0,100000]) x <= i",
                                    largest, "E<> x > 0 &&" + largest.substr(3)});
  EXPECT_EQ(network.queries.at(0).formula.parts.size(), limits::unrolled_values.most);
  EXPECT_HAS(network.queries.at(1).diagnostics.at(0).message, limits::unrolled_values.what);
  EXPECT_EQ(network.queries.at(2).formula.parts.size() + 1, limits::formula_size.most);
  EXPECT_HAS(network.queries.at(3).diagnostics.at(0).message, limits::formula_size.what);
}

TEST(Limits, Nesting) {
  for (const std::string opening : {"(", "!", "{", "a[", "1 ? ", "forall (i : T) "}) {
    expect_refusal(limits::nesting, with_edge("int v = " + repeated(opening, 20'000)));
  }
  expect_refusal(limits::nesting, with_edge("int v = a" + repeated(".b", 20'000) + ";"));
  expect_refusal(limits::nesting, with_edge("int v = " + repeated("v = ", 20'000) + "1;"));
  expect_refusal(limits::nesting, with_edge("void f() " + repeated("{", 20'000)));
  expect_refusal(limits::nesting, with_edge(repeated("struct {", 20'000)));
  expect_refusal(limits::nesting, with_edge("typedef int T0;" + numbered("typedef T~ T@[1];", 2000)));
}

TEST(Limits, CodeDepth) {
  expect_refusal(limits::code_depth, with_edge("int v; void f0() { v++; }" + numbered("void f@() { f~(); }", 3000)));
}
TEST(Limits, NameLength) { expect_refusal(limits::name_length, with_edge("int " + repeated("n", 5000) + ";")); }
TEST(Limits, Faults) { expect_refusal(limits::faults, with_edge(repeated("int;", 2000))); }
TEST(Limits, Cells) { expect_refusal(limits::cells, with_edge("int a[100000][100000];")); }
TEST(Limits, Clocks) { expect_refusal(limits::clocks, with_edge("clock x[10000];")); }
TEST(Limits, Processes) {
  expect_refusal(limits::processes, "process P(int32_t a, int32_t b) { state A; init A; } system P;");
}
TEST(Limits, SelectValues) { expect_refusal(limits::select_values, with_edge("", "select i : int, j : int;")); }
TEST(Limits, Edges) {
  expect_refusal(limits::edges,
                 "process P() { state A; init A; trans A -> A {}, A -> A { select i : int[1,2000000]; }; } system P;");
}
TEST(Limits, UnrolledValues) {
  expect_refusal(limits::unrolled_values, with_edge("clock x;"), "E<> forall (i : int32_t) x > i");
}
TEST(Limits, FormulaSize) {
  expect_refusal(limits::formula_size, with_edge("clock x[30]; int v;"), "E<> (sum (i : int[0,29]) (x[i] > 1)) > v");
}
TEST(Limits, EvaluationSteps) {
  expect_refusal(limits::evaluation_steps,
                 with_edge("int f() { int a[9999], b[9999]; while (true) a = b; return 0; } const int N = f();"));
}
TEST(Limits, SyntaxNodes) {
  expect_refusal(limits::syntax_nodes, with_edge("void f() {" + repeated("{" + repeated(";", 1000) + "}", 4001) + "}"));
}

TEST(Limits, Operations) {
  // Every block lists the statements of those inside it.
  expect_refusal(limits::operations, with_edge("int v; void f()" + repeated("{ v++;", 900) + repeated("v++;", 40'000) +
                                               repeated("}", 900)));
}

TEST(Limits, Work) {
  expect_refusal(limits::work,
                 with_edge("struct { int n; } a[50000], b[50000];", "select i : int[0,9999]; assign a = b;"));
}

TEST(Limits, RunningOutOfMemoryIsAnError) {
  if (!can_cap_memory) GTEST_SKIP() << "the sanitizer needs its address space";
  std::size_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  EXPECT_EXIT(exit_with_refusal(with_edge("int a[3000000];"), {}, pages / 256 + 32), ::testing::ExitedWithCode(0),
              "Out of memory");
}

TEST(Limits, AStopAtAnyCheckCostsAllQueriesOrJustOne) {
  const std::string model =
      with_edge("clock x; int a[3000], v = 0" + repeated(" + 0", 1500) + ";", "select i : int[1,300]; guard x < i;");
  const Strings formulas{"E<> forall (i : int[1,900]) x <= i + v", "E<> x > v" + repeated(" + v", 900) + " + unknown",
                         "E<> x > 7"};
  std::set<std::string> outcomes;
  for (int last = 1; !outcomes.contains(".f.") && last < 1000; ++last) {
    int checks = 0;
    const Network network = parse(model, formulas, Watch([&] {
                                    if (++checks == last) throw Stopped("Enough");
                                  }));
    const Soundness checked(network);
    std::string outcome;
    for (const Query& query : network.queries) {
      outcome += query.kind == Query::Kind::stopped ? 's' : query.kind == Query::Kind::faulty ? 'f' : '.';
      if (query.kind != Query::Kind::stopped) continue;
      EXPECT_EQ(query.diagnostics.at(0).message,
                network.stopped ? "Enough while loading the model" : "Enough while loading the query");
    }
    if (outcome[2] == '.') {
      EXPECT_EQ(shown(network, network.queries[2].formula.comparison), "x>7");
    }
    outcomes.insert(outcome);
  }
  outcomes.erase(".fs");  // The last query is so short that a check seldom falls into it.
  EXPECT_EQ(outcomes, (std::set<std::string>{"sss", "sf.", ".s.", ".f."}));
}

TEST(Limits, EachQueryHasItsOwnTime) {
  int checks_left = 50;
  const Watch watch(
      [&] {
        if (--checks_left < 0) throw Stopped("Too late");
      },
      {}, [&] { checks_left = 50; });
  const Network network = parse(with_edge("clock x;"),
                                {"E<> forall (i : int[1,90000]) x <= i", "E<> forall (i : int[1,1000]) x <= i"}, watch);
  EXPECT_EQ(network.queries.at(0).kind, Query::Kind::stopped);
  EXPECT_EQ(network.queries.at(1).formula.parts.size(), 1000U);
}

TEST(Limits, ALargeAllocationIsAnnounced) {
  const Watch watch({}, [](std::size_t) { throw Stopped("No room"); });
  EXPECT_FALSE(parse(with_edge("int a[100];"), {"E<> true"}, watch).stopped);
  for (const std::string& declarations : Strings{"int a[100000];", "void f() {" + repeated(";", 100'000) + "}"})
    EXPECT_TRUE(parse(with_edge(declarations), {"E<> true"}, watch).stopped);
}

}  // namespace
}  // namespace lazyta::frontend::testing
