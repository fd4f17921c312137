// A fault is verifyta's one line, which clients parse. On a terminal it goes on as a compiler's message does.
#pragma once

#include <exception>
#include <string>
#include <string_view>
#include <vector>

#include "apps/formats/output_settings.hpp"
#include "apps/platform/output.hpp"
#include "frontend/network/query.hpp"

namespace lazyta::apps {

void print_diagnostics(Console& console, const OutputSettings& settings, const std::vector<Diagnostic>& diagnostics);

/// A fault that has no place in the model.
void print_error(Console& console, std::string_view message);

[[nodiscard]] Diagnostic at_query(const frontend::Query& query, std::string message);

/// Why a query has no answer: at the fault if the result knows where that is, and else at the query.
[[nodiscard]] std::vector<Diagnostic> causes(const frontend::Query& query, const Result& result);

/// The message with the file, line and column of the fault, for formats that hold one string.
[[nodiscard]] std::string placed_message(const Diagnostic& fault);
[[nodiscard]] std::string placed_message(const Result& result);

/// A sentence for the user, which needs no memory.
[[nodiscard]] const char* describe_exception(const std::exception& error);

}  // namespace lazyta::apps
