// The certifier refuses a false live set, absent process, permutation or stubborn set.
#include <algorithm>

#include "certifier/support.hpp"
#include "oracle/random_network.hpp"
#include "oracle/seeds.hpp"

namespace lazyta::certifier {
namespace {

TEST(FalseLiveSet, LeavesOutAVariableThatIsReadLater) {
  const std::string text = R"(int[0,2] v;
    process P() { state a, b, c, d; init a;
      trans a -> b { select i : int[1,2]; assign v = i; }, b -> c {}, c -> a { guard v > 0; }, c -> d { guard v == 0; }; }
    system P;)";
  const Document proof = certificate_of(text, "A[] not P.d");
  ASSERT_EQ(judge(text, proof), "accepted");
  ASSERT_TRUE(proof.live.at(0).empty());
  for (const std::size_t location : {1, 2}) {
    Document forged = proof;
    ASSERT_EQ(forged.live[location].erase(0), 1);
    EXPECT_NE(judge(text, forged), "accepted");
  }
}

TEST(FalseLiveSet, HidesAnOverflow) {
  const std::string text =
      "int[0,3] n; process P() { state a; init a; trans a -> a { assign n = (n + 1) % 4; }; } system P;";
  const Document proof = certificate_of(text, "A[] P.a");
  ASSERT_EQ(proof.nodes.size(), 1);
  EXPECT_EQ(judge(text, proof), "accepted");
  EXPECT_NE(judge(edited(text, "% 4", "% 5"), proof), "accepted");
}

TEST(FalseAbsence, OfAProcessThatIsMoreThanAListener) {
  const std::string text = R"(broadcast chan go; bool seen, open; clock x;
    process P() { state a, bad; init a; trans a -> a { sync go!; }, a -> bad { guard open; }; }
    process Log() { state a, b; init a; trans a -> b { sync go?; assign seen = true; }; }
    system P, Log;)";
  Document proof = certificate_of(text, "A[] not P.bad");
  ASSERT_TRUE(proof.absent.contains(1));
  EXPECT_EQ(judge(text, proof), "accepted");
  EXPECT_TRUE(
      mentions(judge(edited(text, "seen = true", "open = true"), proof), "Log is left out, but it changes open"));
  EXPECT_TRUE(mentions(judge(edited(text, "state a, b;", "state a, b { x <= 1 };"), proof), "could hold up"));
  proof.claim.formula = "A[] not Log.b";
  EXPECT_TRUE(mentions(judge(text, proof), "what the formula says"));
  proof.claim.formula = "A[] not deadlock";
  EXPECT_TRUE(mentions(judge(text, proof), "speaks of deadlock"));
}

class FalsePermutation : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_FALSE(proof.generators.empty());
    ASSERT_EQ(judge(fischer, proof), "accepted");
  }

  Document proof = certificate_of(fischer, "A[] forall (i : int[1,3]) P(i).cs imply id == i");
};

TEST_F(FalsePermutation, OfAModelThatTellsIdsApart) {
  EXPECT_TRUE(mentions(judge(edited(fischer, "x > 2", "x > 4 - me"), proof), "no symmetry"));
  EXPECT_TRUE(mentions(judge(edited(fischer, "id == me", "id >= me"), proof), "no symmetry"));
}

TEST_F(FalsePermutation, OfAFormulaThatNamesAProcess) {
  for (const char* const formula : {"A[] not P(1).cs", "A[] not P(2).cs", "A[] not P(3).cs"}) {
    proof.claim.formula = formula;
    EXPECT_TRUE(mentions(judge(fischer, proof), "no symmetry"));
  }
}

TEST_F(FalsePermutation, ThatForgetsTheClocksOrTheIds) {
  Document forged = proof;
  forged.generators[0].images[2].clear();
  EXPECT_TRUE(mentions(judge(fischer, forged), "no symmetry"));
  proof.generators[0].value_map_of.clear();
  EXPECT_TRUE(mentions(judge(fischer, proof), "no symmetry"));
}

TEST_F(FalsePermutation, ThatIsNoBijection) {
  Document::SparseList& processes = proof.generators[0].images[0];
  processes.erase(processes.begin());
  EXPECT_TRUE(mentions(judge(fischer, proof), "no bijection"));
}

