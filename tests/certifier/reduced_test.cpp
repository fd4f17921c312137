// A reduced search gives the answers of the unreduced one, with a real run as its trace and a certificate that holds.
#include <fmt/core.h>

#include "certifier/id_models.hpp"
#include "certifier/support.hpp"
#include "oracle/seeds.hpp"
#include "replay/replay.hpp"

namespace lazyta::certifier {
namespace {

Result checked_answer(const std::string& text, const std::string& formula, Options options) {
  static const Scratch folder;
  options.certificate_folder = folder.path;
  options.trace = TraceKind::some;
  const Model model = Model::parse(text, {formula});
  Result result = Verifier(model, options).verify(0);
  if (result.trace) {
    EXPECT_EQ(replay::fault_of(model.network(), 0, *result.trace), "") << text << formula;
  }
  if (result.verdict != Verdict::error && (formula.starts_with("A[]") || formula.starts_with("E<>"))) {
    EXPECT_EQ(judge(text, read_file(result.certificate)), "accepted") << text << formula << result.no_certificate;
    std::filesystem::remove(result.certificate);
  }
  return result;
}

/// With no reduction, with each alone and with all, in each engine and order.
void expect_always(const std::string& text, const std::string& formula, Verdict verdict) {
  std::vector<Reductions> choices{{}, Reductions::all()};
  for (const auto& [name, member] : reduction_names) choices.emplace_back().*member = true;
  for (const Reductions& reductions : choices) {
    for (const Engine engine : {Engine::lazy, Engine::otf, Engine::static_bounds}) {
      for (const Order order : {Order::breadth_first, Order::depth_first}) {
        const Result result =
            checked_answer(text, formula, {.engine = engine, .order = order, .reductions = reductions});
        ASSERT_EQ(result.verdict, verdict) << text << formula << result.message;
      }
    }
  }
}

/// The region oracle cannot have so many clocks.
TEST(Reduced, ClocksArePermutedAcrossTheVectorsOfAWideZone) {
  for (const int processes : {2, 4, 5, 9}) {
    const std::string text = fmt::format(R"(process P(const int[1,{}] i) {{
      clock x, y; state a {{ x <= 2 }}, b {{ x <= 2 }}; init a;
      trans a -> b {{ guard y > 1; assign x = 0, y = 0; }}, b -> a {{ guard x >= 2 && y <= 2; }}; }} system P;)",
                                         processes);
    const std::string apart = fmt::format("A[] forall (j : int[1,{}]) P(j).x <= 1 || P(j).y >= 1", processes);
    for (const Engine engine : {Engine::lazy, Engine::otf, Engine::static_bounds}) {
      for (const std::string& formula : {apart, std::string("A[] not deadlock")}) {
        const Result result =
            checked_answer(text, formula, {.engine = engine, .time_limit = 60, .shortcuts = Shortcuts()});
        EXPECT_EQ(result.verdict, Verdict::satisfied) << text << formula;
        EXPECT_TRUE(result.reductions.symmetry);
      }
    }
  }
}

TEST(Reduced, AVariableThatNothingTestsStillOverflows) {
  expect_always("int[0,3] n; process P() { state a; init a; trans a -> a { assign n++; }; } system P;", "A[] P.a",
                Verdict::error);
}

TEST(Reduced, AVariableIsNotDeadWhileAnotherProcessWaitsForIt) {
  expect_always(R"(int[0,2] v;
    process P() { state a, b, c; init a; trans a -> b { assign v = 1; }, b -> c { assign v = 2; }; }
    process Q() { state a, bad; init a; trans a -> bad { guard v == 1; }; }
    system P, Q;)",
                "E<> Q.bad", Verdict::satisfied);
}

TEST(Reduced, ALoneSelfLoopStillPreventsDeadlockAndProgress) {
  const std::string text = R"(
    process P() { clock x; state a { x <= 1 }, b; init a; trans a -> b {}; }
    process Q() { state a; init a; trans a -> a {}; }
    system P, Q;)";
  expect_always(text, "A[] not deadlock", Verdict::satisfied);
  expect_always(text, "A<> P.b", Verdict::not_satisfied);
}

TEST(Reduced, ALoneInvariantStillStopsTime) {
  expect_always(R"(broadcast chan go;
    process P() { clock y; state a, b, c; init a; trans a -> b { sync go!; }, b -> c { guard y > 1; }; }
    process Q() { clock x; state a, b { x <= 1 }; init a; trans a -> b { sync go?; }; }
    system P, Q;)",
                "E<> P.c", Verdict::not_satisfied);
}

