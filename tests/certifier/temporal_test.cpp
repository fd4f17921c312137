// Certificates for liveness and for extrema: the genuine ones are accepted, and the false ones are not.
#include <algorithm>
#include <map>
#include <random>

#include "certifier/support.hpp"
#include "oracle/random_network.hpp"
#include "oracle/seeds.hpp"

namespace lazyta::certifier {
namespace {

std::string bytes_for(const std::string& text, const std::string& formula) {
  const Scratch folder;
  return read_file(Verifier(Model::parse(text, {formula}), {.certificate_folder = folder.path}).verify(0).certificate);
}

/// Returns how many of each verdict or kind of value were accepted.
std::map<std::string, int> certify_random(oracle::Topic topic, std::uint64_t count) {
  constexpr std::array in_turn{Engine::lazy, Engine::otf, Engine::lazy, Engine::static_bounds, Engine::lazy};
  const Scratch folder;
  std::map<std::string, int> accepted;
  for (std::uint64_t seed = oracle::first_seed(); seed < oracle::first_seed() + oracle::seeds(count); ++seed) {
    const std::size_t turn = seed % (oracle::families.size() + 2);
    const oracle::Family family = turn < oracle::families.size() ? oracle::families[turn]
                                  : turn % 2 == 0                ? oracle::Family::stopwatch
                                                                 : oracle::Family::replicated;
    const std::string text = oracle::random_xta(seed, family);
    for (const std::string& formula : oracle::random_formulas(seed, family, topic)) {
      const Options options{.engine = in_turn[seed % in_turn.size()],
                            .threads = seed % 3 == 0 ? 2U : 1U,
                            .time_limit = 60,
                            .certificate_folder = folder.path,
                            .reductions = seed % 4 == 0 ? Reductions() : Reductions::all()};
      const Result result = Verifier(Model::parse(text, {formula}), options).verify(0);
      if (result.verdict > Verdict::not_satisfied || formula.starts_with("bounds")) continue;
      if (family == oracle::Family::stopwatch && result.certificate.empty()) continue;
      const std::string judged = judge(text, read_file(result.certificate));
      EXPECT_EQ(judged, "accepted") << "seed " << seed << "\n" << text << formula << "\n" << result.no_certificate;
      if (judged != "accepted") return accepted;
      ++accepted[result.values.empty() ? formula.substr(0, 3) + std::string(to_string(result.verdict))
                                       : result.values[0].substr(0, result.values[0].find_first_of("-0123456789"))];
    }
  }
  return accepted;
}

TEST(Liveness, EveryAnswerHasACertificate) {
  std::map<std::string, int> accepted = certify_random(oracle::Topic::liveness, 400);
  for (const char* const kind : {"A<>satisfied", "A<>not_satisfied", "E[]satisfied", "E[]not_satisfied"})
    EXPECT_GT(accepted[kind], 20) << kind;
}

TEST(Extrema, EveryAnswerHasACertificate) {
  std::map<std::string, int> accepted = certify_random(oracle::Topic::extrema, 300);
  for (const char* const kind : {"", "<=", "<", ">=", ">", "none", "unbounded"}) EXPECT_GT(accepted[kind], 2) << kind;
  EXPECT_GT(certify_random(oracle::Topic::offsets, 100)["<="], 2);
}

/// The loop takes a unit of time, so it dies out unless it also resets x.
constexpr const char* dying_loop = R"(process P() { clock x, y; state l { x <= 3 }, done; init l;
  trans l -> l { guard y >= 1; assign y = 0; }, l -> done { guard x >= 3; }; } system P;)";
const std::string lasting_loop = edited(dying_loop, "y = 0", "y = 0, x = 0");

TEST(Numbering, ThatHidesACycleIsRefused) {
  Document proof = certificate_of(dying_loop, "A<> P.done");
  ASSERT_EQ(judge(dying_loop, proof), "accepted");
  EXPECT_TRUE(mentions(judge(lasting_loop, proof), "among the nodes before it"));

  // The largest zone alone covers every step, but only by a cycle.
  proof.nodes = {proof.nodes.back()};
  EXPECT_TRUE(mentions(judge(dying_loop, proof), "among the nodes before it"));
}

TEST(Numbering, ThatHidesADeadlockOrAnEndlessDelayIsRefused) {
  for (const char* const formula : {"A<> P.done", "A<> P.done && P.x >= 3", "P.l --> P.done", "P.x > 1 --> P.done"}) {
    const std::string proof = bytes_for(dying_loop, formula);
    ASSERT_EQ(judge(dying_loop, proof), "accepted") << formula;
    EXPECT_NE(judge(edited(dying_loop, "x >= 3", "x > 3"), proof), "accepted") << formula;
    EXPECT_NE(judge(edited(dying_loop, "l { x <= 3 }", "l"), proof), "accepted") << formula;
  }
}

