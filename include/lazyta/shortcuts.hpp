// The ways to answer `E<>` and `A[]` without exploring everything. docs/shortcuts.md describes them.
#pragma once

#include <array>
#include <string_view>
#include <utility>

namespace lazyta {

struct Shortcuts {
  [[nodiscard]] static constexpr Shortcuts all() { return {true, true}; }
  bool operator==(const Shortcuts&) const = default;

  bool walk = false;  ///< Random runs, which may meet the goal.
  bool hull = false;  ///< One zone for each discrete state, which may show that there is none.
};

/// As the command line spells them.
inline constexpr std::array<std::pair<std::string_view, bool Shortcuts::*>, 2> shortcut_names{
    {{"walk", &Shortcuts::walk}, {"hull", &Shortcuts::hull}}};

enum class AnsweredBy { search, walk, hull };

[[nodiscard]] std::string_view to_string(AnsweredBy method);

}  // namespace lazyta
