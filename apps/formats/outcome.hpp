// What a result means for the exit status, for --require and for JUnit.
#pragma once

#include <optional>
#include <string>

#include "frontend/network/query.hpp"
#include "lazyta/result.hpp"

namespace lazyta::apps {

[[nodiscard]] constexpr bool is_answer(Verdict verdict) {
  return verdict == Verdict::satisfied || verdict == Verdict::not_satisfied || verdict == Verdict::maybe;
}

/// Whether the query's trace is an example, not a counterexample.
[[nodiscard]] bool seeks_example(const frontend::Query& query);

[[nodiscard]] bool has_expectation(const frontend::Query& query);

[[nodiscard]] std::vector<std::string> names_of(const Reductions& reductions);

/// How the result differs from what the query expects, which is `satisfied` unless it says otherwise.
[[nodiscard]] std::optional<std::string> shortfall(const frontend::Query& query, const Result& result);

}  // namespace lazyta::apps
