// A certificate is untrusted input, and a stored one stays valid.
#include "certifier/support.hpp"
#include "certifier/zone.hpp"

namespace lazyta::certifier {
namespace {

std::string stored(const std::string& name) { return read_file(std::filesystem::path(STORED_CERTIFICATES) / name); }

TEST(Format, CertificatesOfVersionOneAreAccepted) {
  for (const char* const name : {"query-1.cert", "query-2.cert", "query-3.cert", "query-4.cert", "query-5.cert"}) {
    EXPECT_EQ(judge(stored("lock.xta"), stored(name)), "accepted") << name;
  }
}

TEST(Format, EveryTruncationIsRefused) {
  for (const char* const formula : {"A[] true", "E<> P(2).cs"}) {
    const std::string model = edited(fischer, "int[1,3] me", "int[1,2] me");
    const Scratch folder;
    const std::string whole =
        read_file(Verifier(Model::parse(model, {formula}), {.certificate_folder = folder.path}).verify(0).certificate);
    EXPECT_EQ(judge(model, whole), "accepted");
    for (std::size_t size = 0; size < whole.size(); ++size) {
      EXPECT_TRUE(mentions(judge(model, whole.substr(0, size)), "cut short after " + std::to_string(size) + " bytes"));
    }
    EXPECT_TRUE(mentions(judge(model, whole + '\0'), "goes on after the certificate ends"));
  }
}

TEST(Format, OtherFilesAndLaterVersionsAreNamedAsSuch) {
  EXPECT_EQ(judge(fischer, fischer), "this is not a certificate of lazyta");
  for (const char* const version : {"3", "10"}) {
    EXPECT_TRUE(mentions(judge(fischer, std::string("lazyta certificate ") + version + "\n"), "later format"));
  }
}

TEST(Format, HugeCountsCostNothing) {
  const std::string largest = std::string(8, '\xff') + '\x7f';
  EXPECT_TRUE(mentions(judge(fischer, "lazyta certificate 1\n" + largest), "cut short"));
  EXPECT_TRUE(
      mentions(judge(fischer, "lazyta certificate 1\n\xff" + largest), "length of the formula is out of range"));

  Document empty = certificate_of(fischer, "A[] true");
  empty.nodes.clear();
  std::string start = encode(empty);
  start.resize(start.size() - 5);  // No differences, absent processes, generators, stubborn sets or nodes.
  using namespace std::string_literals;
  EXPECT_TRUE(mentions(judge(fischer, start + largest), "the number of differences is out of range"));
  EXPECT_TRUE(mentions(judge(fischer, start + "\1\1\2" + largest), "the number of cuts is out of range"));
  EXPECT_TRUE(mentions(judge(fischer, start + "\0\0\0\0\1"s + largest), "the length of a list is out of range"));
  EXPECT_TRUE(mentions(judge(fischer, start + "\0\0\0\0\1\0\1"s), "a reference is out of range"));
}

TEST(Format, ANodeMustFitTheModel) {
  const Document whole = certificate_of(fischer, "A[] true");
  const auto with = [&](const Document::Node& node) {
    Document proof = whole;
    proof.nodes.insert(proof.nodes.begin(), node);
    return judge(fischer, proof);
  };
  EXPECT_EQ(with({{0, 4, 0, 0}}), "node 1: the location of P(2) cannot be 4 in this model");
  EXPECT_EQ(with({{0, 0, 0, -1}}), "node 1: id cannot be -1 in this model");
  EXPECT_TRUE(mentions(with({{0, 0, 0, std::int64_t{1} << 32}}), "a value is out of range"));
  EXPECT_TRUE(mentions(with({{0, 0, 0, 0, 0}}), "out of range"));
  EXPECT_TRUE(mentions(with({{}, {{0, {1, 1}}}}), "a clock is out of range"));
  EXPECT_TRUE(mentions(with({{}, {{4, {1, 1}}}}), "a clock is out of range"));
  EXPECT_TRUE(mentions(with({{}, {{1, {-2, 1}}}}), "a bound L is out of range"));
  EXPECT_TRUE(mentions(with({{}, {}, {{16, {0}}}}), "a pair of clocks is out of range"));
  EXPECT_TRUE(mentions(with({{}, {}, {{1, {-max_bound - 1}}}}), "a bound of a zone is out of range"));
  EXPECT_EQ(with({{}, {{1, {1, 1}}}, {{4, {below(0)}}}}), "node 1: its zone is empty");
  EXPECT_TRUE(mentions(with({{1}, {{1, {2, 2}}}, {{1, {below(-2)}}}}), "its zone lies outside the invariant"));
}

TEST(Format, AStateMustSatisfyItsInvariant) {
  const std::string model = R"(
    int[0,1] n;
    process P() { state a { n == 0 }, b; init a; trans a -> b { assign n = 1; }; }
    system P;)";
  Document proof = certificate_of(model, "A[] true");
  proof.nodes.push_back({{0, 1}});
  EXPECT_EQ(judge(model, proof), "node 3: its state breaks the invariant of P");
}

TEST(Format, TheClaimMustFitTheEvidenceAndTheModel) {
  const Document whole = certificate_of(fischer, "A[] true");
  const auto claiming = [&](const std::string& formula, bool satisfied) {
    Document proof = whole;
    proof.claim = {.formula = formula, .satisfied = satisfied};
    return judge(fischer, proof);
  };
  EXPECT_EQ(claiming("E<> false", false), "accepted");
  EXPECT_EQ(claiming("E<> false", true), "this kind of evidence cannot prove this verdict");
  EXPECT_EQ(claiming("A[] true", false), "this kind of evidence cannot prove this verdict");
  EXPECT_EQ(claiming("bounds: id", true), "this kind of query has no certificate");
  EXPECT_TRUE(mentions(claiming("A[] Q.cs", true), "the formula does not fit the model"));
  EXPECT_NE(claiming("", true), "accepted");
  EXPECT_EQ(judge(edited(fischer, "clock x;", "clock x, y;"), whole),
            "the number of clocks is 3 in the certificate, but 6 in the model");
}

}  // namespace
}  // namespace lazyta::certifier
