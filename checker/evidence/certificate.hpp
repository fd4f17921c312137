// Writes the evidence for an answer, for lazyta-certify to check. docs/certificates.md defines the format.
//
// The folder is created if need be, and a file appears whole or not at all. Each function throws std::system_error with
// a message for the user, and what a proof throws passes through.
#pragma once

#include <filesystem>

#include "checker/extrema/extremum.hpp"
#include "checker/reach/proof.hpp"
#include "lazyta/trace.hpp"
#include "semantics/reduce/plan.hpp"

namespace lazyta::checker {

[[nodiscard]] std::filesystem::path certificate_path(const std::filesystem::path& folder, std::size_t query);

/// Which query a certificate is for, and what the search for it has explored.
struct Subject {
  const std::filesystem::path& folder;
  std::size_t query;  ///< Among the network's.
  const semantics::Product& product;
  const semantics::Plan& plan;
};

/// That no goal is reachable, by one graph; or that there is no maximal path, by the graphs of `Liveness::proofs`.
std::filesystem::path write_certificate(const Subject& subject, std::span<const Proof> proofs);
/// That there is a maximal path. It is a real one.
std::filesystem::path write_certificate(const Subject& subject, const Path& path);
/// That these are a query's extrema. Their paths are real ones. The graph is absent only if all are unbounded.
std::filesystem::path write_certificate(const Subject& subject, std::span<const Extremum> extrema,
                                        const std::optional<Proof>& proof);

/// That `run` reaches a goal.
std::filesystem::path write_certificate(const std::filesystem::path& folder, const semantics::Program& program,
                                        std::size_t query, const Trace& run);

/// For a query that has no certificate this time, so that an earlier one is not taken for its own.
void remove_certificate(const std::filesystem::path& folder, std::size_t query);

}  // namespace lazyta::checker