TEST(Reduced, ABoundFlowsBackToTheClockThatWasPermuted) {
  for (const char* const locations : {"a, b, c, bad", "bad, c, b, a"}) {
    expect_always(fmt::format(R"(clock g; int[0,1] t;
      process P(const int[0,1] me) {{ clock x; state {}; init a;
        trans a -> b {{ guard t == 0; assign t = 1, x = 0; }},
              a -> b {{ guard t == 0 && x == 1; assign t = 1, x = 0, g = 0; }},
              a -> c {{ guard t == 1; }}, c -> bad {{ guard x == 2 && g <= 1; }}; }}
      system P;)",
                              locations),
                  "E<> exists (i : int[0,1]) P(i).bad", Verdict::satisfied);
  }
}

TEST(Reduced, ReceiversThatWriteTheirIdLeaveTheHighest) {
  const std::string text = R"(int[0,3] last; broadcast chan go;
    process S() { state a, b; init a; trans a -> b { sync go!; }; }
    process P(const int[1,3] me) { state a, b, c, won; init a;
      trans a -> b {}, b -> c { sync go?; assign last = me; }, c -> won { guard last == me; }; }
    system S, P;)";
  expect_always(text, "E<> P(1).won && P(2).c", Verdict::not_satisfied);
  expect_always(text, "E<> P(2).won && P(1).c", Verdict::satisfied);
  const Result result = checked_answer(text, "A[] S.a || S.b", {});
  EXPECT_FALSE(result.reductions.symmetry);
  ASSERT_FALSE(result.asymmetries.empty());
  EXPECT_EQ(result.asymmetries[0].line, 4);
}

TEST(Reduced, CodeThatSurelyReturnsForOneIdMayFailFirstForAnother) {
  for (const char* const body : {"for (j : int[0,1]) { if (j == me) return; assert(j == me); }",
                                 "for (j : int[0,1]) { if (j != me) return; assert(j != me); }",
                                 "if (me == 0) return; else assert(false); if (me == 1) return; else assert(false);"}) {
    expect_always(fmt::format(R"(bool taken;
      process P(const int[0,1] me) {{ void check() {{ {} }} state a, b, c; init a;
        trans a -> b {{ guard !taken; assign taken = true; }}, b -> c {{ assign check(); }}; }}
      system P;)",
                              body),
                  "A[] (sum (j : int[0,1]) P(j).c) < 2", Verdict::error);
  }
}

TEST(Reduced, AnInvariantStopsTimeOnlyWhereTheBoundsSaySo) {
  expect_always(R"(clock x, y, z; chan go, end;
    process P() { state a, b { x <= 1 }, c, bad; init a;
      trans a -> b { guard x >= 1; sync go!; }, a -> b { sync go!; assign x = 0; },
            b -> c { assign z = 0; }, c -> bad { guard y >= 1 && z <= 0; sync end!; }; }
    process Q() { state a, b, c, d; init a; trans a -> b { sync go?; }, b -> c { assign y = 0; }, c -> d { sync end?; }; }
    system P, Q;)",
                "E<> P.bad", Verdict::satisfied);
}

TEST(Reduced, AnUrgentSelfLoopHidesNeitherAGoalNorAFault) {
  const std::string text = R"(int[0,1] n;
    process P() { state a; urgent a; init a; trans a -> a {}; }
    process Q() { state a, bad; init a; trans a -> bad { assign n++; }; }
    system P, Q;)";
  expect_always(text, "E<> Q.bad", Verdict::satisfied);
  expect_always(edited(text, "n++", "n += 2"), "A[] P.a", Verdict::error);
}

TEST(Reduced, ACommittedDeadEndHidesNoOtherMove) {
  expect_always(R"(
    process P() { state a, b; commit b; urgent a; init a; trans a -> b {}; }
    process Q() { state a, bad; urgent a; init a; trans a -> bad {}; }
    system P, Q;)",
                "E<> Q.bad", Verdict::satisfied);
}

TEST(Reduced, AStepThatWouldHurryTimeIsNotTakenFirst) {
  // Each is P's target, with the update that leads there. Q gets to `bad` only if P waits.
  const std::vector<std::pair<std::string, std::string>> moves{
      {"b { x <= 1 };", "v = 0"}, {"b; urgent b;", "v = 0"}, {"b;", "limit = 1"}, {"b;", "v = 1"}, {"b;", "y = 0"}};
  for (const auto& [target, update] : moves) {
    expect_always(fmt::format(R"(clock x, y; int[0,1] v; int[1,5] limit = 5; urgent broadcast chan hurry;
      process P() {{ state a, {} init a; trans a -> b {{ assign {}; }}; }}
      process Q() {{ state a, b, bad; init a; trans a -> b {{}}, b -> bad {{ guard x >= 2 && y >= 2; }}; }}
      process R() {{ state a {{ x <= limit }}; init a; trans a -> a {{ guard v == 1; sync hurry!; }}; }}
      system P, Q, R;)",
                              target, update),
                  update == "y = 0" ? "E<> Q.bad && y < 1" : "E<> Q.bad", Verdict::satisfied);
  }
}

