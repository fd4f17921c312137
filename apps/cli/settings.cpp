// Reads the arguments with CLI11, and the environment.
#include "apps/cli/settings.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <stdexcept>
#include <string_view>

#include "apps/cli/flags.hpp"
#include "apps/platform/system.hpp"

namespace lazyta::apps {
namespace {

void note_fault(Settings& settings, const std::string& fault) {
  if (settings.fault.empty()) settings.fault = fault;
}

Dialect dialect_of_environment(Settings& settings) {
  const std::string dialect = environment("LAZYTA_DIALECT");
  if (dialect == "4") return Dialect::v4;
  if (!dialect.empty() && dialect != "5") note_fault(settings, "LAZYTA_DIALECT needs 4 or 5, not '" + dialect + "'");
  return Dialect::v5;
}

/// Each flag takes effect as it is met, so that the last one wins also among different spellings: `-o1 -b`.
void declare(CLI::App& parser, const Flag& flag, Settings& settings, std::vector<std::string>& unread) {
  const auto apply = [&flag, &settings, &unread](const CLI::results_t& values) {
    try {
      flag.apply(settings, values.back());
    } catch (const std::invalid_argument& fault) {
      note_fault(settings, std::string(flag.names.substr(0, flag.names.find(','))) + " " + fault.what());
      // In `--time-limit --junit FILE` the value is missing, and the next flag has been taken for it.
      if (values.back().starts_with("--")) unread.push_back(values.back());
    }
    return true;
  };
  CLI::Option* const option = parser.add_option(std::string(flag.names), CLI::callback_t(apply))->trigger_on_parse();
  if (flag.value.empty()) option->expected(0)->disable_flag_override();
}

/// Applies the flags and gives the other arguments. It reads on after a fault, since a later flag may name the JUnit
/// file that must tell of it.
std::vector<std::string> apply_flags(std::span<const char* const> arguments, Settings& settings) {
  std::vector<std::string> unread(arguments.rbegin(), arguments.rend());  // CLI11 takes them from the back.
  CLI::App parser;
  parser.set_help_flag();
  parser.allow_extras();
  for (const Flag& flag : own_flags()) declare(parser, flag, settings, unread);
  for (const Flag& flag : verifyta_flags()) declare(parser, flag, settings, unread);

  std::vector<std::string> others;
  for (bool reading = true; reading;) {
    const std::size_t before = unread.size();
    try {
      parser.parse(unread);
      reading = false;
    } catch (const CLI::ParseError& fault) {
      note_fault(settings, fault.what());
      reading = unread.size() < before;
    }
    for (std::string& other : parser.remaining()) others.push_back(std::move(other));
  }
  return others;
}

/// Whatever is neither a known flag nor a file is a fault.
std::vector<std::string> files_among(const std::vector<std::string>& others, Settings& settings) {
  std::vector<std::string> files;
  bool only_files = false;
  for (const std::string& argument : others) {
    if (only_files || !argument.starts_with('-') || argument == "-") {
      files.push_back(argument);
    } else if (argument == "--") {
      only_files = true;
    } else {
      note_fault(settings, "Unknown option " + argument + "; see --help");
    }
  }
  return files;
}

}  // namespace

std::string Settings::xtr_file(std::size_t query) const {
  return xtr_prefix + "-" + std::to_string(query + 1) + (dialect == Dialect::v4 ? ".xtr" : "");
}

std::string Settings::xml_file(std::size_t trace) const { return xml_prefix + std::to_string(trace + 1) + ".xml"; }

Settings read_settings(std::span<const char* const> arguments, std::optional<Dialect> dialect) {
  Settings settings;
  settings.dialect = dialect ? *dialect : dialect_of_environment(settings);
  if (!environment("UPPAAL_COMPILE_ONLY").empty()) settings.task = Settings::Task::compile;

  const std::vector<std::string> files =
      files_among(apply_flags(arguments.subspan(arguments.empty() ? 0 : 1), settings), settings);
  if (files.size() > 2) note_fault(settings, "Too many files: " + files[2] + " follows the model and the queries");
  if (!files.empty()) settings.model = files[0];
  if (files.size() == 2 && files[1] != "-") settings.query_file = files[1];
  const bool needs_model = settings.task == Settings::Task::verify || settings.task == Settings::Task::compile;
  if (needs_model && settings.model.empty() && !settings.licensing)
    note_fault(settings, "No model is given; see --help");
  return settings;
}

}  // namespace lazyta::apps
