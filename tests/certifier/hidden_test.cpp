// Variables that a certificate leaves out.
#include "certifier/support.hpp"

namespace lazyta::certifier {
namespace {

std::string looping(const std::string& declarations, const std::string& edge) {
  return declarations + " process P() { state A; init A; trans A -> A { " + edge + " }; } system P;";
}

/// One node, in which the first variable is hidden and the others are 0.
Document hiding_the_first_of(std::int64_t variables, std::int64_t clocks = 0) {
  return {.claim = {.formula = "A[] true", .satisfied = true},
          .variables = variables,
          .clocks = clocks,
          .hidden = {{0, {}}},
          .nodes = {{Document::Numbers(1 + variables), {}, {}}}};
}

TEST(Hidden, AnIdleMetaIsLeftOutOfGraphsAndRuns) {
  for (const char* const update : {"m++", "count()", "wait()"}) {
    const std::string model = looping(
        "meta int[0,1] m; int[0,5] v; void count() { int i; for (i = 0; i < m; i++) m = m + i; m++; }"
        "void wait() { while (true) { if (m > 3) return; m++; } }",
        std::string("guard v < 5; assign v++, ") + update + ";");
    for (const char* const formula : {"A[] v <= 5", "E<> v == 5"}) {
      const Document proof = certificate_of(model, formula);
      EXPECT_TRUE(proof.hidden.contains(0)) << update;
      EXPECT_EQ(judge(model, proof), "accepted") << update;
    }
  }
}

TEST(Hidden, AVariableMayBeLeftOutIfNoValueOfItMatters) {
  for (const char* const update : {"v = (v + 1) % 4", "v = v > 1 ? 0 : 3, w = 0", "w = v, w = 0"}) {
    const std::string model = looping("int[0,3] v, w;", std::string("assign ") + update + ";");
    EXPECT_EQ(judge(model, hiding_the_first_of(2)), "accepted") << update;
  }
}

TEST(Hidden, WhateverDependsOnAHiddenVariableIsRefused) {
  const auto refusal = [](const std::string& edge, const std::string& prefix = "") {
    return judge(looping(prefix + " int[0,3] v; int[0,3] w; clock x; const int T[3] = {0, 0, 0};"
                                  "void spin() { while (v == 2) {} }",
                         edge),
                 hiding_the_first_of(2, 1));
  };
  EXPECT_TRUE(mentions(refusal("assign v++;"), "whether v stays in range depends on a variable"));
  EXPECT_TRUE(mentions(refusal("assign spin();"), "whether a loop ends"));
  for (const char* const prefix : {"", "meta"}) {
    EXPECT_TRUE(mentions(refusal("assign v = v > 0 ? 9 : 0;", prefix), "whether v stays in range"));
    EXPECT_TRUE(mentions(refusal("guard v == 1;", prefix), "a condition"));
    EXPECT_TRUE(mentions(refusal("assign w = v > 2;", prefix), "the value of w"));
    EXPECT_TRUE(mentions(refusal("assign w = T[v];", prefix), "whether an evaluation is valid"));
    EXPECT_TRUE(mentions(refusal("assign v == 3 ? w = 1 / w : 0;", prefix), "whether an evaluation is valid"));
    EXPECT_TRUE(mentions(refusal("assign v == 3 ? x = 0 : 0;", prefix), "an assignment to a clock"));
  }
}

TEST(Hidden, VersionOneLeavesOutAPassingMetaWithoutSayingSo) {
  const std::string model =
      looping("meta int passing, fixed; int v;", "guard fixed == 0; assign passing = 1, v = passing;");
  Document proof{.claim = {.formula = "A[] true", .satisfied = true},
                 .variables = 3,
                 .nodes = {{{0, 0, 0, 0}, {}, {}}, {{0, 0, 0, 1}, {}, {}}}};
  EXPECT_TRUE(mentions(judge(model, proof), "no node has the state"));
  proof.version = 1;
  EXPECT_EQ(judge(model, proof), "accepted");
  EXPECT_TRUE(mentions(judge(edited(model, "passing = 1", "passing = 1, fixed = 1"), proof), "no node has the state"));
}

}  // namespace
}  // namespace lazyta::certifier
