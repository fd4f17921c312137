// Operators, types and initialisers give the values that the manual says.
#include "frontend/models.hpp"

#include <random>

namespace lazyta::frontend::testing {
namespace {

TEST(Expressions, PrecedenceFollowsTheManual) {
  EXPECT_EQ(value_of("2 + 3 * 4 - 6 / 4 % 2"), "13");
  EXPECT_EQ(value_of("1 << 2 + 1 <? 5"), "5");
  EXPECT_EQ(value_of("1 | 2 ^ 3 & 6 == 6"), "3");
  EXPECT_EQ(value_of("1 || 0 imply 0"), "0");
  EXPECT_EQ(value_of("0 imply 0 imply 0"), "0");
  EXPECT_EQ(value_of("0 and 0 || 1"), "1");
  EXPECT_EQ(value_of("not 2 == 3"), "0");
  EXPECT_EQ(value_of("2 xor 3"), "0");
  EXPECT_EQ(value_of("0 ? 1 : 0 ? 2 : 3"), "3");
  EXPECT_EQ(value_of("1 ? 0 ? 4 : 5 : 6"), "5");
  EXPECT_EQ(value_of("3 * 2 ** 3"), "24");
  EXPECT_EQ(value_of("sum (i : int[1,3]) i + 1"), "9");
}

TEST(Expressions, FoldingGivesWhatEvaluationGives) {
  std::mt19937 random(1);
  const Strings signs{"+",  "-", "*",  "/",  "%",  "<<", ">>", "&",  "|",  "^",     "<?",
                      ">?", "<", "<=", "==", "!=", ">=", ">",  "&&", "||", "imply", "xor"};
  const Strings leaves{"a", "b", "c", "d", "e"};
  const auto expression = [&](const auto& self, int depth) -> std::string {
    const auto shape = depth == 0 ? 0 : random() % 8;
    if (shape == 0) return leaves[random() % leaves.size()];
    std::string text = "(" + self(self, depth - 1);
    if (shape <= 2) return (shape == 1 ? "!" : "-") + text + ")";
    text += shape == 3 ? " ? " + self(self, depth - 1) + " : " : " " + signs[random() % signs.size()] + " ";
    return text + self(self, depth - 1) + ")";
  };
  const Strings values{"a = 0", "b = 1", "c = -1", "d = 7", "e = 2147483647"};
  for (int round = 0; round < 400; ++round) {
    std::string variables;
    std::string some_constant;
    for (const std::string& value : values) {
      variables += "int32_t " + value + ";";
      some_constant += (random() % 3 != 0 ? "const int " : "int32_t ") + value + ";";
    }
    const std::string text = expression(expression, 4);
    EXPECT_EQ(value_of(text, some_constant), value_of(text, variables)) << some_constant << text;
  }
}

TEST(Expressions, InvalidEvaluationsNameTheirValues) {
  EXPECT_EQ(outcome("int v = 32767;", "v++", "v"), "Assignment of value '32768' to variable 'v' is out of range");
  EXPECT_EQ(outcome("int a[int[1,3]], i;", "a[i] = 1", "i"), "Array index '0' is out of range [1, 3]");
  EXPECT_EQ(outcome("clock x; int v;", "x = v - 1", "v"), "Assignment of negative value '-1' to clock 'x'");
  EXPECT_EQ(value_of("1 / 0"), "Division by zero in 1 / 0");
  EXPECT_EQ(value_of("1 << -1"), "Shift by a negative count in 1 << -1");
  EXPECT_EQ(value_of("0 ** -1"), "Division by zero in 1 / 0");
}

TEST(Expressions, ArithmeticWrapsInConstantsAndAtRunTime) {
  const std::vector<std::pair<std::string, std::int32_t>> cases{{"top + 1", INT32_MIN},
                                                                {"bottom - 1", INT32_MAX},
                                                                {"top * two", -2},
                                                                {"-bottom", INT32_MIN},
                                                                {"abs(bottom)", INT32_MIN},
                                                                {"bottom / -1", INT32_MIN},
                                                                {"bottom % -1", 0},
                                                                {"two << 30", INT32_MIN},
                                                                {"top << 4", -16},
                                                                {"top << 32", 0},
                                                                {"top >> 32", 0},
                                                                {"bottom >> top", -1},
                                                                {"two ** 31", INT32_MIN},
                                                                {"two ** top", 0},
                                                                {"(two + 1) ** 21", 1870418611},
                                                                {"two ** -1", 0},
                                                                {"(1 - two) ** -3", -1},
                                                                {"(1 - two) ** bottom", 1},
                                                                {"sum (i : int[1,2]) top", -2},
                                                                {"sum (i : int[1,1000]) top", -1000},
                                                                {"top + two > top", 0},
                                                                {"(top + two) / two", -1073741823}};
  for (const std::string type : {"const int", "int32_t"}) {
    for (const auto& [expression, value] : cases) {
      EXPECT_EQ(value_of(expression, type + " top = INT32_MAX, bottom = INT32_MIN, two = 2;"), std::to_string(value))
          << type << ": " << expression;
    }
  }
  EXPECT_EQ(value_of("N", "const int N = INT32_MAX + 2;"), "-2147483647");
  EXPECT_EQ(outcome("int32_t v = INT32_MAX, w;", "w = v++", "v + 1 == w + 2 && v < 0 && w > 0"), "1");
}

TEST(Expressions, AnInvalidEvaluationThatDoesNotRunIsNoFault) {
  EXPECT_EQ(outcome("int a[2], v;", "v = v > 0 ? a[2] / 0 : 4", "v"), "4");
}

TEST(Expressions, ABooleanTakesOneForAnyOtherValueThanZero) {
  EXPECT_EQ(outcome("bool b; int v = 5;", "b = v", "b"), "1");
  EXPECT_EQ(value_of("b + f(7)", "bool b = 9; bool f(bool c) { return c + 3; }"), "2");
  EXPECT_EQ(value_of("5 == true"), "0");
}

TEST(Expressions, ACompoundAssignmentEvaluatesItsTargetOnce) {
  EXPECT_EQ(outcome("int a[2] = {1, 2}, i;", "a[i++] += 5", "100 * i + 10 * a[0] + a[1]"), "162");
  EXPECT_EQ(outcome("int v = 3, w;", "w = v++ * 10 + --v", "w"), "33");
}

TEST(Expressions, AssignmentsAndInlineIfsAreReferences) {
  EXPECT_EQ(outcome("int v, w;", "(v == 1 ? v : w) = 4", "10 * v + w"), "4");
  EXPECT_EQ(outcome("int v;", "(v = 1) += 2, ++++v", "v"), "5");
  EXPECT_EQ(outcome("int a[2];", "(a[a[0]] = 1) += 2", "10 * a[0] + a[1]"), "30");
  EXPECT_EQ(outcome("int v, w;", "v = w = 2", "v + w"), "4");
}

TEST(Expressions, ArraysAndRecordsAreAssignedAndComparedWhole) {
  const std::string declarations = "typedef struct { int a; bool b[2]; } R; R r = {1, {0, 1}}, s[2]; int i = 1;";
  EXPECT_EQ(outcome(declarations, "s[i] = r", "10 * (s[1] == r) + (s[0] == r)"), "10");
  EXPECT_EQ(outcome(declarations, "s[0].b = s[1].b = r.b", "s[0].b[i] + (s[0] != r)"), "2");
  EXPECT_EQ(outcome("struct { const int a; } r = {1}, s = {2};", "r = s", "r.a"), "2");
  EXPECT_HAS(outcome("int a[2] = {1, 9}; int[0,3] b[2];", "b = a", "0"), "'9' to variable 'b[1]'");
}

TEST(Expressions, StringsAreComparedByTheirText) {
  const std::string declarations = R"(const string plum = "plum", pear = "pear"; bool yes = true;
    bool same(const string &a, string b) { return a == b; }
    string pick(bool first) { string s = pear; if (first) s = "plum"; return s; })";
  EXPECT_EQ(value_of(R"(plum == "plum" && plum != pear && "a\b" == "ab" && "" != " ")", declarations), "1");
  EXPECT_EQ(value_of(R"(same(plum, yes ? "plum" : pear) + 2 * same("pear", plum))", declarations), "1");
  EXPECT_EQ(value_of("same(pick(yes), pick(!yes)) + 2 * (pick(yes) == plum)", declarations), "2");
  EXPECT_HAS(outcome(declarations + "string s;", "s = plum, yes = same(s, plum)", "yes"),
             "A string that is not a constant");
  EXPECT_HAS(value_of("plum == 1", declarations), "expected a string");
  EXPECT_HAS(value_of("plum < pear", declarations), "expected a number");

