// How soon the shortcuts start, how much work they get, and how soon a search reviews its course. Only tests change it.
#pragma once

#include "checker/reach/effort.hpp"

namespace lazyta::checker {

struct Pace {
  Work head_start = tuning::work_before_shortcuts;  ///< Of the search.
  Work advance = 0;  ///< The shortcuts get this before the search's first step, whether or not they seem promising.
  std::int64_t probation = tuning::nodes_on_probation;
};

}  // namespace lazyta::checker
