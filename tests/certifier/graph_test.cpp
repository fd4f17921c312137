// What a graph must show, and what is said when it does not.
#include "certifier/support.hpp"
#include "certifier/zone.hpp"

namespace lazyta::certifier {
namespace {

/// y is never ahead of x, so `bad` is out of reach. Only L(y) = 1 and U(x) = 1, in both a and b, can tell.
constexpr const char* corridor = R"(
  clock x, y;
  process P() { state a, b, bad; init a; trans a -> b {}, b -> bad { guard y > 1 && x <= 1; }; }
  system P;)";

Document corridor_proof() {
  const Document::SparseList bounds{{1, {-1, 1}}, {2, {1, -1}}};
  const Document::SparseList y_minus_x_at_most_0{{2 * 3 + 1, {at_most(0)}}};
  return {.claim = {.formula = "A[] not P.bad", .satisfied = true},
          .clocks = 2,
          .nodes = {{{0}, bounds, y_minus_x_at_most_0}, {{1}, bounds, y_minus_x_at_most_0}}};
}

TEST(Graph, TheVerifierWritesTheBoundsAndZonesThatTheProofNeeds) {
  EXPECT_EQ(judge(corridor, corridor_proof()), "accepted");
  Document written = certificate_of(corridor, "A[] not P.bad");
  std::ranges::sort(written.nodes, {}, &Document::Node::state);
  EXPECT_EQ(encode(written), encode(corridor_proof()));
}

TEST(Graph, ADroppedNodeIsMissedByTheStepThatLeadsToIt) {
  Document proof = corridor_proof();
  proof.nodes.pop_back();
  EXPECT_EQ(judge(corridor, proof), "node 1 (P.a): step P.a -> b: no node has the state that it leads to");
}

TEST(Graph, TheInitialStateMustBeCovered) {
  Document proof = corridor_proof();
  proof.nodes[0].zone[0 * 3 + 1] = {below(0)};
  EXPECT_EQ(judge(corridor, proof), "no node covers the initial state (P.a)");
  proof.nodes.clear();
  EXPECT_EQ(judge(corridor, proof), "no node covers the initial state (P.a)");
}

TEST(Graph, NoNodeOfFischerCanBeDropped) {
  const Document whole = certificate_of(fischer, mutual_exclusion, {.reductions = Reductions()});
  ASSERT_EQ(judge(fischer, whole), "accepted");
  ASSERT_GT(whole.nodes.size(), 50U);
  for (std::ptrdiff_t index = 0; index < std::ssize(whole.nodes); ++index) {
    Document proof = whole;
    proof.nodes.erase(proof.nodes.begin() + index);
    EXPECT_TRUE(mentions(judge(fischer, proof), "no node")) << index;
  }
}

TEST(Graph, ABoundMustKeepADisabledStepDisabled) {
  for (const auto& [clock, lowered] : Document::SparseList{{1, {-1, 0}}, {2, {0, -1}}}) {
    Document proof = corridor_proof();
    proof.nodes[1].bounds[clock] = lowered;
    EXPECT_EQ(judge(corridor, proof), "node 2 (P.b): step P.b -> bad: no node has the state that it leads to");
  }
}

TEST(Graph, ABoundMustReachBackOverAStep) {
  for (const auto& [clock, lowered] : Document::SparseList{{1, {-1, 0}}, {2, {0, -1}}}) {
    Document proof = corridor_proof();
    proof.nodes[0].bounds[clock] = lowered;
    EXPECT_TRUE(mentions(judge(corridor, proof), "node 1 (P.a): step P.a -> b: the node's bounds are lower"));
  }
}

TEST(Graph, AGuardNarrowsTheSuccessorOnlyIfItIsWithinTheBounds) {
  const std::string model = R"(
    clock x, y;
    process P() { state a, b, bad; urgent b; init a; trans a -> b { guard x <= 1; }, b -> bad { guard y > 1; }; }
    system P;)";
  Document proof = certificate_of(model, "E<> P.bad");
  EXPECT_EQ(judge(model, proof), "accepted");
  for (Document::Node& node : proof.nodes) node.bounds.erase(1);
  EXPECT_TRUE(mentions(judge(model, proof), "step P.a -> b: no node covers the zone that it leads to"));
}

TEST(Graph, TimePassesInANodeWhateverItsZoneSays) {
  const std::string model = "clock x; process P() { state a, bad; init a; trans a -> bad { guard x > 1; }; } system P;";
  const Document proof{
      .claim = {.formula = "E<> P.bad"}, .clocks = 1, .nodes = {{{0}, {{1, {1, 1}}}, {{1 * 2 + 0, {at_most(0)}}}}}};
  EXPECT_TRUE(mentions(judge(model, proof), "step P.a -> bad"));
  EXPECT_EQ(judge(edited(model, "init", "urgent a; init"), proof), "accepted");
}

TEST(Graph, NoNodeMayMeetTheGoal) {
  Document proof = corridor_proof();
  proof.claim.formula = "A[] P.a";
  EXPECT_EQ(judge(corridor, proof), "node 2 (P.b): its zone and bounds do not rule out that it violates the formula");
}