TEST(Loop, ThatDiesOutIsRefused) {
  const std::string proof = bytes_for(edited(lasting_loop, "x <= 3", "x <= 9"), "A<> P.done");
  EXPECT_EQ(judge(edited(lasting_loop, "x <= 3", "x <= 9"), proof), "accepted");
  EXPECT_TRUE(mentions(judge(edited(dying_loop, "x <= 3", "x <= 9"), proof), "the loop may die out"));
}

TEST(Path, ThatTakesAStoppedClockForRunningIsRefused) {
  const std::string text =
      "clock x; process P() { state a { x' == 1 }, b; init a; trans a -> b { guard x >= 1; }; } system P;";
  const std::string proof = bytes_for(text, "not deadlock --> P.b");
  EXPECT_EQ(judge(text, proof), "accepted");
  EXPECT_TRUE(mentions(judge(edited(text, "== 1", "== 0"), proof), "after the premise"));
}

TEST(Extremum, ThatIsOneTooLowOrOneTooHighIsRefused) {
  const std::string text = R"(int[0,99] n; process P() { clock x; state a { x <= 37 }, b { x < 37 }, c; init a;
    trans a -> b {}, b -> c { guard x >= 35; assign n = 37; }; } system P;)";
  const auto claim = [](char kind, int value) { return std::string{kind, static_cast<char>(2 * value), '\0', '\0'}; };
  for (const auto& [formula, kind] :
       {std::pair{"sup{P.a}: P.x", 1}, {"sup{P.b}: P.x", 2}, {"sup: n", 1}, {"inf{P.c}: P.x + 2", 1}}) {
    const std::string proof = bytes_for(text, formula);
    ASSERT_EQ(judge(text, proof), "accepted") << formula;
    const int outwards = formula[0] == 's' ? 1 : -1;
    const auto with = [&, kind = static_cast<char>(kind)](int value) {
      return judge(text, edited(proof, claim(kind, 37), claim(kind, value)));
    };
    EXPECT_TRUE(mentions(with(37 - outwards), "do not rule out")) << formula;
    EXPECT_TRUE(mentions(with(37 + outwards), "does not reach its value")) << formula;
  }
}

TEST(Extremum, IsUnboundedOnlyIfItsLoopTakesTime) {
  const std::string text =
      R"(clock t; process P() { clock x; state a { x <= 1 }; init a; trans a -> a { assign x = 0; }; } system P;)";
  const std::string proof = bytes_for(text, "sup: t");
  EXPECT_EQ(judge(text, proof), "accepted");
  EXPECT_NE(judge(edited(text, "x <= 1", "x <= 0"), proof), "accepted");
  EXPECT_TRUE(mentions(judge(edited(text, "x = 0", "x = 0, t = 0"), proof), "without bound"));
}

/// Changes a digit or a relation of the text.
std::string mutated(std::string text, std::mt19937_64& random) {
  for (;;) {
    const std::size_t at = 1 + random() % (text.size() - 2);
    if (std::isdigit(text[at]) != 0 && text[at - 1] == ' ') return text.replace(at, 1, std::to_string(random() % 4));
    if (text[at - 1] != ' ' || (text[at] != '<' && text[at] != '>')) continue;
    return text[at + 1] == '=' ? text.erase(at + 1, 1) : text.insert(at + 1, "=");
  }
}

TEST(AnyCertificate, IsAcceptedForAnEditedModelOnlyIfItsAnswerStillHolds) {
  int refused = 0;
  int accepted = 0;
  for (std::uint64_t seed = oracle::first_seed(); seed < oracle::first_seed() + oracle::seeds(100); ++seed) {
    const oracle::Family family = oracle::families[seed % oracle::families.size()];
    const std::string text = oracle::random_xta(seed, family);
    if (text.find(" <") == std::string::npos) continue;
    std::mt19937_64 random(seed);
    for (const std::string& formula :
         oracle::random_formulas(seed, family, seed % 3 == 0 ? oracle::Topic::extrema : oracle::Topic::liveness)) {
      const Scratch folder;
      const Result result = Verifier(Model::parse(text, {formula}), {.certificate_folder = folder.path}).verify(0);
      for (int edits = 0; edits < 4 && !result.certificate.empty(); ++edits) {
        const std::string other = mutated(text, random);
        try {
          const Model model = Model::parse(other, {formula});
          if (judge(other, read_file(result.certificate)) != "accepted") {
            ++refused;
            continue;
          }
          const Result right = Verifier(model, {.reductions = Reductions()}).verify(0);
          if (right.verdict == Verdict::error) continue;  // A path does not show that there is no fault elsewhere.
          ASSERT_EQ(std::tie(right.verdict, right.values), std::tie(result.verdict, result.values))
              << text << other << formula;
          ++accepted;
        } catch (const LoadError&) {
          continue;
        }
      }
    }
  }
  EXPECT_GT(refused, 100);
  EXPECT_GT(accepted, 100);
}

}  // namespace
}  // namespace lazyta::certifier
