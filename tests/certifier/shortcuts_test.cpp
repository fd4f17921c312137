// What the hull proves and what a walk finds has an ordinary certificate, and so has a search that changes its course.
#include <map>

#include "certifier/support.hpp"
#include "checker/session/session.hpp"
#include "oracle/random_network.hpp"
#include "oracle/seeds.hpp"

namespace lazyta::certifier {
namespace {

TEST(Shortcuts, HaveCertificatesThatAreAccepted) {
  using oracle::Family;
  const Scratch folder;
  std::map<AnsweredBy, int> accepted;
  for (std::uint64_t seed = 0; seed < oracle::seeds(120); ++seed) {
    constexpr std::array families{Family::mixed,      Family::funnel,       Family::diagonal, Family::stopwatch,
                                  Family::replicated, Family::simultaneous, Family::meta};
    const Family family = families[seed % families.size()];
    const std::string text = oracle::random_xta(seed, family);
    for (const oracle::Topic topic : {oracle::Topic::reachability, oracle::Topic::deadlock}) {
      for (const std::string& formula : oracle::random_formulas(seed, family, topic)) {
        const Model model = Model::parse(text, {formula});
        const Options options{.threads = 1,
                              .trace = seed % 2 == 0 ? TraceKind::some : TraceKind::none,
                              .certificate_folder = folder.path};
        const Result result = checker::Session(model.network(), options, {.advance = 1'000'000}).verify(0);
        if (result.answered_by == AnsweredBy::search) continue;
        ASSERT_EQ(judge(text, read_file(result.certificate)), "accepted") << text << formula << result.no_certificate;
        ++accepted[result.answered_by];
      }
    }
  }
  EXPECT_GT(accepted[AnsweredBy::walk], 100);
  EXPECT_GT(accepted[AnsweredBy::hull], 100);
}

TEST(Steering, LeavesAGraphThatIsAProof) {
  using oracle::Family;
  const Scratch folder;
  int accepted = 0;
  for (std::uint64_t seed = 0; seed < oracle::seeds(150); ++seed) {
    constexpr std::array families{Family::mixed, Family::funnel, Family::replicated, Family::simultaneous};
    const Family family = families[seed % families.size()];
    const std::string text = oracle::random_xta(seed, family);
    for (const std::string formula : {"A[] true", "A[] not deadlock"}) {
      const Model model = Model::parse(text, {formula});
      const Options options{.threads = seed % 5 == 0 ? 2U : 1U, .certificate_folder = folder.path};
      const auto probation = static_cast<std::int64_t>(1 + seed % 7);
      const Result result = checker::Session(model.network(), options, {.probation = probation}).verify(0);
      if (result.verdict != Verdict::satisfied) continue;
      ASSERT_EQ(judge(text, read_file(result.certificate)), "accepted") << text << formula << probation;
      ++accepted;
    }
  }
  EXPECT_GT(accepted, 100);
}

TEST(Run, IsCheckedWithItsStoppedClocksStandingStill) {
  const std::string text = R"(process P() { clock x, y; state a { x' == 0 }, b; init a;
    trans a -> b { guard y >= 2 && x < 1; }; } system P;)";
  const Document run = certificate_of(text, "E<> P.b");
  EXPECT_EQ(judge(text, run), "accepted");
  EXPECT_TRUE(mentions(judge(edited(text, "x' == 0", "x' == 1"), run), "cannot be taken"));
  EXPECT_TRUE(mentions(judge(edited(text, "x' == 0", "y' == 0"), run), "cannot be taken"));
}

}  // namespace
}  // namespace lazyta::certifier
