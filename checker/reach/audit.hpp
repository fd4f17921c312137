// What a complete exploration has used: locations, edges and clock constraints. It takes a search of its own, in which
// the lazy engine keeps bounds from the start and notes every atom that it takes.
#pragma once

#include <vector>

#include "checker/reach/question.hpp"
#include "lazyta/result.hpp"

namespace lazyta::checker {

struct Audit {
  Coverage coverage;
  /// The same graph proves the network without the other constraints safe, as its nodes' bounds never saw them. Absent
  /// with stopwatches, or with `deadlock` in the query, since deleting a constraint can add a deadlock.
  std::optional<std::vector<ConstraintUse>> constraints;
};

/// For a question whose goal is known to be unreachable.
[[nodiscard]] Audit audit(const Question& question);

}  // namespace lazyta::checker
