// Templates become processes, and selects and branch points become edges.
#include "frontend/models.hpp"

namespace lazyta::frontend::testing {
namespace {

Strings process_names(const Network& network) {
  Strings names;
  for (const Process& process : network.processes)
    names.push_back(process.name + ":" + std::to_string(process.priority));
  return names;
}

std::string initial_values(const Network& network) {
  std::string text;
  for (const Named& variable : network.variables)
    text += variable.name + "=" + std::to_string(network.cells[variable.cell].initial) + " ";
  return text;
}

TEST(System, FreeParametersGiveOneProcessForEachCombination) {
  const Network network = loaded(R"(typedef scalar[2] S;
    process P(const int[1,2] a, S b) { state A; init A; } process Q() { state A; init A; }
    system Q < P;)");
  EXPECT_EQ(process_names(network), (Strings{"Q:0", "P(1,0):1", "P(1,1):1", "P(2,0):1", "P(2,1):1"}));
}

TEST(System, APartialInstantiationHandsItsParametersOn) {
  const Network network = loaded(R"(const int K[2] = {5, 6};
    process P(int &r, int n, const int size) { int a[size] = {n}; state A; init A; trans A -> A { assign r = n++; }; }
    int g[2];
    Q(int[0,1] i) = P(g[i], K[i], 1);
    system Q;)");
  EXPECT_EQ(initial_values(network), "g[0]=0 g[1]=0 Q(0).n=5 Q(0).a[0]=5 Q(1).n=6 Q(1).a[0]=6 ");
  Evaluator evaluator(network);
  evaluator.evaluate(network.processes[1].edges[0].update);
  EXPECT_EQ(evaluator.memory[network.variables[1].cell], 6);
}

TEST(System, ATemplateSeesOnlyWhatIsDeclaredBeforeIt) {
  EXPECT_EQ(refusal_of("process P() { int w = v; state A; init A; } const int v = 1; system P;"),
            "Unknown identifier: v");
}

TEST(System, ATemplateWithoutInstancesNeedsOnlyToParse) {
  EXPECT_EQ(refusal_of(with_edge("process Draft(T t) { state A; trans A -> A { guard ghost; }; } process Empty() {}")),
            "");
}

TEST(System, Version3ParametersAreReferences) {
  const Network network = loaded(R"(const N 2, M N + 1; const K[2] {7, 8}; int[0,9] g := M; clock x; chan c;
    process P(const a, b; clock y; chan d; int[0,9] v) { state A { y <= a, y < b }; init A;
      trans A -> A { guard y > 1, v == 3; sync d!; assign v := K[1]; }; }
    P1 := P(N, M, x, c, g);
    system P1;)");
  EXPECT_EQ(initial_values(network), "g=3 ");
  EXPECT_EQ(shown(network, network.processes[0].locations[0].invariant), "x<=2 x<3");
  EXPECT_EQ(shown(network, network.processes[0].edges[0].guard), "x>1 1");
}

TEST(System, AValueParameterTakesNoVariable) {
  EXPECT_HAS(refusal_of("int g; process P(int v) { state A; init A; } Q = P(g); system Q;"), "Incompatible argument");
  EXPECT_HAS(refusal_of("process P(int &v) { state A; init A; } Q = P(1); system Q;"), "Incompatible argument");
  EXPECT_HAS(refusal_of("process P(const int id) { state A; init A; } system P;"), "needs an argument");
}

TEST(System, ChannelPrioritiesCountFromTheDefault) {
  const auto priorities = [](const std::string& list) {
    std::vector<int> levels;
    for (const Channel& channel : loaded(with_edge("chan a, b[2], c; chan priority " + list + ";")).channels)
      levels.push_back(channel.priority);
    return levels;
  };
  EXPECT_EQ(priorities("a, b[0] < default < c"), (std::vector{-1, -1, 0, 1}));
  EXPECT_EQ(priorities("a < b"), (std::vector{0, 1, 1, 0}));
}

TEST(System, ASelectGivesOneEdgeForEachValueThatItsGuardAllows) {
  const Network network = loaded(with_edge("chan c[3];", "select i : int[0,2], j : bool; guard i != j; sync c[i]?;"));
  std::vector<std::vector<std::int32_t>> values;
  for (const Edge& edge : network.processes[0].edges) {
    values.push_back(edge.parts.at(0).select);
    EXPECT_EQ(network[edge.channel].value, values.back()[0]);
  }
  EXPECT_EQ(values, (decltype(values){{0, 1}, {1, 0}, {2, 0}, {2, 1}}));
  EXPECT_TRUE(loaded(with_edge("", "select i : int[1,0];")).processes[0].edges.empty());
}

Network with_branches(const std::string& edges) {
  return loaded("int v, w; chan c; process P() { state A, B; branchpoint F, G; init A; trans " + edges +
                "; } system P;");
}

TEST(System, EachWayThroughBranchPointsIsOneEdge) {
  const Network network = with_branches(R"(A -> F { assign v = 2; }, F -> A { probability 0; }, -> B { probability w; },
    -> G { sync c!; assign v *= 3; probability 0.5; }, G -> B { assign v++; })");
  const std::vector<Edge>& edges = network.processes[0].edges;
  ASSERT_EQ(edges.size(), 3U);
  EXPECT_EQ(edges[2].parts.size(), 3U);
  EXPECT_EQ(edges[2].sync, Sync::send);
  EXPECT_EQ(shown(network, edges[2].update), "7");
}

TEST(System, AWeightIsCheckedButNeverEvaluated) {
  for (const std::string weight : {"0", "0.0", "w", "1 / w", "1 / 0", "-1"}) {
    const Network network = with_branches("A -> F {}, F -> B { probability " + weight + "; }");
    ASSERT_EQ(network.processes[0].edges.size(), 1U) << weight;
    EXPECT_TRUE(network.expressions.empty()) << weight;
  }
  for (const std::string weight : {"c", "w++", "unknown", "1, 2"})
    EXPECT_THROW(with_branches("A -> F {}, F -> B { probability " + weight + "; }"), LoadError) << weight;
}

TEST(System, ABranchIsNotJudgedByValuesThatItsOwnEdgeChanges) {
  for (const std::string edges :
       {"A -> F { assign w = 1; }, F -> B { guard w == 1; }", "A -> F { sync c!; }, F -> B { sync c!; }"}) {
    const Network network = with_branches(edges);
    EXPECT_EQ(shown(network, network.processes[0].edges.at(0).update), "?");
  }
}

TEST(System, ACycleOfBranchPointsIsRefused) {
  EXPECT_THROW(with_branches("A -> F {}, F -> G {}, G -> F {}"), LoadError);
}

TEST(System, HooksAreKeptAndChartsAreReadPast) {
  const Network network = loaded(with_edge("int v; before_update { v = 1 } after_update { v = 2, v++ }") +
                                 "progress { v; } gantt { G(i : int[0,1]): P.A -> i; }");
  EXPECT_EQ(shown(network, network.before_update), "1");
  EXPECT_EQ(shown(network, network.after_update), "3");
}

}  // namespace
}  // namespace lazyta::frontend::testing
