// A result as one line of JSON. Its fields are a contract; docs/command-line.md lists them.
#pragma once

#include <cstddef>

#include "apps/formats/output_settings.hpp"
#include "apps/platform/output.hpp"

namespace lazyta::apps {

/// `index` counts from 0.
void print_json(Stream& out, const OutputSettings& settings, const frontend::Network& network, std::size_t index,
                const Result& result);

}  // namespace lazyta::apps
