// The part of a run's settings that the formats depend on.
#pragma once

#include <cstdint>
#include <filesystem>

#include "lazyta/lazyta.hpp"

namespace lazyta::apps {

/// The version of verifyta whose output is printed.
enum class Dialect : std::uint8_t { v4, v5 };

struct OutputSettings {
  Dialect dialect = Dialect::v5;
  std::filesystem::path model;
  Options options;      ///< What the user asks to see. The report and the trace files may need more.
  bool escapes = true;  ///< Escape sequences may be written: verifyta's, colour and progress.

  [[nodiscard]] bool wants_trace() const { return options.trace != TraceKind::none; }
};

}  // namespace lazyta::apps
