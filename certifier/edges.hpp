// A certificate names an edge as the model does: by its process, its place in the template, and its selected values.
#pragma once

#include <vector>

#include "certifier/reader.hpp"
#include "lazyta/trace.hpp"
#include "semantics/steps/step.hpp"

namespace lazyta::certifier {

[[nodiscard]] std::vector<Trace::Edge> read_edges(Reader& reader, const frontend::Network& network);
/// Reads the edges of one way through a process's branch points.
[[nodiscard]] semantics::EdgeRef read_edge(Reader& reader, const frontend::Network& network);

}  // namespace lazyta::certifier