TEST(Reduced, AnUrgentReceiverNeedNotHaveAnUrgentSender) {
  expect_always(R"(urgent chan u; chan c; bool b = true; clock x;
    process S() { state A { x <= 0 }, B; init A; trans A -> B { sync (b ? u : c)!; }; }
    process R() { state A, B; init A; trans A -> B { sync u?; }; }
    process Q() { state A, B; init A; trans A -> B {}; }
    system S, R, Q;)",
                "E<> R.B && Q.B", Verdict::satisfied);
}

TEST(Reduced, AFaultOfTheQueryIsNotLostInADeadlock) {
  const std::string text = R"(int[0,2] i; int a[2]; int w;
    process P() { state A, B; init A; trans A -> B {}; }
    process Q() { state A, B; init A; trans A -> B { assign i = 2; }; }
    system P, Q;)";
  for (const char* const formula : {"A[] (not deadlock && a[i] == 0) || Q.B", "E<> (deadlock || a[i] == 0) && w == 1",
                                    "sup{deadlock || a[i] == 0}: w"})
    expect_always(text, formula, Verdict::error);
}

TEST(Reduced, AnEndlessGuardThatNoStepNeedsHoldsNobodyUp) {
  expect_always(R"(chan c; int[0,1] v;
    bool spin() { while (v == 0) {} return true; }
    process W() { state A, B; init A; trans A -> B { guard spin(); sync c?; }; }
    process P() { state A, B; init A; trans A -> B {}, B -> B {}; }
    process Q() { state A, B; init A; trans A -> B {}; }
    system W, P, Q;)",
                "A[] not deadlock", Verdict::satisfied);
}

TEST(Reduced, UntimedStepsAreTakenInOneOrder) {
  const std::string text = R"(
    process P(const int[0,9] id) { state a, b; init a; trans a -> b {}; }
    process Q() { clock x; state a, b, bad; init a; trans a -> b { guard x > 1; }; }
    system P, Q;)";
  EXPECT_LE(checked_answer(text, "A[] not Q.bad", {.reductions = Reductions{.order = true}}).counts.discrete, 12);
}

TEST(Reduced, AScalarIsSymmetricUnlessItIsMisused) {
  const std::string text = R"(typedef scalar[3] id_t; bool flag[id_t]; id_t last;
    void pick() { for (i : id_t) if (flag[i]) last = i; }
    process P(const id_t me) { state a, b, c; init a;
      trans a -> b { assign flag[me] = true, last = me; }, b -> c { guard last == me; }; }
    system P;)";
  const std::string formula = "A[] forall (i : id_t) P(i).c imply flag[i]";
  EXPECT_TRUE(checked_answer(text, formula, {}).reductions.symmetry);
  EXPECT_FALSE(checked_answer(edited(text, "last = me;", "pick();"), formula, {}).reductions.symmetry);
}

TEST(Reduced, ModelsWithIdsKeepTheirAnswers) {
  int permuted = 0;
  const std::uint64_t count = oracle::seeds(60);
  for (std::uint64_t seed = oracle::first_seed(); seed < oracle::first_seed() + count && !HasFailure(); ++seed) {
    const auto [text, formulas] = random_id_model(seed, seed % 2 == 1);
    const Model model = Model::parse(text, formulas);
    Verifier unreduced(model, {.threads = 1, .trace = TraceKind::some, .reductions = Reductions()});
    Verifier shared(model, {.threads = 1, .trace = TraceKind::some});
    for (std::size_t query = 0; query < formulas.size(); ++query) {
      const Result right = unreduced.verify(query);
      const Result alone = checked_answer(text, formulas[query], {.threads = 1});
      permuted += alone.reductions.symmetry ? 1 : 0;
      for (const Result& result : {alone, shared.verify(query)}) {
        // Where both a witness and a fault can be reached, a search may meet either first.
        if (result.trace && right.trace && (result.verdict == Verdict::error || right.verdict == Verdict::error))
          continue;
        EXPECT_EQ(result.verdict, right.verdict) << "seed " << seed << text << formulas[query] << result.message;
        EXPECT_EQ(result.values, right.values) << "seed " << seed << text << formulas[query];
      }
    }
  }
  EXPECT_GT(permuted, count);
}

}  // namespace
}  // namespace lazyta::certifier
