// Standard output as verifyta prints it. Clients parse these lines, so their wording is fixed; lines of our own start
// with " -- " and hold none of the words that clients search for.
#pragma once

#include <cstddef>

#include "apps/formats/output_settings.hpp"
#include "apps/platform/output.hpp"
#include "apps/platform/usage.hpp"
#include "frontend/network/query.hpp"

namespace lazyta::apps {

void print_version(Stream& out, Dialect dialect);
void print_banner(Stream& out, const OutputSettings& settings);
/// `index` counts from 0.
void print_heading(Stream& out, const OutputSettings& settings, const frontend::Query& query, std::size_t index);
/// With the values of sup, inf or bounds.
void print_verdict(Stream& out, const OutputSettings& settings, const frontend::Query& query, const Result& result);
void print_statistics(Stream& out, const Result& result, const Usage& before);
/// Coverage, needed constraints and the certificate, as far as they are asked for.
void print_findings(Stream& out, const OutputSettings& settings, const frontend::Network& network,
                    const Result& result);

}  // namespace lazyta::apps
