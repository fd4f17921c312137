// The ways in which a search can leave out states without changing an answer. docs/reductions.md describes them.
#pragma once

#include <array>
#include <string_view>
#include <utility>

namespace lazyta {

struct Reductions {
  [[nodiscard]] static constexpr Reductions all() { return {true, true, true, true}; }
  bool operator==(const Reductions&) const = default;

  bool dead = false;      ///< Forgets a variable where it will be written before it is read.
  bool slice = false;     ///< Forgets the variables and processes that the query cannot depend on.
  bool symmetry = false;  ///< Keeps one of the states that differ only in which process has which id.
  bool order = false;     ///< Takes independent steps in one order only.
};

/// As the command line and the JSON spell them.
inline constexpr std::array<std::pair<std::string_view, bool Reductions::*>, 4> reduction_names{
    {{"dead", &Reductions::dead},
     {"slice", &Reductions::slice},
     {"symmetry", &Reductions::symmetry},
     {"order", &Reductions::order}}};

}  // namespace lazyta
