// Writes the evidence for an answer, for lazyta-certify to check. docs/certificates.md defines the format.
//
// `query` indexes the network's queries, and is an E<> or an A[]. The folder is created if need be, and a file appears
// whole or not at all. Each function throws std::system_error with a message for the user.
#pragma once

#include <filesystem>

#include "checker/reach/proof.hpp"
#include "lazyta/trace.hpp"
#include "semantics/reduce/plan.hpp"

namespace lazyta::checker {

[[nodiscard]] std::filesystem::path certificate_path(const std::filesystem::path& folder, std::size_t query);

/// That no goal is reachable. What `proof` throws passes through.
std::filesystem::path write_certificate(const std::filesystem::path& folder, const semantics::Product& product,
                                        std::size_t query, const semantics::Plan& plan, const Proof& proof);

/// That `run` reaches a goal.
std::filesystem::path write_certificate(const std::filesystem::path& folder, const semantics::Program& program,
                                        std::size_t query, const Trace& run);

/// For a query that has no certificate this time, so that an earlier one is not taken for its own.
void remove_certificate(const std::filesystem::path& folder, std::size_t query);

}  // namespace lazyta::checker
