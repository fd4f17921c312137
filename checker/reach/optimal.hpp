// The best witness of a goal that is known to be reachable. Each is a search of its own by branch and bound, in which a
// node gives way only to one that is at least as good.
#pragma once

#include "checker/reach/question.hpp"

namespace lazyta::checker {

[[nodiscard]] Path shortest_path(const Question& question);
/// `known` is the time of some run to the goal.
[[nodiscard]] Path fastest_path(const Question& question, std::int64_t known);

}  // namespace lazyta::checker