  const Network network = loaded(R"(const string plum = "plum";
    process P(const string a, const string &b) { state A; init A; trans A -> A { guard a == b; }; }
    Same = P("plum", plum); Other = P(plum, "pear"); system Same, Other;)");
  EXPECT_EQ(network.processes[0].edges.size(), 1U);
  EXPECT_EQ(network.processes[1].edges.size(), 0U);
}

TEST(Expressions, InitialisersMayBeComputedPartialOrDesignated) {
  EXPECT_EQ(
      value_of("a[N - 1]",
               "int f(int n) { int s; while (n > 0) s += n--; return s; } const int N = f(2); int a[N] = {1, 2, N};"),
      "3");
  EXPECT_EQ(value_of("m[1][0] + m[1][1]", "const int row[2] = {4, 5}; int m[2][2] = {{1}, row};"), "9");
  EXPECT_EQ(value_of("r.b", "struct { int a, b; } r = {b: 7};"), "7");
  EXPECT_EQ(value_of("v", "int[2,5] v;"), "2");
  EXPECT_EQ(value_of("N", "const int N = 100000;"), "100000");
}

TEST(Expressions, ConstantsLeaveNoCode) {
  const Network network = loaded(with_edge("const int K[2] = {3, 4}; int twice(int n) { return 2 * n; } int a[9];",
                                           "assign a[twice(K[0])] = K[1] + 1;"));
  EXPECT_EQ(network.expressions.size(), 3U);
  EXPECT_TRUE(network.functions.empty());
}

TEST(Expressions, QuantifiersGiveTheSameAsLoopsAndUnrolled) {
  for (const std::string last : {"3", "999"}) {
    const std::string declarations = "typedef int[0," + last + "] T; const int L = " + last + "; int a[T];";
    EXPECT_EQ(outcome(declarations, "a[L] = 2, a[0] = 1", "sum (i : T) a[i]"), "3");
    EXPECT_EQ(outcome(declarations, "a[L] = 2", "(forall (i : T) a[i] == 0) + 10 * (exists (i : T) a[i])"), "10");
    EXPECT_EQ(value_of("(forall (i : T) a[i] == 0) + 10 * (exists (i : T) a[i])", declarations), "1");
    EXPECT_EQ(count_of(loaded(with_edge(declarations, "guard exists (i : T) a[i];")), Op::loop), last == "3" ? 0U : 1U);
  }
  EXPECT_EQ(value_of("sum (i : int[0,2]) sum (j : int[1,i]) j"), "4");
  EXPECT_EQ(value_of("exists (i : int[INT32_MAX - 500, INT32_MAX]) i == v", "int v;"), "0");
}

TEST(Expressions, BuiltInNamesAndLateKeywordsMayBeRedeclared) {
  EXPECT_EQ(
      value_of("abs(-3) + INT16_MAX", "int abs(int n) { return 1; } const int INT16_MAX = 2; typedef bool int8_t;"),
      "3");
  EXPECT_EQ(
      outcome("int sum, inf, select, meta, rate, double, hybrid, control, cost, switch, spawn, query, probability;",
              "sum = 1, meta = sum + 1, cost = meta, spawn = cost", "spawn + inf + control"),
      "2");
}

}  // namespace
}  // namespace lazyta::frontend::testing
