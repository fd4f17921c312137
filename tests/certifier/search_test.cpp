// The search and the certifier, each as the other's test.
//
// A wrong rule for bounds seldom changes a verdict, but it leaves a graph that is no proof. And a graph that is offered
// for a false claim must be refused, however it has been weakened.
#include <fmt/core.h>

#include <random>

#include "certifier/support.hpp"
#include "oracle/random_network.hpp"
#include "oracle/seeds.hpp"

namespace lazyta::certifier {
namespace {

using oracle::Family;
using oracle::seeds;

constexpr std::array engines{Engine::lazy, Engine::otf, Engine::static_bounds};
constexpr std::array orders{Order::automatic, Order::breadth_first, Order::depth_first};

/// Every verdict must come with a certificate that claims it and holds.
void expect_certified(const std::string& text, const std::vector<std::string>& formulas, Options options) {
  static const Scratch folder;
  options.certificate_folder = folder.path;
  Verifier verifier(Model::parse(text, formulas), options);
  for (std::size_t query = 0; query < formulas.size(); ++query) {
    const Result result = verifier.verify(query);
    if (result.verdict == Verdict::error) continue;
    const std::string context =
        fmt::format("{}\n{}\nengine {}, order {}, threads {}", text, formulas[query], to_string(options.engine),
                    static_cast<int>(options.order), options.threads);
    ASSERT_NE(result.certificate, "") << result.message << result.no_certificate << context;
    const std::string bytes = read_file(result.certificate);
    std::filesystem::remove(result.certificate);  // Replacing a file makes some file systems wait for the disk.
    std::stringbuf buffer(bytes);
    ASSERT_EQ(Reader(buffer).claim().satisfied, result.verdict == Verdict::satisfied) << context;
    ASSERT_EQ(judge(text, bytes), "accepted") << context;
  }
}

std::vector<std::string> goals(std::uint64_t seed, Family family) {
  std::vector<std::string> formulas = oracle::random_formulas(seed, family, oracle::Topic::reachability);
  for (std::string& formula : oracle::random_formulas(seed, family, oracle::Topic::deadlock)) {
    formulas.push_back(std::move(formula));
  }
  return formulas;
}

TEST(Search, LeavesAProofOfEveryFunnelInEveryOrder) {
  for (std::uint64_t seed = 0; seed < seeds(800) && !HasFailure(); ++seed) {
    const std::string text = oracle::random_xta(seed, Family::funnel);
    for (const Order order : orders) expect_certified(text, {"A[] true"}, {.order = order, .threads = 1});
  }
}

TEST(Search, LeavesAProofOfEveryAnswerWithEveryEngineOrderAndNumberOfThreads) {
  for (std::uint64_t seed = 0; seed < seeds(24) && !HasFailure(); ++seed) {
    for (const Family family : oracle::families) {
      const std::string text = oracle::random_xta(seed, family);
      std::vector<std::string> formulas = goals(seed, family);
      formulas.emplace_back("A[] true");
      for (const Engine engine : {Engine::lazy, engines[1 + seed % 2]}) {
        const unsigned threads = 1 + seed / 2 % 2;
        expect_certified(text, formulas, {.engine = engine, .order = orders[seed % 3], .threads = threads});
      }
    }
  }
}

// The rules that Herbreteau, Srivathsan and Walukiewicz print miss `bad` in each of these.
TEST(Search, LeavesAProofWhereThePublishedRulesFail) {
  const std::string funnel = "l0 -> l1 { assign x = 0, z = 0; }, l0 -> l1 { assign x = 0, z = 0, w = 0; }, ";
  const std::string late = "l2 -> bad { guard y > 1 && x <= 0; }";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", funnel + "l1 -> l2 { guard w <= 1; }, l2 -> l3 {}, l3 -> bad { guard y > 1 && x <= 0; }, "
                    "l2 -> l0 { guard z > 0 && x <= 0; }"},
      {"", funnel + "l1 -> l2 { guard w <= 1; }, " + late},
      {"", funnel + "l1 -> l2 { guard w <= 1; assign x = 0; }, " + late},
      {"urgent l2;", funnel + "l1 -> l2 { guard w <= 1; }, l2 -> bad { guard y > 1; }"},
      {"", "l0 -> l2 {}, l0 -> l1 {}, l0 -> l1 { assign x = 0; }, l1 -> l2 {}, l2 -> bad { guard y > 0 && x <= 0; }"},
      {"", "l0 -> l0 { guard y <= 1; assign y = 0; }, l0 -> bad { guard x > 3 && y <= 0; }"}};
  for (const auto& [urgent, edges] : cases) {
    const std::string text =
        fmt::format("clock x, y, z, w; process P() {{ state l0, l1, l2, l3, bad; {} init l0; trans {}; }} system P;",
                    urgent, edges);
    for (const Engine engine : engines) {
      for (const Order order : orders) {
        expect_certified(text, {"A[] true", "E<> P.bad"}, {.engine = engine, .order = order});
        EXPECT_TRUE(certificate_of(text, "E<> P.bad", {.engine = engine, .order = order}).claim.satisfied) << text;
      }
    }
  }
}

/// Makes a graph smaller in one of the ways that a faulty search might.
void weaken(Document& graph, std::mt19937& random) {
  const auto node = graph.nodes.begin() + static_cast<std::ptrdiff_t>(random() % graph.nodes.size());
  const auto any_of = [&](Document::SparseList& list) -> Document::Numbers& {
    return std::next(list.begin(), static_cast<std::ptrdiff_t>(random() % list.size()))->second;
  };
  if (random() % 2 == 0 && !node->bounds.empty()) {
    any_of(node->bounds)[random() % 2] = -1;
  } else if (random() % 2 == 0 && !node->zone.empty()) {
    --any_of(node->zone)[0];
  } else if (graph.nodes.size() > 1) {
    graph.nodes.erase(node);
  }
}

TEST(Search, NoGraphProvesAClaimThatARunRefutes) {
  int offers = 0;
  for (std::uint64_t seed = 0; seed < seeds(12); ++seed) {
    for (const Family family : oracle::families) {
      const std::string text = oracle::random_xta(seed, family);
      if (Verifier(Model::parse(text, {"A[] true"})).verify(0).verdict == Verdict::error) continue;
      const std::vector<std::string> formulas = goals(seed, family);
      const Document whole = certificate_of(text, "A[] true");
      Verifier verifier(Model::parse(text, formulas));
      std::mt19937 random(seed);
      for (std::size_t query = 0; query < formulas.size(); ++query) {
        const bool universal = formulas[query][0] == 'A';
        if (verifier.verify(query).verdict != (universal ? Verdict::not_satisfied : Verdict::satisfied)) continue;
        Document graph = whole;
        graph.claim = {.formula = formulas[query], .satisfied = universal};
        for (int round = 0; round < 3; ++round, ++offers) {
          ASSERT_NE(judge(text, graph), "accepted") << text << formulas[query] << "\nround " << round;
          weaken(graph, random);
        }
      }
    }
  }
  EXPECT_GT(offers, 500);
}

}  // namespace
}  // namespace lazyta::certifier
