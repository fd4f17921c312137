// A trace in the .xtr format: numbers only, each list ended by a dot, each transition after the state that it leads to.
#include <algorithm>

#include "apps/formats/traces/bound_matrix.hpp"
#include "apps/formats/traces/writers.hpp"

namespace lazyta::apps {
namespace {

template <typename Number>
void write_xtr_list(Stream& out, const std::vector<Number>& numbers) {
  for (const Number number : numbers) out.print("{} ", number);
  out.write("\n.\n");
}

void write_xtr_state(Stream& out, const Trace& trace, const Trace::State& state, Dialect dialect) {
  write_xtr_list(out, state.locations);
  BoundMatrix zone(trace, state, dialect);
  zone.minimise();
  for (std::size_t left = 0; left < zone.size(); ++left) {
    for (std::size_t right = 0; right < zone.size(); ++right) {
      // The low bit is set for a strict bound: the reverse of the usual encoding.
      if (const auto& bound = zone.at(left, right)) {
        out.print("{} {} {}\n.\n", left, right, 2 * bound->constant + (bound->strict ? 1 : 0));
      }
    }
  }
  out.write(".\n");
  write_xtr_list(out, state.variables);
}

void write_xtr_transition(Stream& out, std::vector<Trace::Edge> edges) {
  // UPPAAL lists a process's way through branch points backwards.
  for (auto first = edges.begin(); first != edges.end();) {
    const auto last =
        std::find_if(first, edges.end(), [&](const auto& edge) { return edge.process != first->process; });
    std::reverse(first, last);
    first = last;
  }
  for (const Trace::Edge& edge : edges) {
    out.print("{} {} ", edge.process, edge.edge);
    for (const std::int32_t value : edge.select) out.print("{} ", value);
    out.write("; ");
  }
  out.write(".\n");
}

}  // namespace

void write_xtr_trace(Stream& out, const Trace& trace, Dialect dialect) {
  for (std::size_t index = 0; index < trace.states.size(); ++index) {
    write_xtr_state(out, trace, trace.states[index], dialect);
    if (index > 0) write_xtr_transition(out, trace.states[index - 1].edges);
  }
  out.write(".\n");
}

}  // namespace lazyta::apps
