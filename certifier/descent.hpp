// The proof that no maximal path stays in a property. The nodes are numbered by their order, no path ends in one, and
// each step that stays in the property leads to a lower one.
#pragma once

#include "certifier/graph.hpp"

namespace lazyta::certifier {

/// What a liveness query asks about.
struct Staying {
  explicit Staying(const frontend::Query& query);

  semantics::PlainProperty property;  ///< It holds all along the path.
  std::optional<semantics::PlainProperty>
      premise;  ///< For `-->`, where the path starts. Otherwise that is the initial state.
};

/// Reads that graph, and for `-->` then one of the reachable states. Returns the number of nodes. Throws Refusal or
/// Fault.
std::size_t check_descent(Reader& reader, semantics::PlainState& state, const Staying& staying,
                          ClaimedReductions& reductions);

}  // namespace lazyta::certifier
