// What the program learns about its surroundings.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace lazyta::apps {

/// The value of an environment variable. Empty counts as unset: PyUPPAAL switches a variable off that way.
[[nodiscard]] std::string environment(const char* name);

/// "glibc 2.36", or "unknown".
[[nodiscard]] std::string libc_version();

/// The width of the terminal that standard error goes to, if it has one.
[[nodiscard]] std::optional<std::size_t> terminal_columns();

}  // namespace lazyta::apps
