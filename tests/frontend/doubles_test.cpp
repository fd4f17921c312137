// Doubles are computed wherever they are temporaries, and dropped where they depend on what the state leaves out.
#include <array>
#include <random>

#include "frontend/models.hpp"

namespace lazyta::frontend::testing {
namespace {

/// `d` is part of the state.
const std::string around = "clock x; int n = 2, v; double d = 1.5; void grow() { d *= 2; }\n";

/// The value of `v` after `update`.
std::string after(const std::string& functions, const std::string& update = "f()") {
  return outcome(around + functions, update, "v");
}

TEST(Doubles, AnIntegerIsComputedThroughDoubles) {
  EXPECT_EQ(after("", "v = fint(100.0 * n / 3)"), "66");
  EXPECT_EQ(after("", "v = fint(-n / 0.75) + 10 * fint(round(hypot(n, 1.5)))"), "28");
  EXPECT_EQ(after("", "v = fint(fma(n, 0.25, n ** 3.0) * 2) + (0.5 * n <? 0.75 >? 0.5 == 0.75)"), "18");
  EXPECT_EQ(after("", "v = fint(10 * ((n > 1 ? 1 : 2.0) / 2) + 100 * ((true ? 1 : 2.0) / 2))"), "55");
  EXPECT_EQ(after("", "v = fint(n++ * 1.5 + n)"), "6");
  EXPECT_EQ(after("", "v = fint(lgamma(100 * n)) + fint(ldexp(ldexp(0.25, -500 * n), 1030) / 1e8)"), "859");
  EXPECT_EQ(value_of("fint(sqrt(n) * 1000)", around), "1414");
  EXPECT_EQ(guard_of(around, "n / 4.0 > 0.4 * n || !(n * 0.25)"), "0");
  EXPECT_EQ(value_of("fint(" + repeated("n * 0.25 + ", 3000) + "0)", around), "1500");
}

TEST(Doubles, NaNsAndZerosBehaveAsInC) {
  const std::string nan = "((n - 2.0) / 0)";
  EXPECT_EQ(after("", "v = !(" + nan + " < 1) && !(" + nan + " >= 1) && " + nan + " != " + nan), "1");
  EXPECT_EQ(after("", "v = signbit(-(n - 2.0)) + 2 * (1 / (n - 2.0) > DBL_MAX)"), "3");
  EXPECT_EQ(after("void f() { double a[2] = {0, n}, b[2] = {-0.0, 2}; v = a == b; }"), "1");
  EXPECT_EQ(after("", "v = fint" + nan), "The double nan stands where symbolic verification needs a 32-bit integer");
  EXPECT_HAS(after("", "v = fint(n * 1073741824.0) > 0"), "The double 2147483648 stands");
  EXPECT_EQ(after("", "v = fint(n * -1073741824.25) == INT32_MIN"), "1");
}

TEST(Doubles, FunctionsTakeHoldAndGiveThem) {
  const std::string functions = R"(
    typedef struct { int count; double total[2]; } Tally;
    double mix(double a, double b) { return 10 * a + b; }
    void halve(double &a) { a /= 2; }
    double first(const double &a) { return a; }
    Tally add(Tally t, double a) { t.total[t.count++ % 2] += a; return t; })";
  EXPECT_EQ(after(functions, "v = fint(mix(n * 0.25, mix(n, 0.5)) * 2)"), "51");
  EXPECT_EQ(after(functions + "void f() { double a[3] = {1, 3}; halve(a[n - 1]); v = fint(first(a[1]) * first(4)); }"),
            "6");
  EXPECT_EQ(after(functions + "void f() { Tally t; t = add(add(t, 0.5), n); v = fint(mix(t.total[0], t.total[1])); }"),
            "7");
  EXPECT_EQ(after("void f() { double a = 1, b; while (a < 100) a *= n + 0.5; v = fint(b = a) + fint(b++ + ++b); }"),
            "734");
  EXPECT_EQ(after("void f() { double a, b; (n > 1 ? a : b) = 1.5; v = fint(a * 2 + b); }"), "3");
  EXPECT_EQ(after("int f() { double a[300]; a[299] += n; return fint(a[299]); }", "v = f() + f()"), "4");
  EXPECT_EQ(after("double f() { if (n < 0) return 1; }", "v = fint(f())"),
            "Function 'f' ends without returning a value");
}

TEST(Doubles, ConstantsMayComeFromFunctionsAndTables) {
  const std::string constants = R"(
    double root(double a) { double r = a; for (i : int[1,20]) r = (r + a / r) / 2; return r; }
    const double SIDE = root(10), TABLE[3] = {0.5, SIDE, 2 * SIDE};
    int cells[fint(SIDE)] = {1, 2, fint(TABLE[2])};)";
  EXPECT_EQ(after(constants, "v = fint(100 * TABLE[n]) + cells[n]"), "638");
  EXPECT_EQ(count_of(loaded(with_edge(around + constants, "assign v = fint(root(16) + SIDE);")), Op::real_function),
            0U);
  EXPECT_EQ(after("const double C[2] = {2.0, random(1)};", "v = fint(C[0])"), "2");
  EXPECT_HAS(after("const double C[2] = {2.0, random(1)};", "v = fint(C[n - 1])"), "A random number");
  EXPECT_HAS(after("const double C = n * 2.0;", "v = fint(C)"), "computed from a variable");
}

