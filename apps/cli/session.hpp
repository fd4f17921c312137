// One run over a loaded model: its queries in turn, each result shown as it comes, and the files at the end.
#pragma once

#include <optional>
#include <vector>

#include "apps/cli/log.hpp"
#include "apps/cli/output_files.hpp"
#include "apps/cli/progress.hpp"
#include "apps/cli/settings.hpp"
#include "apps/platform/output.hpp"
#include "apps/platform/usage.hpp"

namespace lazyta::apps {

enum class Status { success = 0, failure = 1, requirement_unmet = 3 };

class Session {
 public:
  Session(const Settings& settings, const Model& model, Console& console, OutputFiles& files, const Log& log);

  /// Throws only if standard output fails or the settings do not fit the model. A file that cannot be written is
  /// reported, and costs nothing else.
  [[nodiscard]] Status run();

 private:
  [[nodiscard]] std::vector<std::size_t> chosen_queries() const;
  [[nodiscard]] Options library_options();
  [[nodiscard]] Status refuse_empty_requirement();
  void answer_all(const std::vector<std::size_t>& queries);
  void answer(Verifier& verifier, std::size_t index);
  void judge(std::size_t index, const Result& result);
  void show_trace(std::size_t index, const Result& result);
  void save_traces(std::size_t index, const Trace& trace, bool is_example);
  void save_model();

  const Settings& settings_;
  const Model& model_;
  Console& console_;
  OutputFiles& files_;
  const Log& log_;
  std::optional<ProgressLine> progress_;
  std::vector<std::optional<Result>> results_;
  std::size_t xml_traces_ = 0;
  bool unanswered_ = false;
  bool unmet_ = false;
};

}  // namespace lazyta::apps