TEST_F(FalsePermutation, OfAStep) {
  for (Document::Node& node : proof.nodes) node.words.clear();
  EXPECT_TRUE(mentions(judge(fischer, proof), "no node"));
}

/// The first node follows only P's step.
class FalseStubbornSet : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_EQ(judge(text, proof), "accepted");
    ASSERT_EQ(proof.nodes[0].held.size(), 1);
    ASSERT_EQ(proof.nodes[0].held[0][0].process, 0);
  }
  [[nodiscard]] std::string judge_with(const std::string& from, const std::string& to) const {
    return judge(edited(text, from, to), proof);
  }

  std::string text = R"(bool p, q; clock x;
    process P() { state a, b; urgent a; init a; trans a -> b { assign p = true; }; }
    process Q() { state c, d, bad; init c; trans c -> d { assign q = true; }; }
    system P, Q;)";
  Document proof = certificate_of(text, "A[] not Q.bad && (Q.d imply q)", {.reductions = Reductions{.order = true}});
};

TEST_F(FalseStubbornSet, WhereTimeMayPassAndMatters) {
  EXPECT_TRUE(mentions(judge_with("urgent a;", "urgent b;"), "time may pass"));
  EXPECT_TRUE(mentions(judge_with("b; urgent a;", "b { x <= 1 };"), "time may pass"));
  EXPECT_TRUE(
      mentions(judge(edited(edited(text, "urgent a;", ""), "p = true", "p = true, x = 0"), proof), "time may pass"));
}

TEST_F(FalseStubbornSet, WithAConflictOutside) {
  EXPECT_TRUE(mentions(judge_with("trans c -> d", "trans c -> d { guard !p; assign q = true; }, c -> d"), "interfere"));
  EXPECT_TRUE(mentions(judge_with("q = true", "q = true, p = true"), "interfere"));
}

TEST_F(FalseStubbornSet, ThatEntersACommittedLocation) {
  EXPECT_TRUE(mentions(judge_with("urgent a;", "commit b; urgent a;"), "enters a committed location"));
}

TEST_F(FalseStubbornSet, WhoseKeyIsNotAlwaysEnabled) {
  EXPECT_TRUE(mentions(judge_with("assign p = true", "guard x < 1; assign p = true"), "no key"));
}

TEST_F(FalseStubbornSet, WhoseKeyIsVisibleOrMakesNoProgress) {
  Document forged = proof;
  forged.claim.formula = "A[] not (Q.d && !p)";
  EXPECT_TRUE(mentions(judge(text, forged), "no key"));
  std::ranges::fill(proof.numbering, 0);
  EXPECT_TRUE(mentions(judge(text, proof), "no key"));
}

TEST(FalseClaim, IsProvedByNoGraphThatWasReducedForAnother) {
  int offers = 0;
  for (std::uint64_t seed = 0; seed < oracle::seeds(60); ++seed) {
    const oracle::Family family = seed % 2 == 0 ? oracle::Family::replicated : oracle::Family::simultaneous;
    const std::string text = oracle::random_xta(seed, family);
    if (Verifier(Model::parse(text, {"A[] true"})).verify(0).verdict == Verdict::error) continue;
    Document graph = certificate_of(text, "A[] true", {.reductions = Reductions::all()});
    for (const oracle::Topic topic : {oracle::Topic::reachability, oracle::Topic::deadlock}) {
      for (const std::string& formula : oracle::random_formulas(seed, family, topic)) {
        const bool universal = formula[0] == 'A';
        const Verdict verdict = Verifier(Model::parse(text, {formula}), {.reductions = Reductions()}).verify(0).verdict;
        if (verdict != (universal ? Verdict::not_satisfied : Verdict::satisfied)) continue;
        graph.claim = {.formula = formula, .satisfied = universal};
        ASSERT_NE(judge(text, graph), "accepted") << text << formula;
        ++offers;
      }
    }
  }
  EXPECT_GT(offers, 60);
}

}  // namespace
}  // namespace lazyta::certifier