TEST(Doubles, ASumOfDoublesIsADouble) {
  EXPECT_EQ(after("", "v = fint(10 * ((sum (i : int[1,3]) 1.0) / 2))"), "15");
  EXPECT_EQ(after("", "v = fint(sum (i : int[1,3]) 0.25 * i * n)"), "3");
  EXPECT_EQ(after("", "v = fint(sum (i : int[1,1000]) 0.125 * n)"), "250");
  EXPECT_EQ(after("", "d = sum (i : int[1,1000]) d, v = 1"), "1");
}

TEST(Doubles, OneThatIsNeverAssignedIsAConstant) {
  const std::string declarations = R"(double rate = 2.5, table[3] = {1, 2, 3.5}; struct { int k; double w; } r = {0, 4};
    double scaled(double &a, double b) { b *= a; return b; }
    void set(double &a) { a = 0; }
    int early() { return fint(scaled(rate, rate) + table[n] + r.w); })";
  EXPECT_EQ(after(declarations + "void f() { double rate; rate = 1; set(rate); r.k++; v = early(); }"), "13");
  EXPECT_EQ(after(declarations + "int a[fint(rate)];", "a[1] = 7, v = a[1]"), "7");
  for (const std::string statement :
       {"rate = 1;", "table[n]++;", "set(r.w);", "r = r;", "(n ? d : rate) = 1;", "{ double rate; } set(rate);"}) {
    const std::string later = declarations + "void later() { " + statement + " }";
    EXPECT_HAS(after(later, "v = early()"), "stored in the state") << statement;
    EXPECT_EQ(after(later, "later(), v = 1"), "1") << statement;
  }
  EXPECT_EQ(value_of("fint(rate = 1)", around + declarations), "Property must be side-effect free");

  const Network network = loaded(R"(double kept = 1, changed = 2, flowing = 3;
    process Reader(double &a, double b) { double own = a + b; state A { flowing' == 1 }; init A; }
    process Writer(double &a) { state A; init A; trans A -> A { assign a = 0; }; }
    Partial(double &c) = Writer(c); R = Reader(kept, 4); W = Partial(changed); system R, W;)",
                                 {"sup: fint(kept + R.own)", "sup: fint(changed)", "sup: fint(flowing)"});
  EXPECT_EQ(shown(network, network.queries[0].measures.at(0).value), "6");
  EXPECT_EQ(network.queries[1].kind, Query::Kind::unsupported);
  EXPECT_EQ(network.queries[2].kind, Query::Kind::unsupported);
}

TEST(Doubles, WhatDependsOnTheStateIsDroppedBesideWhatIsComputed) {
  const std::string limit = "double limit(double a) { if (a > 3) return 3; return a; }";
  EXPECT_EQ(after(limit + "void f() { double a = limit(d), b = limit(n * 2.5); d = a + b; v = fint(b); }"), "3");
  EXPECT_EQ(after("void f() { double a = 1, b; while (a < d) a *= 2; if (a > 2) b = 1; d = b; v = 1; }"), "1");
  EXPECT_EQ(after("void f() { double a, b[2]; a = v++ + 0.5 * fint(d); b[fint(x)] = v++; d = a + b[0]; }"), "2");
  EXPECT_EQ(after("void f(double &total, double a) { total += a; v += fint(a * 10); }", "f(d, n * 0.25)"), "5");
  EXPECT_EQ(after("void f(double a, double b) { if (a > b) d = a; v += fint(b); }", "f(random(1), 2), f(1, 3)"), "5");
  EXPECT_EQ(after("void f() { double a; if (false) a = random(1); else a = n; v = fint(a); }"), "2");
  EXPECT_EQ(
      after(
          "struct { double w; int k; } r; void f() { struct { double w; int k; } s = {1, n}; r = s; s = r; v = s.k; }"),
      "2");
  EXPECT_EQ(after("", "v = fint(d = n * 1.5)"), "3");
}

