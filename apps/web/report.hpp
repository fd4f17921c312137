// The HTML report: one self-contained page with the verdicts, the automata and the traces.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lazyta/lazyta.hpp"

namespace lazyta::apps {

/// `results` has one entry for each of the model's queries, empty where the query was not run. The page shows the
/// traces, coverage and needed constraints that the results carry.
[[nodiscard]] std::string render_report(const Model& model, const std::vector<std::optional<Result>>& results);

}  // namespace lazyta::apps
