// The kinds of query, their formulas, and the ways in which one is refused.
#include "frontend/models.hpp"

namespace lazyta::frontend::testing {
namespace {

const std::string queried = R"(typedef int[0,2] T; clock x, z[T]; int[-1,5] v = 1; double d; void grow() { d++; }
  process P(const T id) { clock t; int n = 10 * id; int f(int k) { return n + k; } state A, Busy; init A; }
  system P;)";

Query query_of(const std::string& formula) { return loaded(queried, {formula}).queries.at(0); }

std::string shown_formula(const Network& network, const Formula& formula) {
  using Kind = Formula::Kind;
  if (formula.kind == Kind::test) return shown(network, formula.test);
  if (formula.kind == Kind::comparison) return shown(network, formula.comparison);
  std::string text = formula.kind == Kind::deadlock      ? "deadlock"
                     : formula.kind == Kind::negation    ? "not"
                     : formula.kind == Kind::conjunction ? "and"
                                                         : "or";
  for (const Formula& part : formula.parts)
    text += (&part == formula.parts.data() ? "(" : " ") + shown_formula(network, part);
  return formula.parts.empty() ? text : text + ")";
}

std::string formula_of(const std::string& formula) {
  const Network network = loaded(queried, {"E<> " + formula});
  const Query& query = network.queries.at(0);
  return query.diagnostics.empty() ? shown_formula(network, query.formula) : query.diagnostics[0].message;
}

/// Where clock z[i] is 9 if bit i of `late` is set, and else 0.
bool holds(const Network& network, const Formula& formula, unsigned late) {
  const auto part_holds = [&](const Formula& part) { return holds(network, part, late); };
  Evaluator evaluator(network);
  switch (formula.kind) {
    case Formula::Kind::test: return evaluator.evaluate(formula.test) != 0;
    case Formula::Kind::negation: return !part_holds(formula.parts.at(0));
    case Formula::Kind::conjunction: return std::all_of(formula.parts.begin(), formula.parts.end(), part_holds);
    case Formula::Kind::disjunction: return std::any_of(formula.parts.begin(), formula.parts.end(), part_holds);
    default: {
      const int clock = (late >> (evaluator.evaluate(formula.comparison.left) - 2) & 1U) != 0 ? 9 : 0;
      return apply(formula.comparison.relation, clock, evaluator.evaluate(formula.comparison.bound)) == 1;
    }
  }
}

TEST(Queries, EachSymbolicKindIsRecognised) {
  using Kind = Query::Kind;
  EXPECT_EQ(query_of("E<>v>0").kind, Kind::possibly);
  EXPECT_EQ(query_of("A [ ] v > 0").kind, Kind::invariantly);
  EXPECT_EQ(query_of("E[] x <= 3").kind, Kind::potentially_always);
  EXPECT_EQ(query_of("/* why */ A<> v > 0 // because").kind, Kind::eventually);
  EXPECT_EQ(query_of("v-->v").kind, Kind::leads_to);
  EXPECT_EQ(query_of("inf{v > 0}: x").kind, Kind::inf);
  EXPECT_EQ(query_of("bounds: v").kind, Kind::bounds);
}

TEST(Queries, AMeasureHasItsTextAndTheRangeOfItsType) {
  const Query query = query_of("sup: v, P(1).t");
  ASSERT_EQ(query.measures.size(), 2U);
  EXPECT_EQ(std::tuple(query.measures[0].is_clock, query.measures[0].min, query.measures[0].max),
            std::tuple(false, -1, 5));
  EXPECT_TRUE(query.measures[1].is_clock);
  EXPECT_EQ(query.measures[1].text, "P(1).t");
}

TEST(Queries, AMeasureMayAddAnIntegerToAClock) {
  const Network network = loaded(queried, {"sup: x + 1, 2 + z[v], P(1).t - 3 * v + 1, x + 0", "inf: x + (x > 1)"});
  Strings measures;
  for (const Measure& measure : network.queries.at(0).measures) {
    EXPECT_TRUE(measure.is_clock);
    measures.push_back(network.clocks.at(Evaluator(network).evaluate(measure.value) - 1).name +
                       (measure.offset == no_expr ? "" : " " + shown(network, measure.offset)));
  }
  EXPECT_EQ(measures, (Strings{"x 1", "z[1] 2", "P(1).t -2", "x"}));
  EXPECT_EQ(network.queries.at(1).kind, Query::Kind::faulty);
}

TEST(Queries, TheKeywordsOfModelsAreNamesInAQuery) {
  EXPECT_EQ(formula_of("forall (process : T) exists (state : T) P(process).n == 10 * state"), "1");
}

TEST(Queries, NeighboursWithoutClocksAreOneTest) {
  EXPECT_EQ(formula_of("v > 0 && P(0).A && (x != 3 || not deadlock)"), "and(1 or(not(and(x>=3 x<=3)) not(deadlock)))");
  EXPECT_EQ(formula_of("exists (i : T) P(i).t > P(i).n"), "or(P(0).t>0 P(1).t>10 P(2).t>20)");
}

TEST(Queries, AProcessMayBeChosenByAVariable) {
  EXPECT_EQ(formula_of("P(v).t < P(v + 1).f(2)"), "P(1).t<22");
  EXPECT_EQ(formula_of("P(v + 2).A"), "invalid");
  EXPECT_EQ(formula_of("forall (i : T) i < 2 imply P(i + 1).A"), "1");
  EXPECT_HAS(formula_of("P(3).A"), "There is no such process");
}

TEST(Queries, AClockComparisonUsedAsANumberIsSplitIntoCases) {
  const Network network =
      loaded(queried, {"E<> (sum (i : T) (z[i] > 3)) == v + 1", "E<> (z[0] > 3) == (z[1] > 3)",
                       "E<> (z[0] > 3 ? v : 0) + abs(-(z[2] > 3)) > 1", "E<> P(0).f(z[1] > 3) == 1"});
  for (unsigned late = 0; late < 8; ++late) {
    EXPECT_EQ(holds(network, network.queries[0].formula, late), late == 3 || late == 5 || late == 6);
    EXPECT_EQ(holds(network, network.queries[1].formula, late), late % 4 == 0 || late % 4 == 3);
    EXPECT_EQ(holds(network, network.queries[2].formula, late), (late & 5U) == 5);
    EXPECT_EQ(holds(network, network.queries[3].formula, late), (late & 2U) != 0);
  }
}

TEST(Queries, OtherKindsAreUnsupportedWithTheirReason) {
  for (const auto& [formula, reason] :
       std::vector<std::pair<std::string, std::string>>{{"Pr[<=10](<> v > 1) >= 0.5", "statistical"},
                                                        {"simulate 5 [<=10] { v }", "statistical"},
                                                        {"E[<=10; 5](max: v)", "statistical"},
                                                        {"control: A[] v > 0", "game"},
                                                        {"E<> control: A<> v > 0", "game"},
                                                        {"strategy S = minE(v) [<=9]: <> v > 1", "strategy"},
                                                        {"A[] v > 0 under S", "strategy"},
                                                        {"saveStrategy(\"file\", S)", "strategy"},
                                                        {"sat: Scenario", "sequence chart"},
                                                        {"E<> d > 1", "double"},
                                                        {"E<> x < 2.5", "integer"},
                                                        {"control[<=5]: A<> v > 0", "game"},
                                                        {"{ v } control: v --> v", "game"},
                                                        {"refinement: P <= P", "input/output"},
                                                        {"consistency: (P || P)", "input/output"},
                                                        {"A[]* v > 0", "drift"},
                                                        {"sup: x + fint(d)", "double"},
                                                        {"sup: 5 - x", "over clocks"},
                                                        {"sup: x + z[0]", "over clocks"},
                                                        {"sup: x - z[0]", "over clocks"}}) {
    const Query query = query_of(formula);
    EXPECT_EQ(query.kind, Query::Kind::unsupported) << formula;
    EXPECT_HAS(query.diagnostics.at(0).message, reason);
  }
}

TEST(Queries, AFaultyQueryCostsOnlyItself) {
  const Network network = loaded(
      queried, {"==== Safety ====", "E<> P(0).Bussy", "// nothing", "E<> Busy", "E<> v = 1", "E<> (v", "E<> v == 1"});
  Strings faults;
  for (const Query& query : network.queries) {
    faults.push_back(query.kind == Query::Kind::faulty
                         ? query.diagnostics.at(0).message.substr(0, 50) + "; " + query.diagnostics[0].hint
                         : "");
  }
  EXPECT_EQ(faults, (Strings{"This is not a query: one starts with E<>, A[], E[]; ",
                             "P(0) has no member named Bussy; did you mean 'Busy'?",
                             "Unknown identifier: Busy; did you mean 'P(0).Busy'?",
                             "Property must be side-effect free; did you mean '=='?",
                             "syntax error: unexpected end of file, expecting '); ", ""}));
}

}  // namespace
}  // namespace lazyta::frontend::testing
