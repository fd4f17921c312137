// Every flag of the program, in one table that both the parser and the help read.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "apps/cli/settings.hpp"

namespace lazyta::apps {

struct Flag {
  std::string_view names;  ///< Every spelling, separated by commas.
  std::string_view value;  ///< What the help calls its value; empty if it takes none.
  std::string_view help;   ///< Empty if the help leaves it out.
  /// Throws std::invalid_argument with the rest of a sentence that starts with the flag's name.
  void (*apply)(Settings& settings, const std::string& value);
};

[[nodiscard]] std::span<const Flag> own_flags();
[[nodiscard]] std::span<const Flag> verifyta_flags();
[[nodiscard]] std::string help_text();

}  // namespace lazyta::apps
