// States and steps in the model's own names.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "lazyta/trace.hpp"
#include "semantics/steps/plain_state.hpp"

namespace lazyta::certifier {

/// The edges of a step as they stand in the templates, which is how a run names it.
[[nodiscard]] std::vector<Trace::Edge> written_edges(const frontend::Network& network, const semantics::Step& step);

/// "P(1).wait P(2).cs id=2": the locations, and the variables that have left their initial values.
[[nodiscard]] std::string describe(const semantics::PlainState& state);
/// "Train(0).Safe -> Appr, Gate.Free -> Occ [e=0]".
[[nodiscard]] std::string describe(const frontend::Network& network, std::span<const Trace::Edge> edges);
[[nodiscard]] std::string describe(const frontend::Network& network, const semantics::Step& step);

}  // namespace lazyta::certifier
