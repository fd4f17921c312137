// The range analysis: that it holds every value, and that it learns from guards and conditions.
#include "semantics/analysis/ranges.hpp"

#include <gtest/gtest.h>

#include <random>

#include "frontend/load.hpp"
#include "frontend/network/arithmetic.hpp"

namespace lazyta::semantics {
namespace {

using Ends = std::pair<std::int64_t, std::int64_t>;

/// Of the first variable.
Ends ends_in(const std::string& xta) {
  const frontend::Network network = frontend::parse(xta);
  const Range range = Ranges(network).of_cell(network.variables.front().cell);
  return {range.min, range.max};
}

/// A process with a loop for each label.
std::string loops(const std::string& name, std::initializer_list<const char*> labels) {
  std::string edges;
  for (const char* label : labels) edges += (edges.empty() ? "A -> A { " : ", A -> A { ") + std::string(label) + " }";
  return "process " + name + "() { state A; init A; trans " + edges + "; }\n";
}

Ends ends_of_counter(const std::string& functions, std::initializer_list<const char*> labels) {
  return ends_in("int n; " + functions + loops("P", labels) + "system P;");
}

TEST(Range, HoldsEveryResultOfEveryOperationAlsoWhereItWraps) {
  using frontend::Op;
  std::mt19937 random(1);
  const std::array<std::int64_t, 8> centres{0, 0, 5, -7, 31, 46341, INT32_MAX, INT32_MIN};
  const auto draw = [&] {
    const std::int64_t stride = 1 + random() % 3;
    const std::int64_t min = centres[random() % centres.size()] - static_cast<std::int64_t>(random() % 5);
    return Range::between(min, min + stride * static_cast<std::int64_t>(random() % 5), stride)
        .within(INT32_MIN, INT32_MAX);
  };
  for (int round = 0; round < 2000; ++round) {
    const Range left = draw();
    const Range right = draw();
    for (Op op = Op::add; op <= Op::greater; op = static_cast<Op>(static_cast<int>(op) + 1)) {
      const Range results = apply(op, left, right);
      const Range holding = frontend::is_comparison(op) ? left.where(op, right) : left;
      left.for_each([&](std::int32_t a) {
        right.for_each([&](std::int32_t b) {
          const std::optional<std::int32_t> result = frontend::apply(op, a, b);
          ASSERT_TRUE(!result || !results.within(*result, *result).empty()) << a << " op " << int(op) << " " << b;
          ASSERT_TRUE(result != 1 || !holding.within(a, a).empty()) << a << " op " << int(op) << " " << b;
        });
      });
    }
  }
}

TEST(Ranges, AGuardBoundsACounter) {
  EXPECT_EQ(ends_of_counter("", {"guard n < 3; assign n++;"}), Ends(0, 3));
  EXPECT_EQ(ends_of_counter("", {"guard n <= 1000; assign n++;", "guard n > 0; assign n--;"}), Ends(0, 1001));
  EXPECT_EQ(ends_of_counter("", {"guard 100 >= n + 7; assign n += 7;"}), Ends(0, 100));
  EXPECT_EQ(ends_of_counter("", {"guard n != 50; assign n++;"}), Ends(0, 50));
  EXPECT_EQ(ends_of_counter("", {"guard !(n <= -40 || n > 9); assign n--;"}), Ends(-40, 0));
  EXPECT_EQ(ends_of_counter("int m = 20;", {"guard n < m; assign n++;", "assign m = 60;"}), Ends(0, 60));
}

TEST(Ranges, SoDoConditionsIndicesAndRemainders) {
  EXPECT_EQ(ends_of_counter("", {"assign n = n < 90 ? n + 1 : 0;"}), Ends(0, 90));
  EXPECT_EQ(ends_of_counter("", {"assign n = (n + 1) % 50;", "guard n > 0; assign n--;"}), Ends(0, 49));
  EXPECT_EQ(ends_of_counter("void f() { if (n == 70) n = 0; else n++; }", {"assign f();"}), Ends(0, 70));
  EXPECT_EQ(ends_of_counter("void f() { if (n >= 70) return; n++; }", {"assign f();"}), Ends(0, 70));
  EXPECT_EQ(ends_of_counter("void f() { while (n < 70) n++; }", {"assign f();"}), Ends(0, 70));
  EXPECT_EQ(ends_of_counter("int a[30];", {"assign a[n] = 1, n++;", "guard n > 0; assign n--;"}), Ends(0, 30));
}

TEST(Ranges, FactsPassThroughCalls) {
  const std::string functions = "int m; bool room() { return n < 40; } void up(int &v) { v++; }";
  EXPECT_EQ(ends_of_counter(functions, {"guard room(); assign up(n);", "assign up(m);"}), Ends(0, 40));
}

TEST(Ranges, AFactEndsWhereItsCellMayBeWritten) {
  std::string long_function = "int m; void big() { n += 5;";
  for (int line = 0; line < 1000; ++line) long_function += " m = (m + 1) % 7;";
  EXPECT_GE(ends_of_counter(long_function + "}", {"guard n < 3; assign big(), n++;"}).second, 6);
  EXPECT_GE(ends_of_counter("void f() { int i; for (i = 0; i < 9; i++) n++; }", {"guard n < 1; assign f();"}).second,
            9);
  EXPECT_GE(ends_of_counter("bool f() { n += 9; return 1; } void g() { if (n < f()) n++; }", {"assign g();"}).second,
            10);
  EXPECT_GE(ends_of_counter("before_update { n = 9 }", {"guard n < 1; assign n++;"}).second, 10);
}

TEST(Ranges, AReceiversGuardIsOutOfDateOnlyAfterAnUpdateOnItsChannel) {
  const auto with = [](const std::string& kind, const char* other) {
    return ends_in("int n; " + kind + " c, d;" + loops("R", {"guard n < 3; sync c?; assign n++;"}) +
                   loops("Q", {other}) + loops("S", {"sync c!;"}) + "system Q, R, S;");
  };
  EXPECT_EQ(with("chan", "sync d!; assign n = 9;"), Ends(0, 9));
  EXPECT_EQ(with("chan", "sync c?; assign n = 9;"), Ends(0, 9));
  EXPECT_GE(with("chan", "sync c!; assign n = 9;").second, 10);
  EXPECT_GE(with("broadcast chan", "sync c?; assign n = 9;").second, 10);
}

TEST(Ranges, ASumThatWrapsTellsNothingAboutItsOperand) {
  EXPECT_EQ(ends_in("int32_t n; int32_t m;" + loops("P", {"assign m = INT32_MAX;", "guard m + 1 < 0; assign n = m;"}) +
                    "system P;")
                .second,
            INT32_MAX);
}

}  // namespace
}  // namespace lazyta::semantics
