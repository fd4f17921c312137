// The variables and the processes that a certificate leaves out.
#pragma once

#include "certifier/reader.hpp"
#include "frontend/network/network.hpp"
#include "semantics/steps/hiding.hpp"

namespace lazyta::certifier {

/// Nothing needs to be checked here: `PlainState` refuses wherever a hidden variable would matter.
[[nodiscard]] semantics::Hiding read_hiding(Reader& reader, const frontend::Network& network);

/// Checks that they are listeners whose writes nobody sees, and takes their edges out of the network. Throws Refusal.
void remove_absent_processes(Reader& reader, const semantics::Hiding& hiding, frontend::Network& network);

}  // namespace lazyta::certifier
