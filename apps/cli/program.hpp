// The whole program, from its arguments to its exit status.
#pragma once

#include <optional>
#include <span>

#include "apps/cli/settings.hpp"

namespace lazyta::apps {

/// `arguments` starts with the program's name. Unless `dialect` is given, the environment chooses it.
[[nodiscard]] int run_program(std::span<const char* const> arguments, std::optional<Dialect> dialect = std::nullopt);

}  // namespace lazyta::apps
