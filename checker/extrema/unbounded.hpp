// The proof that a clock grows without bound where a predicate holds.
#pragma once

#include "checker/reach/question.hpp"

namespace lazyta::checker {

/// What one of a question's measures is in some discrete state: a clock plus an integer.
struct Reading {
  std::size_t measure = 0;
  ClockId clock = 0;
  std::int32_t offset = 0;
};

struct Growth {
  bool approximate = false;  ///< It may be due to a stopped clock.
  Path path;                 ///< If it was asked for.
};

/// Looks for a cycle on which the clock advances and is not assigned, and that leads, still without assigning it, to a
/// state where the question's predicate holds and the measure reads so. With enough `effort`, in nodes, it finds one
/// whenever the clock is unbounded there.
[[nodiscard]] std::optional<Growth> find_growth(const Question& question, const Reading& reading, std::uint64_t effort,
                                                bool wants_path);

}  // namespace lazyta::checker
