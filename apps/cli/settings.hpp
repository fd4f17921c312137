// What one run of the program is asked to do, as read from its arguments and its environment.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "apps/formats/output_settings.hpp"

namespace lazyta::apps {

struct Settings : OutputSettings {
  enum class Task : std::uint8_t { verify, compile, help, version, libc_version };

  std::string fault;  ///< The first thing wrong with the arguments. The rest are still read, to know where to say so.
  Task task = Task::verify;
  std::filesystem::path query_file;
  std::vector<std::string> formulas;
  std::optional<std::size_t> only_query;  ///< From 0.
  bool only_expected = false;             ///< Skip the queries that name no outcome.
  bool require = false;
  bool licensing = false;  ///< One of UPPAAL's licence flags is given; they come without a model.

  bool json = false;
  bool banner = true;
  bool statistics = false;
  bool verbose = false;
  TraceZones text_zones = TraceZones::none;  ///< With `none`, a text trace is concrete.

  std::string xtr_prefix;
  std::string xml_prefix;
  std::filesystem::path junit;
  std::filesystem::path report;
  std::filesystem::path saved_model;

  [[nodiscard]] bool writes_trace_files() const { return wants_trace() && !(xtr_prefix.empty() && xml_prefix.empty()); }
  [[nodiscard]] bool prints_trace() const { return wants_trace() && !writes_trace_files() && !json; }
  /// The files of -f and -X. Both arguments count from 0.
  [[nodiscard]] std::string xtr_file(std::size_t query) const;
  [[nodiscard]] std::string xml_file(std::size_t trace) const;
};

/// `arguments` starts with the program's name. Unless `dialect` is given, the environment chooses it.
[[nodiscard]] Settings read_settings(std::span<const char* const> arguments, std::optional<Dialect> dialect);

}  // namespace lazyta::apps
