// Every fault of a model is reported once, in one run, with its position.
#include "frontend/models.hpp"

#include <random>

#include "frontend/network/faults.hpp"

namespace lazyta::frontend::testing {
namespace {

TEST(Diagnostics, AnXmlFaultHasItsElementAndItsPositionInTheFile) {
  const auto faults = faults_of(R"(<nta><declaration>int length;</declaration>
<template><name>Gate</name><location id="a"><name>Free</name></location><init ref="a"/>
<transition><source ref="a"/><target ref="a"/><label kind="comments">é</label><label kind="guard">true &amp;&amp;
/*é*/ 0 &lt; lenght</label></transition></template><system>system Gate;</system></nta>)");
  ASSERT_EQ(faults.size(), 1U);
  const Diagnostic& fault = faults[0];
  EXPECT_EQ(fault.message, "Unknown identifier: lenght");
  EXPECT_EQ(fault.hint, "did you mean 'length'?");
  EXPECT_EQ(fault.xpath, "/nta/template[1]/transition[1]/label[2]");
  EXPECT_EQ(fault.context, "template Gate, guard of Free -> Free");
  EXPECT_EQ(std::tuple(fault.line, fault.column, fault.element_line), std::tuple(4, 14, 2));
  EXPECT_EQ(fault.excerpt.substr(fault.excerpt_offset, fault.excerpt_length), "lenght");
}

TEST(Diagnostics, AllFaultsComeInOneRunAndNoneFollowsFromAnother) {
  std::vector<int> lines;
  for (const Diagnostic& fault : faults_of(R"(int a = 1 +;
    int b[2] = {1 2};
    void f() { for (a = 0; a <; a++) { a = 1; }
      if (a b) a = 1; else a = 2;
      a = ghost; }
    Missing c;
    process P(const int[0,9] id) { int 5;
      state A; init A; trans A -> A { guard a >;
      assign b[0] = c, f(), one = two; },
      A -> Nowhere {}; }
    system P;)")) {
    lines.push_back(fault.line);
  }
  EXPECT_EQ(lines, (std::vector{1, 2, 3, 4, 5, 6, 7, 8, 9, 9, 10}));
}

TEST(Diagnostics, ASyntaxErrorSaysWhatItFoundAndWhatItExpected) {
  EXPECT_EQ(refusal_of(with_edge("int v\nint w;")), "syntax error: unexpected 'int', expecting ';'");
  EXPECT_EQ(refusal_of(with_edge("int é;")), "syntax error: unexpected 'é', expecting a name");
  EXPECT_EQ(refusal_of(with_edge("int state;")), "syntax error: unexpected 'state', expecting a name");
  EXPECT_EQ(refusal_of(with_edge("chan c;", "sync c c;")), "syntax error: unexpected 'c', expecting '!' or '?'");
  EXPECT_EQ(refusal_of(with_edge("int v;", "assign if (v) v = 0;")),
            "syntax error: unexpected 'if', expecting an expression");
  EXPECT_EQ(refusal_of(with_edge("int v; return v;")), "syntax error: unexpected 'return', expecting a declaration");
  EXPECT_EQ(refusal_of(with_edge("/* open")), "Comment not closed");
}

TEST(Diagnostics, IllTypedDeclarationsAreRefused) {
  for (const auto& [declarations, message] : std::vector<std::pair<std::string, std::string>>{
           {"int v; clock v;", "Duplicate definition of v"},
           {"int v = 2; int a[v];", "Must be computable at compile time"},
           {"int a[0];", "Invalid array size"},
           {"int[3,1] v;", "is empty"},
           {"int[0,3] v = 4;", "Assignment of value '4' to variable 'v' is out of range"},
           {"const int N = 1 / 0;", "Division by zero"},
           {"const int N;", "needs an initialiser"},
           {"int a[1] = {1, 2};", "Too many elements"},
           {"int v = 2147483648;", "Overflow"},
           {"urgent int v;", "cannot be urgent"},
           {"const int N = 1; void f() { N = 2; }", "only a variable can be assigned"},
           {"void f() { f(); }", "Recursion is not allowed"},
           {"void f() { while (true) break; }", "no such statement"},
           {"struct { int a; } r; int v = r.b;", "r has no member named b"},
           {"int a[2], b[3]; void f() { a = b; }", "Type error"},
           {"chan a, b; void f() { a = b; }", "a channel cannot be assigned"},
           {"void f() {} int v = f();", "expected an integer, found void"},
           {"int f(int n) { return n; } int v = f(1, 2);", "Too many arguments"},
           {"bool b = deadlock;", "Only a query can use deadlock"}}) {
    EXPECT_HAS(refusal_of(with_edge(declarations)), message);
  }
}

TEST(Diagnostics, ABrokenStructureIsRefused) {
  EXPECT_HAS(refusal_of("process P() { state A; init A; }"), "no system line");
  EXPECT_HAS(refusal_of("process P() { state A; } system P;"), "Missing initial location");
  EXPECT_HAS(refusal_of("process P() { int A; state A; init A; } system P;"), "Duplicate definition of A");
  EXPECT_HAS(refusal_of("process P() { state A; init A; } system P, P;"), "twice");
  EXPECT_EQ(faults_of("process Train() { state A; init A; } system Trian;").at(0).hint, "did you mean 'Train'?");
  EXPECT_HAS(refusal_of("<nta><template></nta>"), "not well-formed");
  EXPECT_HAS(refusal_of("<html/>"), "not a UPPAAL model");
  EXPECT_HAS(
      refusal_of(
          R"(<nta><template><name>P</name><location id="a"/><init ref="b"/></template><system>system P;</system></nta>)"),
      "'b' is no location");
}

TEST(Diagnostics, AFaultAtRunTimeHasThePlaceOfItsOperation) {
  const Network network = loaded(with_edge("int a[2], i = 2;\nvoid f() {\n  i = 1 + a[i];\n}", "assign f();"));
  try {
    Evaluator(network).evaluate(network.processes[0].edges[0].update);
    FAIL();
  } catch (const EvaluationFault& fault) {
    EXPECT_EQ(spelling(network.texts, fault.place), "a[i]");
    EXPECT_EQ(diagnose(network.texts, fault.place, "").line, 3);
  }
}

TEST(Diagnostics, FaultsInOneElementEachHaveTheirPosition) {
  std::vector<std::pair<int, int>> positions;
  for (const Diagnostic& fault : faults_of("<nta><declaration>int a = 1 &lt; u; int b = 1 &gt; v;\n"
                                           "int c = 1 &amp; w; int 5;</declaration>"
                                           "<system>process P() { state A; init A; } system P;</system></nta>")) {
    positions.emplace_back(fault.line, fault.column);
  }
  EXPECT_EQ(positions, (decltype(positions){{1, 34}, {1, 52}, {2, 17}, {2, 24}}));
}

/// By the whole table, with swaps of neighbours.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector table(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  const auto alike = [&](std::size_t i, std::size_t j) { return std::tolower(a[i - 1]) == std::tolower(b[j - 1]); };
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      std::size_t& distance = table[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      distance = std::min({table[i - 1][j] + 1, table[i][j - 1] + 1, table[i - 1][j - 1] + (alike(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && alike(i, j - 1) && alike(i - 1, j)) distance = std::min(distance, table[i - 2][j - 2] + 1);
    }
  }
  return table.back().back();
}

TEST(Diagnostics, TheHintIsTheClosestName) {
  std::mt19937 random(1);
  const auto name_of = [&](std::size_t length) {
    std::string name;
    while (name.size() < length) name += "abB"[random() % 3];
    return name;
  };
  int hints = 0;
  for (int round = 0; round < 1000; ++round) {
    const std::string misspelt = name_of(1 + random() % 64);
    Strings names;
    for (int i = 0; i < 5; ++i) names.push_back(name_of(std::clamp<std::size_t>(misspelt.size() + i, 3, 66) - 2));
    std::pair<std::size_t, std::string> best{(misspelt.size() + 1) / 3 + 1, ""};
    Suggestion suggestion(misspelt);
    for (const std::string& name : names) {
      suggestion.consider(name);
      if (name != misspelt) best = std::min(best, {edit_distance(misspelt, name), name});
    }
    EXPECT_EQ(suggestion.hint(), best.second.empty() ? "" : "did you mean '" + best.second + "'?") << misspelt;
    hints += best.second.empty() ? 0 : 1;
  }
  EXPECT_GT(hints, 300);
}

TEST(Diagnostics, AFloodOfUnknownNamesLooksAtTheDeclaredOnesOnlyAFewTimes) {
  Faults faults;
  int looks = 0;
  Strings hints;
  for (int i = 0; i < 1000; ++i) {
    hints.push_back(faults.hint_for("lenght", [&](Suggestion& suggestion) {
      ++looks;
      for (int k = 0; k < 100'000; ++k) suggestion.consider(k == 500 ? "length" : "height_of_it");
    }));
  }
  EXPECT_LE(looks, 10);
  EXPECT_EQ(hints.front(), "did you mean 'length'?");
  EXPECT_EQ(hints.back(), "");
}

}  // namespace
}  // namespace lazyta::frontend::testing
