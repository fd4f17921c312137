// Checks one certificate against a model. docs/certificates.md says what is trusted, and why the check is sound.
#pragma once

#include <cstddef>

#include "certifier/reader.hpp"
#include "frontend/network/network.hpp"

namespace lazyta::certifier {

/// Returns only if the rest of the file proves `reader.claim()`, with the number of its nodes or steps; otherwise it
/// throws Refusal. The network's only query is the claim's formula.
std::size_t certify(Reader& reader, frontend::Network network);

}  // namespace lazyta::certifier
