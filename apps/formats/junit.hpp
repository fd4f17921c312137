// The results as JUnit XML, which CI servers display: the model is a suite and each query a test case.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "apps/platform/output.hpp"
#include "lazyta/lazyta.hpp"

namespace lazyta::apps {

/// `results` has an entry for each query; one that was not run is skipped. `faults`, if there are any, are what else
/// has made the run fail, and make one more case with an error.
void write_junit(Stream& out, const frontend::Network& network, const std::vector<std::optional<Result>>& results,
                 const std::vector<std::string>& faults);

/// For a run that has not come to its queries.
void write_junit(Stream& out, const std::filesystem::path& model, const std::vector<std::string>& faults);

}  // namespace lazyta::apps
