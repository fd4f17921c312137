// A variable is *dead* in a state if it will be written before it is read, whatever happens. Its value then tells
// states apart for nothing.
//
// Each process is analysed alone. A variable is live in one of its locations if some path from there reads it before
// the process, or the sender that it hears, has surely written it. It is dead where it is live for no process.
#pragma once

#include "semantics/code/program.hpp"
#include "semantics/steps/hiding.hpp"

namespace lazyta::semantics {

/// `observed` are always live. The result has those of the state's variables that may be dead. Throws TooMuchWork.
[[nodiscard]] Hiding find_dead_variables(const Program& program, const CellSet& observed);

}  // namespace lazyta::semantics
