// A trace as text: concrete, with delays and clock values, or symbolic, with zones.
#include "apps/formats/text.hpp"
#include "apps/formats/traces/bound_matrix.hpp"
#include "apps/formats/traces/labels.hpp"
#include "apps/formats/traces/writers.hpp"
#include "internal/decimal.hpp"

namespace lazyta::apps {
namespace {

class TextTrace {
 public:
  TextTrace(Stream& out, const frontend::Network& network, const Trace& trace, Dialect dialect)
      : out_(out), network_(network), trace_(trace), old_(dialect == Dialect::v4) {}

  void write(bool symbolic) {
    for (std::size_t index = 0; index < trace_.states.size(); ++index) {
      const Trace::State& state = trace_.states[index];
      if (out_.is_terminal() && trace_.ending == Trace::Ending::loop && index == trace_.loop_start) {
        out_.print("\n{}\n", out_.paint(Colour::yellow, "The loop starts here."));
      }
      if (symbolic) {
        write_symbolic(state);
      } else {
        write_concrete(state);
      }
      if (state.edges.empty()) continue;
      write_heading(old_ ? "Transitions:" : "Transition:");
      for (const Trace::Edge& edge : state.edges) write_edge(edge);
    }
    if (out_.is_terminal()) write_blocked();
  }

 private:
  void write_heading(std::string_view heading) { out_.print("\n{}\n", out_.paint(Colour::bold, heading)); }

  void write_locations(const Trace::State& state) {
    std::string line = "(";
    for (std::size_t i = 0; i < trace_.processes.size(); ++i) {
      line += fmt::format(" {}.{}", trace_.processes[i].name, trace_.processes[i].locations[state.locations[i]]);
    }
    out_.print("{} )\n", printable(line));
  }

  [[nodiscard]] std::vector<std::string> variables(const Trace::State& state) const {
    std::vector<std::string> values;
    for (std::size_t i = 0; i < trace_.variables.size(); ++i) {
      values.push_back(fmt::format("{}={}", trace_.variables[i], state.variables[i]));
    }
    return values;
  }

  void write_values(const Trace::State& state, const std::vector<std::int64_t>& clocks) {
    std::vector<std::string> times;
    for (std::size_t i = 0; i < trace_.clocks.size(); ++i) {
      times.push_back(trace_.clocks[i] + "=" + decimal(clocks[i], trace_.ticks_per_unit));
    }
    std::vector<std::string> values = variables(state);
    values.insert(old_ ? values.begin() : values.end(), times.begin(), times.end());
    write_heading("State:");
    write_locations(state);
    out_.print("{}{}\n", join(values, " "), old_ && !values.empty() ? " " : "");
  }

  void write_concrete(const Trace::State& state) {
    write_values(state, state.clocks);
    if (state.delay == 0) return;
    write_heading("Delay: " + decimal(state.delay, trace_.ticks_per_unit));
    write_values(state, state.clocks_after);
  }

  /// The lower bounds, then each clock's upper bound and differences.
  [[nodiscard]] std::vector<std::string> constraints(const Trace::State& state) const {
    const BoundMatrix zone(trace_, state, Dialect::v4);  // The text never shows the total time.
    std::vector<std::string> list;
    for (std::size_t left = 0; left < zone.size(); ++left) {
      for (std::size_t right = 0; right < zone.size(); ++right) {
        const auto& bound = zone.at(left, right);
        if (!bound || left == right || (left == 0 && bound == BoundMatrix::Bound{})) continue;
        const char* const equal = bound->strict ? "" : "=";
        if (left == 0) {
          list.push_back(fmt::format("{}>{}{}", trace_.clocks[right - 1], equal, -bound->constant));
        } else {
          const std::string minus = right == 0 ? "" : "-" + trace_.clocks[right - 1];
          list.push_back(fmt::format("{}{}<{}{}", trace_.clocks[left - 1], minus, equal, bound->constant));
        }
      }
    }
    return list;
  }

  void write_symbolic(const Trace::State& state) {
    write_heading(old_ ? "State" : "State:");
    write_locations(state);
    std::vector<std::string> zone = constraints(state);
    const std::vector<std::string> values = variables(state);
    if (old_) {
      zone.insert(zone.end(), values.begin(), values.end());
      out_.print("{}\n", join(zone, ", "));
    } else {
      if (!values.empty()) out_.print("{}\n", join(values, " "));
      out_.print("{}\n", zone.empty() ? "true" : join(zone, " and "));
    }
  }

  void write_edge(const Trace::Edge& edge) {
    const EdgeLabels labels = edge_labels(network_, edge);
    out_.print("  {}->{} {{ {}, {}, {} }}\n", printable(labels.source), printable(labels.target), labels.guard,
               labels.sync, labels.update);
  }

  void write_blocked() {
    if (!trace_.blocked.empty()) write_heading("Blocked:");
    for (const Trace::Blocked& blocked : trace_.blocked) {
      write_edge(blocked.edge);
      out_.print("    {}\n", out_.paint(Colour::yellow, printable(blocked.reason)));
    }
  }

  Stream& out_;
  const frontend::Network& network_;
  const Trace& trace_;
  bool old_;  ///< The layout of version 4.
};

}  // namespace

std::string describe_ending(const Trace& trace) {
  switch (trace.ending) {
    case Trace::Ending::invalid_evaluation: return "The trace ends in the state where the evaluation is invalid.";
    case Trace::Ending::deadlock: return "The trace ends in a deadlock.";
    case Trace::Ending::endless_delay: return "The trace ends in a delay without end.";
    case Trace::Ending::loop:
      return fmt::format("The trace ends in a loop, from transition {} to transition {}.{}", trace.loop_start + 1,
                         trace.states.size() - 1, trace.zeno ? " It lets no time pass in the long run." : "");
    default: return "";
  }
}

void write_text_trace(Stream& out, const frontend::Network& network, const Trace& trace, Dialect dialect,
                      bool symbolic) {
  TextTrace(out, network, trace, dialect).write(symbolic);
}

}  // namespace lazyta::apps
