// sup, inf and bounds.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "checker/extrema/values.hpp"
#include "checker/reach/question.hpp"

namespace lazyta::checker {

struct Extrema {
  std::vector<std::string> values;
  bool matched = false;            ///< Some state satisfies the predicate.
  std::string doubt;               ///< Why the values may be wider than the true ones; empty if they are exact.
  std::optional<Witness> failure;  ///< If set, there are no values.

  // If `has_evidence`.
  std::vector<Extremum> evidence;
  std::unique_ptr<Search> last_round;  ///< Of `timed_extrema`, unless all are unbounded: a graph that bounds the rest.
};

[[nodiscard]] inline bool has_evidence(const Question& question) {
  return question.wants_certificate() && question.query.kind != frontend::Query::Kind::bounds &&
         !question.product.program.has_stopwatches;
}

/// `approximate`: time has passed with a stopped clock.
[[nodiscard]] Extrema extrema_of(const Question& question, const std::vector<Values>& values, bool approximate);

/// For integers under a predicate without clocks: reads them off the discrete states of `search`, which it completes.
[[nodiscard]] Extrema discrete_extrema(const Question& question, Search& search);
/// Throws NeedsSymmetricBounds.
[[nodiscard]] Extrema timed_extrema(const Question& question);

}  // namespace lazyta::checker
