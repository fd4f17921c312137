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

TEST(System, TheNetworkKeepsInstancesIndexTypesAndScalarSets) {
  const Network network = loaded(R"(typedef scalar[2] S; typedef S T; typedef int[1,3] id_t;
    T owner; int table[id_t][S], plain[4];
    process P(const id_t pid, int &row[S]) { state A; init A; } Q(const id_t i) = P(i, table[i]);
    system Q;)");
  const auto name_of = [&](std::uint32_t type) {
    if (type == no_type) return std::string("-");
    return network.named_types[type].name + (network.named_types[type].is_scalar_set ? " scalar" : "");
  };
  EXPECT_EQ(name_of(network.cells[network.variables[0].cell].named_type), "S scalar");

  Strings arrays;
  for (const Array& array : network.arrays) {
    arrays.push_back(network.cells[array.first].name + " " + std::to_string(array.count) + "x" +
                     std::to_string(array.stride) + " " + name_of(array.index_type));
  }
  EXPECT_EQ(arrays, (Strings{"table[1][0] 3x2 id_t", "table[1][0] 2x1 S scalar", "table[2][0] 2x1 S scalar",
                             "table[3][0] 2x1 S scalar", "plain[0] 4x1 -"}));

  const std::vector<Argument>& arguments = network.processes[1].arguments;
  ASSERT_EQ(arguments.size(), 2U);
  EXPECT_EQ(arguments[0].constant, 2);
  EXPECT_EQ(name_of(arguments[0].named_type), "id_t");
  EXPECT_EQ(network.cells[arguments[1].first].name, "table[2][0]");
  EXPECT_EQ(arguments[1].size, 2U);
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

TEST(System, AnInterfaceLineIsReadPast) {
  const std::string model = with_edge("chan a, b[2];");
  EXPECT_EQ(refusal_of(model + "IO P { a?, b[1]! } IO P(const int[0,1] i) { b[i]? } progress { 1; }"), "");
  EXPECT_EQ(value_of("f()", "typedef int IO; IO f() { return 4; }"), "4");
}

TEST(System, OfTwoUpdateHooksTheLaterCounts) {
  const Network network = loaded(with_edge("int v; before_update { v = 1 } before_update { v = 2 }"));
  EXPECT_EQ(shown(network, network.before_update), "2");
}

TEST(System, ALaterSelectHidesAnEarlierOneOfItsName) {
  const Network network = loaded(with_edge("int v;", "select i : int[1,1], i : int[5,5]; assign v = i;"));
  EXPECT_EQ(shown(network, network.processes[0].edges.at(0).update), "5");
}

TEST(System, ASynchronisationWithoutADirectionIsUnsupportedOrASlip) {
  const Network network = with_branches("A -> B { guard v == 0; sync c; }");
  EXPECT_EQ(shown(network, network.processes[0].edges.at(0).guard), "1 ?");
  EXPECT_EQ(
      refusal_of("chan c; process P() { state A; init A; trans A -> A { sync c; }, -> A { sync c?; }; } system P;"),
      "The synchronisation needs '!' or '?'");
}

TEST(Grammar, AssignmentsAndConditionalsGroupFromTheRight) {
  for (const auto& [update, result] :
       std::vector<std::pair<std::string, std::string>>{{"yes ? a = 1 : b = 2", "100"},
                                                        {"no ? a = 1 : b = 2", "20"},
                                                        {"yes ? a += 1 : b -= 2", "100"},
                                                        {"yes ? a : b = 2", "0"},
                                                        {"(yes ? a : b) = 2", "200"},
                                                        {"no ? a = 1 : no ? b = 2 : c = 3", "3"},
                                                        {"no ? a = 1 : yes ? b = 2 : c = 3", "20"},
                                                        {"no ? a = 1 : b = yes ? 4 : 5", "40"},
                                                        {"c = yes ? a = 1 : b = 2", "101"},
                                                        {"c = no ? a = 1 : b = a = 2", "222"},
                                                        {"yes ? no ? a = 1 : b = 2 : c = 3", "20"},
                                                        {"a = yes imply no ? 1 : 2", "200"}}) {
    EXPECT_EQ(outcome("int a, b, c; bool yes = true, no;", update, "100 * a + 10 * b + c"), result) << update;
  }
}

TEST(Grammar, OperatorsBindAsInUppaal) {
  for (const auto& [expression, value] :
       std::vector<std::pair<std::string, std::string>>{{"1 imply 0 or 1", "1"},
                                                        {"1 or 0 imply 0", "0"},
                                                        {"0 imply 0 imply 0", "0"},
                                                        {"1 or 1 xor 1", "0"},
                                                        {"1 xor 1 and 0", "1"},
                                                        {"not 0 + 1", "2"},
                                                        {"-2 ** 2", "4"},
                                                        {"2 ** 3 ** 2", "64"},
                                                        {"2 * 3 ** 2", "18"},
                                                        {"1 << 2 <? 3", "3"},
                                                        {"0 >? 2 < 1", "0"},
                                                        {"1 | 2 ^ 3 & 2 == 2", "3"},
                                                        {"2 * sum (i : int[1,2]) i + 1", "10"},
                                                        {"!exists (i : int[0,1]) 0 || 1", "0"},
                                                        {"sum (i : int[0,1]) i ? 5 : 7", "12"},
                                                        {"010 + -02147483648", "-2147483638"}}) {
    EXPECT_EQ(value_of(expression), value) << expression;
  }
}

TEST(Grammar, RareFormsThatUppaalTakes) {
  EXPECT_EQ(value_of("abs(, -3)"), "3");
  EXPECT_EQ(value_of("a[2]", "typedef int[1,2] T; int a[meta T] = {5, 6};"), "6");
  EXPECT_EQ(value_of("N", "const M 2, K 1; const N M == 2;"), "1");
  EXPECT_EQ(value_of("f(r)", "const struct { int a; } r = {4}; int f(struct { int a; } s) { return s.a; }"), "4");
  EXPECT_EQ(refusal_of(with_edge("const string s = \"two\nlines\";")), "");
}

TEST(Grammar, AssertTakesAnyExpression) {
  for (const std::string test : {"0 < a", "(a)", "not (a == 0)", "(a > 0) && (a < 5)", "-a < 0", "+a", "!!a", "a--",
                                 "--a >= 0", "(a) ? 1 : 0", "exists (i : int[1,2]) a == i"}) {
    const std::string declarations = "int a; void f() { if (a < 9) assert " + test + "; assert true; }";
    EXPECT_EQ(outcome(declarations, "a = 1, f()", "7"), "7") << test;
    EXPECT_EQ(outcome(declarations, "f()", "7"), "Assertion failed") << test;
  }
}

TEST(Grammar, AnOlderModelMayHaveItsOwnAssert) {
  EXPECT_EQ(outcome("int v; void assert(int a, int b) { v = a + b; } void f() { assert((1), 2); }", "f()", "v"), "3");
  EXPECT_EQ(outcome("int assert; void f() { assert = 4; assert++; assert -= 2; }", "f()", "assert"), "3");
}

TEST(Grammar, TheKeywordsOfStatementsAreNamesInUppaal3) {
  const Network network = loaded(R"(int do; const if 4;
    process P { state for { do < if }, return; init for; trans for -> return { assign do := if; }; } system P;)",
                                 {"E<> P.return && do == if"});
  EXPECT_EQ(shown(network, network.processes[0].edges.at(0).update), "4");
  EXPECT_EQ(network.queries.at(0).kind, Query::Kind::possibly);
}

}  // namespace
}  // namespace lazyta::frontend::testing
