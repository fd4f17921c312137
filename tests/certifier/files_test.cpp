// The folder of certificates: what the verifier leaves in it, and what lazyta-certify makes of it.
#include <sys/resource.h>
#include <sys/wait.h>

#include <csignal>
#include <cstdlib>

#include "certifier/support.hpp"

namespace lazyta::certifier {
namespace {

class Folder : public testing::Test {
 protected:
  Folder() {
    write_file(model, fischer);
    write_file(own_queries, "A[] id <= 3\nA[] id < 3\nbounds: id\n");
  }

  std::vector<Result> verify(const std::filesystem::path& queries = {}, const std::vector<std::string>& formulas = {}) {
    const Model loaded = Model::load(model, queries, formulas);
    Verifier verifier(loaded, {.certificate_folder = folder});
    std::vector<Result> results;
    for (std::size_t query = 0; query < loaded.query_count(); ++query) results.push_back(verifier.verify(query));
    return results;
  }

  /// Runs the program, fills `output`, and returns its exit status.
  int certify(const std::filesystem::path& queries = {}) {
    const std::filesystem::path log = scratch.path / "output";
    std::string command = "'" CERTIFY_PROGRAM "' '" + model.string() + "' '" + folder.string() + "'";
    if (!queries.empty()) command += " '" + queries.string() + "'";
    const int status = std::system((command + " >'" + log.string() + "' 2>&1").c_str());
    output = read_file(log);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

  Scratch scratch;
  std::filesystem::path model = scratch.path / "model.xta";
  std::filesystem::path own_queries = scratch.path / "model.q";
  std::filesystem::path folder = scratch.path / "new" / "proofs";
  std::string output;
};

TEST_F(Folder, EachCertificateGetsALineAndSoDoesEachQueryWithoutOne) {
  const std::vector<Result> results = verify();
  EXPECT_EQ(results[1].certificate, folder / "query-2.cert");
  EXPECT_NE(results[2].no_certificate, "");
  EXPECT_EQ(certify(), 0);
  EXPECT_TRUE(mentions(output, "query-1.cert: proves that \"A[] id <= 3\" is satisfied, by a graph of "));
  EXPECT_TRUE(mentions(output, "\nquery-2.cert: proves that \"A[] id < 3\" is NOT satisfied, by a run of "));
  EXPECT_TRUE(mentions(output, "\nquery 3 has no certificate: \"bounds: id\"\n"));
}

TEST_F(Folder, OneRefusalFailsTheCheckButNotTheOthers) {
  verify();
  std::filesystem::resize_file(folder / "query-1.cert", 100);
  EXPECT_EQ(certify(), 1);
  EXPECT_TRUE(mentions(output, "query-1.cert: REFUSED for \"A[] id <= 3\": "));
  EXPECT_TRUE(mentions(output, "query-2.cert: proves"));
}

TEST_F(Folder, NoCertificateIsAFailure) {
  EXPECT_EQ(certify(), 1);
  EXPECT_TRUE(mentions(output, "Cannot read the folder"));
  std::filesystem::create_directories(folder);
  EXPECT_EQ(certify(), 1);
  EXPECT_TRUE(mentions(output, "holds no certificate"));
}

TEST_F(Folder, AFaultyModelIsReportedWithItsLine) {
  verify();
  write_file(model, edited(fischer, "id = me", "id = you"));
  EXPECT_EQ(certify(), 1);
  EXPECT_TRUE(mentions(output, "model.xta:8: [error] "));
}

TEST_F(Folder, ACertificateDoesNotStandInForAQueryThatHasChanged) {
  verify();
  write_file(own_queries, "A[] id < 3\nA[] id <= 3\n");
  EXPECT_EQ(certify(), 0);
  write_file(own_queries, "A[] id <= 2\nA[] id < 3\n");
  EXPECT_EQ(certify(), 1);
  EXPECT_TRUE(mentions(output, "REFUSED for \"A[] id <= 3\": the model no longer has this query"));
}

TEST_F(Folder, AFormulaFromElsewhereIsCheckedUnlessOtherQueriesAreAskedFor) {
  verify({}, {"A[] id >= 0"});
  EXPECT_EQ(certify(), 0);
  EXPECT_EQ(certify(own_queries), 1);
  EXPECT_TRUE(mentions(output, "this is not a query of"));

  const std::filesystem::path others = scratch.path / "others.q";
  write_file(others, "A[] id != 4\n");
  verify(others);
  EXPECT_EQ(certify(), 0);
  EXPECT_EQ(certify(others), 0);
}

TEST_F(Folder, AQueryThatHasNoCertificateAnyMoreLosesItsFile) {
  verify({}, {"A[] true"});
  ASSERT_TRUE(std::filesystem::exists(folder / "query-1.cert"));
  verify({}, {"bounds: id"});
  EXPECT_TRUE(std::filesystem::is_empty(folder));
}

TEST_F(Folder, AFormulaCannotForgeALine) {
  verify({}, {"A[] true"});
  Document proof = decode(read_file(folder / "query-1.cert"), location_count(fischer));
  proof.claim.formula = "A[] true /*\nquery-2.cert: \x1b[2J */";
  write_file(folder / "query-1.cert", encode(proof));
  EXPECT_EQ(certify(), 0);
  EXPECT_EQ(output.find_first_of("\n\x1b"), output.size() - 1);
}

TEST_F(Folder, AWriteThatFailsLeavesTheEarlierFileWholeAndTheVerdictStanding) {
  verify({}, {"A[] true"});
  const std::string earlier = read_file(folder / "query-1.cert");

  rlimit usual{};
  ASSERT_EQ(getrlimit(RLIMIT_FSIZE, &usual), 0);
  const rlimit tight{100, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &tight), 0);
  const Result result = verify({}, {mutual_exclusion})[0];
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);

  EXPECT_EQ(result.verdict, Verdict::satisfied);
  EXPECT_TRUE(result.certificate_failed);
  EXPECT_TRUE(mentions(result.no_certificate, "Cannot write to " + (folder / "query-1.cert").string()));
  EXPECT_EQ(read_file(folder / "query-1.cert"), earlier);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder), {}), 1);
}

TEST_F(Folder, AFileInTheFoldersPlaceIsAClearError) {
  folder = own_queries;
  const Result result = verify()[0];
  EXPECT_TRUE(result.certificate_failed);
  EXPECT_TRUE(mentions(result.no_certificate, "Cannot create the folder"));
}

}  // namespace
}  // namespace lazyta::certifier
