// Lists the files of a run, and compares them by what their names lead to.
#include "apps/cli/clashes.hpp"

#include <fstream>
#include <map>
#include <set>

#include "apps/platform/files.hpp"
#include "checker/evidence/certificate.hpp"

namespace lazyta::apps {
namespace {

namespace fs = std::filesystem;

struct Output {
  fs::path path;
  std::string_view flag;
};

std::set<std::string> input_identities(const Settings& settings) {
  std::set<std::string> inputs;
  std::error_code missing;
  for (const fs::path& named : {settings.model, settings.query_file}) {
    if (!named.empty() && !fs::is_other(named, missing)) inputs.insert(file_identity(named));
  }
  for (const char* const extension : {".q", ".Q"}) {
    const fs::path beside = fs::path(settings.model).replace_extension(extension);
    if (fs::is_regular_file(beside, missing)) inputs.insert(file_identity(beside));
  }
  return inputs;
}

std::vector<Output> planned_outputs(const Settings& settings, std::span<const std::size_t> queries) {
  const fs::path& certificates = settings.options.certificate_folder;
  std::vector<Output> outputs{{settings.junit, "--junit"},
                              {settings.report, "--report"},
                              {settings.saved_model, "-x"},
                              {certificates, "--certificate"}};
  std::size_t traces = 0;
  for (const std::size_t query : queries) {
    if (!certificates.empty()) outputs.push_back({checker::certificate_path(certificates, query), "--certificate"});
    if (!settings.wants_trace()) continue;
    if (!settings.xtr_prefix.empty()) outputs.push_back({settings.xtr_file(query), "-f"});
    if (!settings.xml_prefix.empty()) outputs.push_back({settings.xml_file(traces++), "-X"});
  }
  std::erase_if(outputs, [](const Output& output) { return output.path.empty(); });
  return outputs;
}

/// In `--junit model.xml queries.q` the flag lacks its value and takes the model's name, which is then no input.
bool holds_model_or_queries(const fs::path& path) {
  if (std::error_code missing; !fs::is_regular_file(path, missing)) return false;
  const fs::path extension = path.extension();
  if (extension == ".xta" || extension == ".ta" || extension == ".q") return true;
  std::string start(4096, ' ');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start.find("<nta") != std::string::npos;
}

}  // namespace

std::vector<Clash> find_clashes(const Settings& settings, std::span<const std::size_t> queries) {
  std::vector<Clash> clashes;
  const auto refuse = [&](const Output& output, std::string_view reason) {
    clashes.push_back({output.path, fmt::format("Cannot write to {}: {}", output.path.string(), reason)});
  };
  const std::set<std::string> inputs = input_identities(settings);
  std::map<std::string, Output> taken;
  for (const Output& output : planned_outputs(settings, queries)) {
    const std::string identity = file_identity(output.path);
    const bool holds_results = output.path == settings.junit || output.path == settings.report;
    if (inputs.contains(identity)) {
      refuse(output, "it is an input of this run");
    } else if (holds_results && holds_model_or_queries(output.path)) {
      refuse(output, "it holds a model or queries");
    } else if (!is_written_in_place(output.path)) {
      const auto [first, is_free] = taken.try_emplace(identity, output);
      if (is_free) continue;
      const std::string reason = fmt::format("both {} and {} name that file", first->second.flag, output.flag);
      refuse(first->second, reason);
      refuse(output, reason);
    }
  }
  return clashes;
}

}  // namespace lazyta::apps
