// verifyta's trace formats. All but the concrete text need the trace's zones.
#pragma once

#include <string>

#include "apps/formats/output_settings.hpp"
#include "apps/platform/output.hpp"

namespace lazyta::apps {

/// A sentence on how the run goes on after its last state; empty if that state is simply the goal.
[[nodiscard]] std::string describe_ending(const Trace& trace);

/// On a terminal, it also marks where a loop starts and says what blocks the edges of a deadlock.
void write_text_trace(Stream& out, const frontend::Network& network, const Trace& trace, Dialect dialect,
                      bool symbolic);

/// For UPPAAL's simulator.
void write_xtr_trace(Stream& out, const Trace& trace, Dialect dialect);

void write_xml_trace(Stream& out, const frontend::Network& network, const Trace& trace, Dialect dialect);

/// The intermediate format: the names behind the numbers of an .xtr file.
void write_intermediate(Stream& out, const frontend::Network& network, Dialect dialect);

}  // namespace lazyta::apps
