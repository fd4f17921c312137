// The files that one run writes. The JUnit file and the report tell how this run has ended, also if it has failed.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "apps/cli/log.hpp"
#include "apps/cli/settings.hpp"
#include "apps/platform/output.hpp"

namespace lazyta::apps {

/// A file that cannot be written is reported, also in the JUnit file, and costs no verdict.
class OutputFiles {
 public:
  OutputFiles(const Settings& settings, Console& console, const Log& log);

  /// Throws if an output would overwrite an input or another output, and then never writes that file. Reports a
  /// mistyped folder now, not after hours of search. Marks the JUnit file as unfinished, so that a run that is killed
  /// does not leave the success of an earlier one.
  void begin();

  /// Says whether it has succeeded.
  bool save(const std::filesystem::path& path, const std::function<void(Stream&)>& fill);

  /// Reports that an output is missing, which makes the run fail.
  void fail(const std::string& message);

  /// These write the report and the JUnit file; only the first call counts. `faults` are what has cut the run short.
  void end(const Model& model, const std::vector<std::optional<Result>>& results,
           const std::vector<std::string>& faults = {});
  void end_without_results(const std::vector<std::string>& faults);

  [[nodiscard]] bool any_failed() const { return !failures_.empty(); }

 private:
  /// Runs a step towards the file at `path` and says whether it has succeeded.
  bool attempt(const std::filesystem::path& path, const std::function<void()>& step);
  /// Saves the file if it is still due.
  void settle(std::filesystem::path& due, const std::function<void(Stream&)>& fill);
  [[nodiscard]] std::vector<std::string> with_failures(std::vector<std::string> faults) const;

  const Settings& settings_;
  Console& console_;
  const Log& log_;
  std::filesystem::path junit_;   ///< Empty unless it is still due.
  std::filesystem::path report_;  ///< Likewise.
  std::vector<std::string> failures_;
};

}  // namespace lazyta::apps
