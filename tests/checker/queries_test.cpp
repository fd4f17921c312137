// The corners of each kind of query that small random networks do not reach.
#include "checker/models.hpp"

namespace lazyta {
namespace {

using Strings = std::vector<std::string>;

std::string ticker(int ticks) {
  return "clock t, x; int[0," + std::to_string(ticks) +
         "] n; process P() { state A { x <= 3 }, B; urgent B; init A; trans A -> A { guard x >= 2 && n < " +
         std::to_string(ticks) + "; assign x = 0, n++; }, A -> B { guard n == " + std::to_string(ticks) +
         " && x > 0; }; } system P;";
}

TEST(Extrema, AreExactFarAboveEveryConstant) {
  for (const Engine engine : engines) {
    EXPECT_EQ(ask(ticker(500), "sup: t, n", {.engine = engine}).values, (Strings{"<=1503", "500"}));
    EXPECT_EQ(ask(ticker(500), "inf{P.B}: t", {.engine = engine}).values, Strings{">1000"});
  }
}

TEST(Extrema, ACycleProvesAClockUnboundedOnlyIfItLetsTimePass) {
  const auto loop = [](const std::string& update) {
    return "clock t, x; process P() { state A { x <= 3 }; init A; trans A -> A { " + update + " }; } system P;";
  };
  EXPECT_EQ(ask(loop("assign x = 0;"), "sup: t").values, Strings{"unbounded"});
  EXPECT_EQ(ask(loop(""), "sup: t").values, Strings{"<=3"});
  EXPECT_EQ(ask(loop("assign x = 0;"), "bounds: t").values, Strings{"[0,inf)"});
}

TEST(Extrema, BoundsWithEndlesslyManyGapsAreNotClaimedExact) {
  const Result result = ask(
      "clock t, x; process P() { state A { x <= 3 }; init A; trans A -> A { guard x == 3; assign x = 0; }; } system P;",
      "bounds{x < 1}: t");
  EXPECT_EQ(result.verdict, Verdict::maybe);
  EXPECT_NE(result.message.find("gaps"), std::string::npos);
}

TEST(Extrema, WithNoMatchingStateAnIntegerIsTheFarEndOfItsRange) {
  const Result result = ask(ticker(3), "inf{n == 9}: n, t");
  EXPECT_EQ(result.values, (Strings{"3", "none"}));
  EXPECT_EQ(result.message, "No reachable state satisfies the predicate");
}

TEST(Liveness, ALongPathNeedsNoDeepStack) {
  const Result result = ask(ticker(60'000), "A<> n < 0", {.trace = TraceKind::some});
  ASSERT_EQ(result.verdict, Verdict::not_satisfied);
  EXPECT_EQ(result.trace->ending, Trace::Ending::deadlock);
  EXPECT_GT(result.trace->states.size(), 60'000U);
}

TEST(Liveness, LeadsToSharesItsWorkAcrossAllPremises) {
  const Result result = ask(ticker(2000), "P.A --> P.B");
  EXPECT_EQ(result.verdict, Verdict::satisfied);
  EXPECT_LT(result.counts.visited, 3U * 2000);
}

constexpr const char* stopwatch = R"(clock x, y;
  process P() { state Run { y <= 2 }, Paused { x' == 0 && y <= 5 }, Done; urgent Done; init Run;
                trans Run -> Paused { guard y == 2; }, Paused -> Done { guard y == 5; }; }
  system P;)";

const Options search_alone{.threads = 1, .shortcuts = Shortcuts()};

TEST(Stopwatches, WhatTheApproximationExcludesIsDefiniteAndTheRestNeedsAWalk) {
  const Result excluded = ask(stopwatch, "A[] P.Done imply x == 2");
  EXPECT_EQ(excluded.verdict, Verdict::satisfied);
  EXPECT_EQ(excluded.engine, Engine::static_bounds);
  EXPECT_EQ(ask(stopwatch, "E<> P.Done && x == 2", search_alone).verdict, Verdict::maybe);
  EXPECT_EQ(ask(stopwatch, "E<> P.Done && x == 2").verdict, Verdict::satisfied);
  EXPECT_EQ(ask(stopwatch, "E<> P.Run && x == 1").verdict, Verdict::satisfied);
}

/// The stopwatch t runs for 6 units, and then P stays in `Last`.
std::string six_units_then(const std::string& invariant, const std::string& loop) {
  return "clock x, t; int[0,2] n; process P() { state A { x <= 2 }, Last { " + invariant +
         " }; init A; trans A -> A { guard x == 2 && n < 2; assign x = 0, n++; }, A -> Last { guard x == 2 && n == 2; "
         "assign x = 0; }" +
         loop + "; } system P;";
}

TEST(Stopwatches, TimeThatPassesWhileAClockIsStoppedDoesNotMakeItUnbounded) {
  for (const std::string& model :
       {six_units_then("t' == 0", ""),
        six_units_then("t' == 0 && x <= 2", ", Last -> Last { guard x == 2; assign x = 0; }")}) {
    const Result result = ask(model, "sup: t");
    EXPECT_EQ(result.verdict, Verdict::maybe);
    EXPECT_EQ(result.values, Strings{"<=6"});
    EXPECT_EQ(ask(model, "bounds: t").values, Strings{"[0,6]"});
  }
}

TEST(Stopwatches, ACycleWithAStoppedClockIsNoProofThatAnotherIsUnbounded) {
  // The first round ends before it gets to the cycle.
  const Result result = ask(R"(clock x, y, t; int[0,2] n;
    process P() { state A { x <= 2 }, B { x <= 2 && y' == 0 }; init A;
      trans A -> A { guard x == 2 && n < 2; assign x = 0, n++; }, A -> B { guard n == 2; assign y = 0; },
            B -> B { guard x == 2 && y <= 1; assign x = 0; }; }
    system P;)",
                            "sup: t");
  EXPECT_EQ(result.verdict, Verdict::maybe);
  EXPECT_EQ(result.values, Strings{"unbounded"});
}

TEST(Stopwatches, ADifferenceDriftsOnlyAsFarAsTheClocksAllow) {
  EXPECT_EQ(ask(stopwatch, "A[] x - y <= 0").verdict, Verdict::satisfied);
  EXPECT_EQ(ask(stopwatch, "A[] y - x <= 3").verdict, Verdict::satisfied);
  EXPECT_EQ(ask(stopwatch, "A[] y - x < 3").verdict, Verdict::not_satisfied);
  EXPECT_EQ(ask(stopwatch, "E<> x - y == -3").verdict, Verdict::satisfied);
  EXPECT_EQ(ask(stopwatch, "E<> P.Run && x - y == 0").verdict, Verdict::satisfied);
}

TEST(Stopwatches, ADeadlockThatADriftCausesIsNotDenied) {
  const std::string model =
      "clock x, y; process P() { state A { x' == 0 }; init A; trans A -> A { guard y - x < 1 && y >= 2; }; } system P;";
  for (const char* formula : {"A[] not deadlock", "A<> deadlock", "sup{deadlock}: 1"})
    EXPECT_EQ(ask(model, formula, search_alone).verdict, Verdict::maybe) << formula;
  EXPECT_EQ(ask(model, "A[] not deadlock").verdict, Verdict::not_satisfied);
}

TEST(Stopwatches, OneThatIsNeverStoppedLeavesNoDoubt) {
  const std::string model =
      "clock x, y; process P() { state A, Never { x' == 0 }; init A; trans A -> A { }, A -> A { guard x - y >= 1; }; } "
      "system P;";
  for (const char* formula : {"A[] not deadlock", "A<> P.A"})
    EXPECT_EQ(ask(model, formula).verdict, Verdict::satisfied) << formula;
}

std::string looping(const std::string& declarations, const std::string& update) {
  return declarations + "process P() { state A; init A; trans A -> A { assign " + update + "; }; } system P;";
}

TEST(Metas, OneThatSteersNothingIsNoPartOfTheState) {
  for (const char* update :
       {"n++", "log[v]++", "count(n)", "n++, m = n / 10", "n = fint(1.5 * n + 2.0)", "n++, old = log",
        "n++, m = n < 3 ? 10 / 2 : 0", "n++, m < v && (m = v)", "m = n + 1, n = m"}) {
    const Result result = ask(looping("meta int n, m, log[2], old[2]; int v;"
                                      "void count(int &c) { int i; for (i = 0; i <= c; i++) m++; c++; }",
                                      update),
                              "A[] not deadlock");
    EXPECT_EQ(result.verdict, Verdict::satisfied) << update;
    EXPECT_EQ(result.counts.discrete, 1U) << update;
  }
}

TEST(Metas, AFunctionSharedWithAVariableDoesNotMakeOneSteer) {
  for (const char* update :
       {"m = next(m), n = next(n) % 3", "step(m), step(n), n %= 3", "both()",
        "n = (n + 1) % 3, m < 20000 ? step(m) : step(k)", "n = (n + sign(n + 1)) % 3, m += sign(m)"}) {
    const Result result = ask(looping("meta int m = 1; int n; meta int k; int next(int v) { return v + 1; }"
                                      "void step(int &v) { v++; } int sign(int v) { if (v > 0) return 1; return 0; }"
                                      "void both() { n = (n + 1) % 3; if (m < 0) return; m++; }",
                                      update),
                              "A[] n < 3");
    EXPECT_EQ(result.verdict, Verdict::satisfied) << update;
    EXPECT_EQ(result.counts.discrete, 3U) << update;
  }
}

TEST(Metas, OneThatIsWrittenBeforeItIsReadKeepsItsFaults) {
  const std::string declarations = "meta int t, u; int n, A[2]; void set(int &v) { v = n + 5; }";
  for (const char* update : {"t = n + 5, u = A[t]", "t = n, u = 1 / t", "t = n - 1, u = 1 << t",
                             "set(t), u = t * 10000", "u++, t = n + 5, t *= 10000", "t++, t = n + 5, u = t * 10000"})
    EXPECT_EQ(ask(looping(declarations, update), "A[] true").verdict, Verdict::error) << update;

  const std::string receiver = "process R() { state A; init A; trans A -> A { sync c?; assign u = t * 10000; }; }";
  EXPECT_EQ(ask(declarations + "chan c;" + receiver +
                    "process S() { state A; init A; trans A -> A { sync c!; assign t = n + 5; }; } system S, R;",
                "A[] true")
                .verdict,
            Verdict::error);
  EXPECT_EQ(ask(looping(declarations + "before_update { t = n + 5 }", "u = t * 10000"), "A[] true").verdict,
            Verdict::error);
  EXPECT_EQ(ask(looping(declarations + "after_update { u = t * 10000 }", "t = n + 5"), "A[] true").verdict,
            Verdict::error);
}

TEST(Metas, OneWhoseOldValueCanCauseAFaultSteers) {
  const std::string declarations =
      "meta int[0,3] m; meta int u, log[2]; int n; void check() { assert(m < 2); }"
      "void late() { if (m < 2) return; u = 1 / n; }";
  for (const char* fault : {"log[m] = 1", "u = 10 / (2 - m)", "u = 1 << (1 - m)", "u = m == 2 ? 1 / n : 0", "check()",
                            "late()", "m == 2 && (u = n + 40000)", "u = m == 2 ? 40000 : 0"}) {
    const auto counting_to = [&](const std::string& most) {
      return ask(looping(declarations, "m = (m + 1) <? " + most + ", " + fault), "A[] true").verdict;
    };
    EXPECT_EQ(counting_to("1"), Verdict::satisfied) << fault;
    EXPECT_EQ(counting_to("2"), Verdict::error) << fault;
  }
}

TEST(Metas, AnOldValueSteersAlsoThroughAReceiver) {
  const auto with = [](const std::string& update) {
    return "meta int m, t, u; int v; chan c; process S() { state A; init A; trans A -> A { sync c!; assign t = ++m; }; "
           "}"
           "process R() { state A; init A; trans A -> A { sync c?; assign " +
           update + "; }; } system S, R;";
  };
  EXPECT_EQ(ask(with("v = t == 3"), "E<> v == 1").verdict, Verdict::satisfied);
  EXPECT_EQ(ask(with("u = t"), "A[] true").verdict, Verdict::satisfied);
}

TEST(Metas, OneThatSteersByAnyWayIsAVariable) {
  for (const char* update :
       {"v = n > 2", "n > 2 ? v = 1 : v", "f()", "g()", "a[n / 3] = 1, v = a[1]", "m = n, v = m > 2"}) {
    EXPECT_EQ(ask("meta int n, m; int v, a[2]; void f() { if (n < 3) return; v = 1; } void set() { v = 1; }"
                  "void g() { int i; for (i = 2; i < n; i++) set(); }"
                  "process P() { state A; init A; trans A -> A { assign n = n + 1 <? 3, " +
                      std::string(update) + "; }; } system P;",
                  "E<> v == 1")
                  .verdict,
              Verdict::satisfied)
        << update;
  }
}

TEST(Metas, WhatDoesNotDependOnAnIdleOneStillRunsAndFails) {
  const auto with = [](const std::string& update) {
    return "meta int n; int v, zero; process P() { state A, B; init A; trans A -> B { assign " + update +
           "; }; } system P;";
  };
  EXPECT_EQ(ask(with("n += ++v"), "A[] P.B imply v == 1").verdict, Verdict::satisfied);
  for (const char* update : {"n += 1 / zero", "n /= zero", "n <<= zero - 1"})
    EXPECT_EQ(ask(with(update), "A[] true").verdict, Verdict::error) << update;
}

TEST(Metas, AQueryThatReadsOneCostsNoOtherQueryAndTracesShowItsValues) {
  Verifier verifier(Model::parse("meta int[0,2] n; int[0,5] v; process P() { state A; init A;"
                                 "trans A -> A { assign n++, v = (v + 1) % 6; }; } system P;",
                                 {"E<> n == 2", "A[] true", "sup: n", "E<> v == 4"}),
                    {.trace = TraceKind::some});
  EXPECT_EQ(verifier.verify(0).verdict, Verdict::satisfied);
  EXPECT_EQ(verifier.verify(1).verdict, Verdict::satisfied);
  EXPECT_EQ(verifier.verify(2).verdict, Verdict::error);
  const Trace trace = verifier.verify(3).trace.value();
  EXPECT_EQ(trace.states.at(2).variables, (std::vector<std::int32_t>{2, 2}));
  EXPECT_EQ(trace.states.at(4).variables, (std::vector<std::int32_t>{2, 4}));
}

TEST(ComputedConstants, AWideRangeCostsNoNodesWhileTheValuesStaySmall) {
  const std::string model = R"(clock x, y; int32_t n = 1;
    process P() { state A { x <= 1 }; init A; trans A -> A { guard x == 1; assign x = 0; }; }
    process Q() { state A, B, C; init A; trans A -> B { guard y == n && y - x <= n; assign y = n, n++; }; }
    system P, Q;)";
  for (const char* formula : {"A[] !Q.C", "Q.C --> Q.A", "sup{Q.A && y <= 9}: y"}) {
    const Result result = ask(model, formula, {.engine = Engine::static_bounds, .threads = 1});
    EXPECT_EQ(result.verdict, Verdict::satisfied) << formula;
    EXPECT_LT(result.counts.visited, 500U) << formula;
  }
}

TEST(ComputedConstants, NorDoesAVariableThatIsMultipliedOnce) {
  for (const std::string factor : {"10", "30", "100"}) {
    const Result result =
        ask("clock x, y; int n = 1; process P() { state A { x <= 1 }, B, C; init A; trans A -> A { guard x == 1; "
            "assign x = "
            "0; }, A -> B { guard y == n; }, B -> C { assign n *= " +
                factor + "; }; } system P;",
            "P.B --> n > 0");
    EXPECT_EQ(result.verdict, Verdict::satisfied);
    EXPECT_LT(result.counts.visited, 100U) << factor;
  }
}

TEST(ComputedConstants, ValuesAboveTheFirstGuessAreExact) {
  const std::string model = R"(clock x, y, t; int n = 1; int[0,9] rounds;
    process P() { state A { x <= n }; init A;
                  trans A -> A { guard x == n && y - x <= n && rounds < 9; assign x = 0, y = n, n *= 2, rounds++; }; }
    system P;)";
  for (const Engine engine : engines) {
    const Options options{.engine = engine, .threads = 2, .trace = TraceKind::fastest};
    EXPECT_EQ(ask(model, "sup: x, y, t", options).values, (Strings{"<=512", "<=768", "<=1023"}));
    EXPECT_EQ(ask(model, "E<> rounds == 9 && t < 511", options).verdict, Verdict::not_satisfied);
    EXPECT_EQ(ask(model, "E<> rounds == 9", options).trace.value().states.back().clocks[2], 511);
  }
}

TEST(Traces, ManyStrictBoundsShareLessThanOneUnit) {
  const std::string model =
      "clock t, x; int n; process P() { state A { t < 1 }; init A; trans A -> A { guard x > 0 && n < 12; assign x = 0, "
      "n++; }; } system P;";
  const Result result = ask(model, "E<> n == 12", {.trace = TraceKind::fastest});
  ASSERT_TRUE(result.trace);
  EXPECT_EQ(result.trace->ticks_per_unit, 100);
  EXPECT_EQ(result.trace->states.back().clocks_after[0], 12);
}

TEST(Traces, AnInvalidEvaluationComesWithItsPlaceAndItsPath) {
  const Result result =
      ask("clock x; int[0,2] n;\nprocess P() { state A; init A; trans A -> A { guard x > 4; assign n++, x = 0; }; } "
          "system P;",
          "A[] true", {.trace = TraceKind::some});
  ASSERT_EQ(result.verdict, Verdict::error);
  EXPECT_EQ(result.diagnostics.at(0).line, 2);
  EXPECT_EQ(result.diagnostics.at(0).message, "Assignment of value '3' to variable 'n' is out of range");
  EXPECT_EQ(result.trace->ending, Trace::Ending::invalid_evaluation);
  EXPECT_EQ(result.trace->states.size(), 3U);
}

TEST(Traces, GoOnToTheStepThatLeavesDeadlockWithoutAValue) {
  const Result result =
      ask("int[0,1] v; process P() { state A, B; urgent A, B; init A; trans A -> B { }, B -> B { assign v++; }; } "
          "system P;",
          "A<> deadlock", {.trace = TraceKind::some});
  ASSERT_EQ(result.verdict, Verdict::error);
  EXPECT_EQ(result.trace.value().states.back().variables, std::vector<std::int32_t>{1});
}

TEST(Traces, GoOnToTheFaultyStepAlsoWhereAPremiseHolds) {
  const std::string model =
      "clock x; int[0,0] n; process P() { state A; init A; trans A -> A { guard x == 3; assign n++; }; } system P;";
  for (const char* const formula : {"x == 0 --> deadlock", "deadlock --> x == 0"}) {
    const Result result = ask(model, formula, {.threads = 1, .trace = TraceKind::some});
    ASSERT_EQ(result.verdict, Verdict::error);
    ASSERT_TRUE(result.trace);
    EXPECT_EQ(result.trace->states.back().delay, 3 * result.trace->ticks_per_unit) << formula;
  }
}

TEST(Traces, ShowWhatAMetaVariableWasLastAssigned) {
  const Result result =
      ask("meta int m; int v; process P() { state A, B; init A; trans A -> B { assign m = 3, v = m; }; } system P;",
          "E<> P.B", {.trace = TraceKind::some});
  EXPECT_EQ(result.trace.value().states.back().variables, (std::vector<std::int32_t>{3, 3}));
}

TEST(Formulas, ClocksAndDeadlockShieldAnInvalidEvaluationAsTestsDo) {
  const std::string model =
      "clock x; int i = 2, a[2]; process P() { state A { x <= 3 }, B; init A; trans A -> B { assign i = 0; }; } system "
      "P;";
  for (const char* formula :
       {"E<> deadlock && a[i] == 0", "A[] deadlock imply a[i] == 0", "E<> (x <= 3 || a[i] == 0) && x == 7",
        "E[] x <= 3 || a[i] == 0", "sup{x <= 3 || a[i] == 0}: x"}) {
    EXPECT_EQ(ask(model, formula).verdict, Verdict::satisfied) << formula;
  }
  for (const char* formula : {"A[] x <= 2 || a[i] == 0", "A[] deadlock || a[i] == 0", "sup{x <= 2 || a[i] == 0}: x"}) {
    EXPECT_EQ(ask(model, formula).verdict, Verdict::error) << formula;
  }
}

TEST(Extrema, AWaitWithoutEndGivesEveryLargeValueAlsoAfterALaterStep) {
  EXPECT_EQ(
      ask("clock x; process P() { state A, B; init A; trans A -> B { guard x > 2; }; } system P;", "bounds{P.B}: x")
          .values,
      Strings{"(2,inf)"});
  const Result later =
      ask("clock x; process P() { state A, B; commit B; init A; trans A -> B { }; } system P;", "bounds{P.B}: x");
  EXPECT_EQ(later.verdict, Verdict::satisfied);
  EXPECT_EQ(later.values, Strings{"[0,inf)"});
}

TEST(Faults, AGuardWithoutAValueIsNotTakenForFalse) {
  const std::string broadcast = R"(clock x; broadcast chan c;
    process S() { state A, B; init A; trans A -> B { guard x >= 2; sync c!; }; }
    process R() { state A, B; init A; trans A -> B { guard x >= 0.5; sync c?; }; }
    system S, R;)";
  EXPECT_EQ(ask(broadcast, "A[] S.B imply R.B").verdict, Verdict::unsupported);
  const std::string priority = R"(clock x; int zero;
    process L() { state A, B; init A; trans A -> B { guard x >= 2; }; }
    process H() { state A, B; init A; trans A -> B { guard x > 1 && 1 / zero > 0; }; }
    system L < H;)";
  EXPECT_EQ(ask(priority, "E<> L.B && H.A").verdict, Verdict::error);
}

TEST(Faults, AGuardWithoutAValueIsNotTakenForTrue) {
  const std::string model = "clock x; process P() { state A, B; init A; trans A -> B { guard x < 1.5; }; } system P;";
  for (const char* formula :
       {"A<> deadlock", "x > 2 && P.A --> deadlock", "E[] !deadlock", "E<> x > 2 && !deadlock", "sup{deadlock}: x"}) {
    EXPECT_EQ(ask(model, formula).verdict, Verdict::unsupported) << formula;
  }
}

TEST(Faults, AMeasureIsEvaluatedOnlyWhereThePredicateHolds) {
  const std::string model =
      "clock c[2]; int i; process P() { state A, B; urgent A, B; init A; trans A -> B { assign i = 2; }; } system P;";
  EXPECT_EQ(ask(model, "sup{!deadlock}: c[i]").values, Strings{"<=0"});
}

TEST(Traces, AnIdleMetaThatOverflowsIsRemarkedOn) {
  const Result result =
      ask("meta int[0,1] m; int v; process P() { state A; init A; trans A -> A { guard v < 3; assign v++, m++; }; } "
          "system P;",
          "E<> v == 3", {.trace = TraceKind::some});
  EXPECT_EQ(result.verdict, Verdict::satisfied);
  EXPECT_NE(result.message.find("From step 2 on"), std::string::npos) << result.message;
  EXPECT_EQ(result.trace.value_or(Trace()).states.at(3).variables, (std::vector<std::int32_t>{1, 3}));
}

TEST(Traces, AnEndlessUpdateBehindTheGoalDoesNotCostTheTrace) {
  const Result result = ask(
      "void spin() { while (true) {} } process P() { state A, B; init A; trans A -> B {}, B -> A { assign spin(); }; }"
      "system P;",
      "E<> P.B", {.trace = TraceKind::some});
  EXPECT_EQ(result.trace.value_or(Trace()).states.size(), 2U) << result.message;
}

TEST(InitialState, BreakingItsInvariantIsAnErrorForEveryKindOfQuery) {
  for (const char* formula : {"E<> true", "A[] not deadlock", "A<> P.A", "P.A --> P.A", "sup: x", "inf: n"}) {
    const Result result = ask("clock x; int n; process P() { state A { n > 0 }; init A; } system P;", formula,
                              {.trace = TraceKind::some});
    EXPECT_EQ(result.verdict, Verdict::error) << formula;
    EXPECT_NE(result.message.find("initial state"), std::string::npos) << formula;
  }
}

}  // namespace
}  // namespace lazyta
