// Holds lazyta's results against the oracle's answers and the replayer, and makes a disagreement small enough to read.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "lazyta/lazyta.hpp"
#include "oracle/oracle.hpp"

namespace lazyta::oracle {

/// How lazyta is asked.
struct Setup {
  Options options;
  int scale = 1;               ///< Multiplies every span of time in the model and the query.
  int copies = 1;              ///< Of each clock; see `with_clock_copies`.
  std::uint64_t advance = 0;   ///< The work that the shortcuts get before the search starts.
  std::int64_t probation = 0;  ///< If set, the search reviews its course after so many visits.
};
/// Answers a query of the model by its number. The model must outlive it.
[[nodiscard]] std::function<Result(std::size_t)> verifier_for(const Model& model, const Setup& setup);
[[nodiscard]] std::string to_text(const Setup& setup);
[[nodiscard]] std::string to_xta(const Network& network, const Setup& setup);
[[nodiscard]] Model to_model(const Network& network, const std::vector<Query>& queries, const Setup& setup);

/// Each of these says what is wrong with a result, or nothing if it is right.
[[nodiscard]] std::string verdict_fault(const Result& result, const Answer& right, const Query& query, int scale = 1);
[[nodiscard]] std::string coverage_fault(const Coverage& coverage, const Oracle& oracle);
[[nodiscard]] std::string constraints_fault(const std::vector<ConstraintUse>& uses, Network network,
                                            const Query& query);

/// A query with its right answer.
struct Question {
  Query query;
  Answer right;
};

/// Checks all that `result` holds. It answers the query `number` of `model`, which is the oracle's network.
[[nodiscard]] std::string result_fault(const Result& result, const Model& model, std::size_t number, const Setup& setup,
                                       const Oracle& oracle, const Question& question);

struct Judged {
  Verdict verdict;
  std::string fault;
};
/// Asks a fresh verifier, and judges its result by the region graph, or in discrete time if a clock is ever stopped.
/// Throws TooLarge.
[[nodiscard]] Judged judge_afresh(const Network& network, const Query& query, const Setup& setup);

/// Deletes parts of the network and the query for as long as a fresh verifier's result stays wrong. Gives that fault
/// with what is left, or nothing if the result is right to begin with.
[[nodiscard]] std::string smallest_fault(Network network, Query query, const Setup& setup);

}  // namespace lazyta::oracle