TEST(Doubles, ADroppedAssignmentIsNeverMistakenForNone) {
  const std::string functions = R"(import "none.so" { void fill(double &a); };
    void roll(double &a) { a = random(1); }
    void reset(clock &c) { c = 0; }
    int bump(double &a) { a += 1; return 1; }
    void maybe(double &a) { if (d > 1) a = 2; }
    void alias(double &a, double &b) { a = d; v = fint(b); })";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"a = d;", "stored in the state"},
      {"if (d > 1) a = 2;", "stored in the state"},
      {"d > 1 && (a = 2);", "stored in the state"},
      {"d = d > 1 ? (a = 2) : 3;", "stored in the state"},
      {"for (i : int[0,1]) { a = b; b = d; }", "stored in the state"},
      {"(n > 1 ? a : d) = 2;", "stored in the state"},
      {"maybe(a);", "stored in the state"},
      {"alias(a, a);", "stored in the state"},
      {"roll(a);", "random"},
      {"fill(a);", "imported"},
      {"reset(a);", "mixes a clock"},
      {"a = x;", "clock's value"},
      {"if (x > bump(a)) d = 0;", "clock's value"}};
  for (const auto& [statement, cause] : cases) {
    const std::string result = after(functions + "void f() { double a = 1, b; " + statement + " v = fint(a); }");
    EXPECT_HAS(result, cause) << statement;
  }
  EXPECT_EQ(after(functions + "void f() { double a = 1; d = random(bump(a)) + (a *= 3); v = fint(a); }"), "6");
}

TEST(Doubles, AQueryCallsAProcessFunctionWithAnyArgument) {
  const Network network = loaded(around + R"(process P(const int[1,2] id) {
      double share(double a, double b) { return id * a; } state A; init A; } system P;)",
                                 {"sup: fint(P(n).share(1.5, d))", "sup: fint(P(2).share(d, 1.5))"});
  EXPECT_EQ(shown(network, network.queries[0].measures.at(0).value), "3");
  EXPECT_HAS(network.queries[1].diagnostics.at(0).message, "stored in the state");
}

/// Runs random assignments, some of which depend on `d`, here and in a model. The model may refuse, but never differs.
TEST(Doubles, AComputedValueIsTheOneThatCGives) {
  std::mt19937 dice(1);
  int answered = 0;
  constexpr int programs = 400;
  for (int round = 0; round < programs; ++round) {
    std::array<double, 4> values{1, 2, 3, 1.5};
    const Strings names{"a", "b", "c[n - 1]", "d"};
    const auto pick = [&] { return dice() % 10 == 0 ? 3 : dice() % 3; };
    std::string body;
    for (int step = 0; step < 4; ++step) {
      const std::array<std::size_t, 3> at{pick(), pick(), pick()};
      const auto [target, left, right] = std::tuple(names[at[0]], names[at[1]], names[at[2]]);
      const double average = (values[at[1]] + values[at[2]]) / 2;
      const bool less = values[at[1]] < values[at[2]];
      switch (dice() % 4) {
        case 0:
          body += target + " = mean(" + left + ", " + right + ");";
          values[at[0]] = average;
          break;
        case 1:
          body += "put(" + target + ", " + left + ", " + right + ");";
          values[at[0]] = average;
          break;
        case 2:
          body += "if (" + left + " < " + right + ") " + target + " += 0.25;";
          values[at[0]] += less ? 0.25 : 0;
          break;
        default:
          body += target + " = " + left + " < " + right + " ? " + left + " * 3 : 0.5;";
          values[at[0]] = less ? values[at[1]] * 3 : 0.5;
      }
    }
    const std::string result = after(R"(double mean(double p, double q) { return (p + q) / 2; }
      void put(double &to, const double &p, double q) { to = mean(p, q); }
      void f() { double a = 1, b = 2, c[2] = {0, 3}; )" +
                                     body + " v = fint(64 * a); }");
    if (result.find("stored in the state") != std::string::npos) {
      EXPECT_NE(body.find('d'), std::string::npos) << body;
      continue;
    }
    ++answered;
    EXPECT_EQ(result, std::to_string(static_cast<int>(64 * values[0]))) << body;
  }
  EXPECT_GT(answered, programs / 2);
  EXPECT_LT(answered, programs);
}

}  // namespace
}  // namespace lazyta::frontend::testing
