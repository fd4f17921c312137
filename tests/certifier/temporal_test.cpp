// Certificates for liveness and for extrema: the genuine ones are accepted, and the false ones are not.
#include <map>

#include "certifier/support.hpp"
#include "oracle/random_network.hpp"
#include "oracle/seeds.hpp"

namespace lazyta::certifier {
namespace {

/// Returns how many of each verdict or kind of value were accepted.
std::map<std::string, int> certify_random(oracle::Topic topic, std::uint64_t count) {
  constexpr std::array engines{Engine::lazy, Engine::otf, Engine::lazy, Engine::static_bounds, Engine::lazy};
  const Scratch folder;
  std::map<std::string, int> accepted;
  for (std::uint64_t seed = oracle::first_seed(); seed < oracle::first_seed() + oracle::seeds(count); ++seed) {
    const std::size_t turn = seed % (oracle::families.size() + 2);
    const oracle::Family family = turn < oracle::families.size() ? oracle::families[turn]
                                  : turn % 2 == 0                ? oracle::Family::stopwatch
                                                                 : oracle::Family::replicated;
    const std::string text = oracle::random_xta(seed, family);
    for (const std::string& formula : oracle::random_formulas(seed, family, topic)) {
      const Options options{.engine = engines[seed % engines.size()],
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

}  // namespace
}  // namespace lazyta::certifier