TEST(Graph, TheBoundsMustBeEnoughToTellTheGoal) {
  Document proof = corridor_proof();
  proof.claim = {.formula = "E<> y > 1 && x <= 1"};
  EXPECT_EQ(judge(corridor, proof), "accepted");
  proof.claim = {.formula = "E<> y > 2 && x <= 2"};
  EXPECT_TRUE(mentions(judge(corridor, proof), "do not rule out that it satisfies the formula"));
}

TEST(Graph, FreedomFromDeadlockNeedsTheBoundsSwapped) {
  const std::string model = R"(
    clock x;
    process P() { state a; urgent a; init a; trans a -> a { guard x <= 1; }; }
    system P;)";
  Document proof{.claim = {.formula = "A[] not deadlock", .satisfied = true},
                 .clocks = 1,
                 .nodes = {{{0}, {{1, {1, -1}}}, {{1 * 2 + 0, {at_most(0)}}}}}};
  EXPECT_EQ(judge(model, proof), "accepted");
  proof.nodes[0].bounds[1] = {-1, 1};
  EXPECT_TRUE(mentions(judge(model, proof), "do not rule out that it violates the formula"));
}

TEST(Graph, ManyDeadlinesThatEachForceAStepNeedNoBounds) {
  const std::string model = R"(
    process P(const int[1,24] i) {
      clock x; state a { x <= i }; init a; trans a -> a { guard x == i; assign x = 0; };
    }
    system P;)";
  const Document proof{
      .claim = {.formula = "A[] not deadlock", .satisfied = true}, .processes = 24, .clocks = 24, .nodes = {{}}};
  EXPECT_EQ(judge(model, proof), "accepted");
  EXPECT_TRUE(mentions(judge(edited(model, "x == i", "x == i && i != 17"), proof), "do not rule out"));
}

TEST(Graph, AnInvalidEvaluationIsNoPartOfAProof) {
  const std::string model = "int[0,1] n; process P() { state a; init a; trans a -> a { assign n++; }; } system P;";
  const Document proof{
      .claim = {.formula = "A[] true", .satisfied = true}, .variables = 1, .nodes = {{{0, 0}}, {{0, 1}}}};
  EXPECT_TRUE(mentions(judge(model, proof), "node 2 (P.a n=1): step P.a -> a: "));
  EXPECT_EQ(judge(edited(model, "n++", "n = 1"), proof), "accepted");
}

TEST(Graph, TheFormulaNeedsAValueOnlyWhereItIsEvaluated) {
  const std::string model = "int[0,1] n; process P() { state a; init a; trans a -> a {}; } system P;";
  Document proof{.claim = {.formula = "E<> deadlock && 1 / n > 0"}, .variables = 1, .nodes = {{}}};
  EXPECT_EQ(judge(model, proof), "accepted");
  proof.claim.formula = "E<> !deadlock && 1 / n > 0";
  EXPECT_TRUE(mentions(judge(model, proof), "by zero"));
}

TEST(Graph, TheProofOfACorrectFischerDoesNotCoverABrokenOne) {
  for (const Engine engine : {Engine::lazy, Engine::otf, Engine::static_bounds}) {
    const Document proof = certificate_of(fischer, mutual_exclusion, {.engine = engine});
    EXPECT_EQ(judge(fischer, proof), "accepted");
    EXPECT_TRUE(mentions(judge(edited(fischer, "x > 2", "x >= 2"), proof), ".wait -> cs: no node"));
    EXPECT_TRUE(mentions(judge(edited(fischer, "x <= 2", "x <= 3"), proof), "no node"));
  }
}

TEST(Graph, AProofOutlivesAnEditThatItDoesNotDependOn) {
  EXPECT_EQ(judge(edited(corridor, "y > 1 && x <= 1", "y > 1 && x < 1"), corridor_proof()), "accepted");
}

TEST(Graph, ADifferenceMayHaveMoreCutsThanTheModelNeedsButNotFewer) {
  const std::string model = R"(
    clock x, y;
    process P() { state a, b, c; init a; trans a -> b { assign y = 0; }, b -> c { guard x - y < 2; }, b -> c { guard x - y < 4; }; }
    system P;)";
  const std::string coarser = edited(model, "x - y < 4", "x - y < 2");
  EXPECT_EQ(judge(coarser, certificate_of(model, "A[] true")), "accepted");
  EXPECT_EQ(judge(model, certificate_of(coarser, "A[] true")),
            "node 3 (P.b): step with an invalid guard: the model compares x - y with a value that the certificate does "
            "not know");
}

TEST(Graph, AStopwatchHasNoCertificate) {
  const std::string model = edited(corridor, "state a,", "state a { x' == 0 },");
  EXPECT_TRUE(mentions(judge(model, corridor_proof()), "stopwatches"));

  const Scratch folder;
  const Result result = Verifier(Model::parse(model, {"A[] true"}), {.certificate_folder = folder.path}).verify(0);
  EXPECT_TRUE(mentions(result.no_certificate, "topwatch"));
  EXPECT_TRUE(std::filesystem::is_empty(folder.path));
}

}  // namespace
}  // namespace lazyta::certifier
