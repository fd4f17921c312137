// Random updates over a fixed set of declarations, with every way to read and write a cell.
#pragma once

#include <random>
#include <string>
#include <vector>

namespace lazyta::semantics::testing {

class RandomCode {
 public:
  explicit RandomCode(unsigned seed) : dice_(seed) {}

  /// A model with one edge, whose update calls a random function. The variables m, k, w and q get the `prefix`.
  std::string model(const std::string& prefix = "") {
    std::string text =
        "typedef int[-1,4] small; typedef struct { small u; small v; } pair; clock x, y[2];"
        "small a, b = 1, t[3]; pair r, s[2];" +
        prefix + " small m, k = 1, w[2];" + prefix + " pair q;" +
        "void bump(small &n) { n = (n + 1) % 3; } int sign(int n) { if (n > 0) return 1; return 0; }";
    text += "void g(small &c, int d) { int e;" + block(2, true) + "}";
    can_call_ = true;
    text += "void f(small &c, int d) { int e;" + block(2, true) + "}";
    can_call_ = false;
    return text + "process P() { state A; init A; trans A -> A { assign f(" + one_of({"a", "m"}) + ", " +
           one_of({"1", "b", "k"}) + "); }; } system P;";
  }

  unsigned below(std::size_t count) { return static_cast<unsigned>(dice_() % count); }

 private:
  std::string one_of(const std::vector<std::string>& texts) { return texts[below(texts.size())]; }

  std::string index() { return one_of({"0", "1", "a & 1", "e & 1", "b", "d & 1", "1", "0", "m & 1"}); }

  std::string place() {
    switch (below(12)) {
      case 0: return "t[" + index() + "]";
      case 1: return "s[" + index() + "].v";
      case 2: return "w[" + index() + "]";
      case 3: return one_of({"(b ? a : r.u)", "(m ? k : q.u)", "(a ? m : k)"});
      default: return one_of({"a", "b", "c", "r.u", "m", "m", "k", "k", "q.v"});
    }
  }

  std::string value(int depth) {
    if (depth == 0) return below(2) == 0 ? place() : one_of({"0", "1", "2", "d", "e"});
    const std::string first = value(depth - 1);
    const std::string second = value(static_cast<int>(below(depth)));
    switch (below(12)) {
      case 0: return "(" + first + " ? " + second + " : " + value(0) + ")";
      case 1: return "sign(" + first + ")";
      case 2: return "(" + place() + " = " + first + ")";
      case 3: return one_of({"(r == q)", "(s[a & 1] == r)"});
      default:
        return "(" + first + one_of({" + ", " - ", " < ", " == ", " && ", " || ", " <? ", " / ", " & "}) + second + ")";
    }
  }

  std::string statement(int depth) {
    const std::string operand = value(static_cast<int>(below(3)));
    switch (below(depth == 0 ? 9 : 14)) {
      case 0: return one_of({"x", "y[a & 1]", "y[1]"}) + " = " + one_of({"0", "0", "a"}) + ";";
      case 1: return one_of({"r = s[b & 1];", "s[a & 1] = r;", "q = r;", "r = q;"});
      case 2: return "bump(" + place() + ");";
      case 3: return can_call_ ? "g(" + place() + ", " + operand + ");" : "e = " + operand + ";";
      case 4: return "e = " + operand + ";";
      case 9: return "if (" + operand + ") return;";
      case 10:
      case 11: return "if (" + operand + ") " + block(depth - 1);
      case 12: {
        const std::string then = block(depth - 1);
        return "if (" + operand + ") " + then + " else " + block(depth - 1);
      }
      case 13: return "{ int i; for (i = 0; i < 3 && i < " + operand + "; i++) " + block(depth - 1) + "}";
      default: return place() + " = " + operand + ";";
    }
  }

  std::string block(int depth, bool outermost = false) {
    std::string text;
    for (unsigned count = 1 + below(outermost ? 4 : 2); count > 0; --count) text += statement(depth);
    return "{" + text + (!outermost && below(6) == 0 ? " return; }" : "}");
  }

  std::mt19937 dice_;
  bool can_call_ = false;
};

}  // namespace lazyta::semantics::testing
