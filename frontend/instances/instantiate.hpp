// The second half of loading: from a parsed document to a checked network.
#pragma once

#include "frontend/network/network.hpp"
#include "frontend/syntax/document.hpp"

namespace lazyta::frontend {

struct Context;

/// Throws LoadError with all the faults of the document, or Stopped.
[[nodiscard]] Network instantiate(Document document, const std::vector<QuerySource>& queries);

/// Parses and checks a query against the finished network. Its faults stay with it, and so does a stop.
[[nodiscard]] Query lower_query(Context& context, const QuerySource& source);
[[nodiscard]] Query stopped_query(const QuerySource& source, std::string cause);

/// Drops the nodes, functions and messages that nothing in the network leads to.
void prune(Network& network, Watch& watch);

}  // namespace lazyta::frontend
