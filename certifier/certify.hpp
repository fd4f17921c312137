// Checks one certificate against a model. docs/certificates.md says what is trusted, and why the check is sound.
#pragma once

#include <string>

#include "certifier/reader.hpp"
#include "frontend/network/network.hpp"

namespace lazyta::certifier {

/// Returns only if the rest of the file proves `reader.claim()`; otherwise it throws Refusal. The result goes on from
/// the formula: "is satisfied, by a graph of 28 nodes". The network's only query is the claim's formula.
std::string certify(Reader& reader, frontend::Network network);

}  // namespace lazyta::certifier
