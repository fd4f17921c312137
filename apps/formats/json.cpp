// Results and traces in JSON.
#include "apps/formats/json.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "apps/formats/diagnostics.hpp"
#include "apps/formats/outcome.hpp"
#include "apps/formats/text.hpp"
#include "frontend/network/network.hpp"
#include "internal/decimal.hpp"

namespace lazyta::apps {
namespace {

using Json = nlohmann::ordered_json;

constexpr int trace_version = 1;

/// An object of `count` members with distinct names. Appending them spares the linear search for each name.
template <typename Member>
Json members(std::size_t count, Member member) {
  Json::object_t object;
  object.reserve(count);
  for (std::size_t i = 0; i < count; ++i) object.emplace_back(member(i));
  return object;
}

template <typename Item, typename Convert>
Json array_of(const std::vector<Item>& items, Convert convert) {
  Json array = Json::array();
  for (const Item& item : items) array.push_back(convert(item));
  return array;
}

Json edge_json(const frontend::Network& network, const Trace::Edge& edge) {
  const frontend::Process& process = network.processes[edge.process];
  const frontend::Template& owner = network.template_of(process);
  const frontend::Template::Edge& written = owner.edges[edge.edge];
  Json json;
  json["process"] = process.name;
  json["index"] = edge.edge;
  json["source"] = owner.name_of(written.source);
  json["target"] = owner.name_of(written.target);
  json["select"] =
      members(edge.select.size(), [&](auto i) { return std::pair(written.select_names[i], edge.select[i]); });
  json["guard"] = written.guard.text;
  json["sync"] = written.sync.text;
  json["update"] = written.update.text;
  return json;
}

/// Times are strings, since a reader would round a number to a double.
Json state_json(const frontend::Network& network, const Trace& trace, const Trace::State& state) {
  Json json;
  json["locations"] = members(trace.processes.size(), [&](auto i) {
    return std::pair(trace.processes[i].name, trace.processes[i].locations[state.locations[i]]);
  });
  json["variables"] =
      members(trace.variables.size(), [&](auto i) { return std::pair(trace.variables[i], state.variables[i]); });
  json["clocks"] = members(trace.clocks.size(), [&](auto i) {
    return std::pair(trace.clocks[i], decimal(state.clocks[i], trace.ticks_per_unit));
  });
  json["delay"] = decimal(state.delay, trace.ticks_per_unit);
  json["edges"] = array_of(state.edges, [&](const Trace::Edge& edge) { return edge_json(network, edge); });
  return json;
}

const char* ending_name(Trace::Ending ending) {
  switch (ending) {
    case Trace::Ending::invalid_evaluation: return "invalid_evaluation";
    case Trace::Ending::loop: return "loop";
    case Trace::Ending::deadlock: return "deadlock";
    case Trace::Ending::endless_delay: return "endless_delay";
    default: return "goal";
  }
}

std::string dump(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

/// Prints an object without its closing brace, so that a member too large to build in memory can follow.
void print_unclosed(Stream& out, const Json& object) {
  std::string text = dump(object);
  text.pop_back();
  out.write(text);
}

void print_trace(Stream& out, const frontend::Network& network, const Trace& trace) {
  Json json;
  json["version"] = trace_version;
  json["ending"] = ending_name(trace.ending);
  if (trace.ending == Trace::Ending::loop) {
    json["loop_start"] = trace.loop_start;
    json["zeno"] = trace.zeno;
  }
  if (!trace.blocked.empty()) {
    json["blocked"] = array_of(trace.blocked, [&](const Trace::Blocked& blocked) {
      Json edge = edge_json(network, blocked.edge);
      edge["reason"] = blocked.reason;
      return edge;
    });
  }
  print_unclosed(out, json);
  out.write(R"(,"states":[)");
  for (const Trace::State& state : trace.states) {
    if (&state != trace.states.data()) out.write(",");
    out.write(dump(state_json(network, trace, state)));
  }
  out.write("]}");
}

Json coverage_json(const frontend::Network& network, const Coverage& coverage) {
  const auto item_json = [&](const Coverage::Item& item) {
    return Json{{"process", network.processes[item.process].name}, {"index", item.index}, {"name", item.name}};
  };
  return {{"unreached_locations", array_of(coverage.unreached_locations, item_json)},
          {"unfired_edges", array_of(coverage.unfired_edges, item_json)}};
}

Json constraint_json(const ConstraintUse& use) {
  return {{"text", use.text},
          {"template", use.template_name},
          {"in", use.in_invariant ? "invariant" : "guard"},
          {"index", use.index},
          {"needed", use.needed}};
}

double rounded(double value, double steps_per_unit) { return std::round(value * steps_per_unit) / steps_per_unit; }

}  // namespace

void print_json(Stream& out, const OutputSettings& settings, const frontend::Network& network, std::size_t index,
                const Result& result) {
  Json json;
  json["index"] = index + 1;
  json["formula"] = network.queries[index].text;
  json["verdict"] = to_string(result.verdict);
  if (!result.values.empty()) json["values"] = result.values;
  if (!result.message.empty()) json["message"] = placed_message(result);
  json["engine"] = to_string(result.engine);
  json["reductions"] = names_of(result.reductions);
  json["answered_by"] = to_string(result.answered_by);
  json["visited"] = result.counts.visited;
  json["stored"] = result.counts.stored;
  json["discrete"] = result.counts.discrete;
  json["seconds"] = rounded(result.seconds, 1e6);
  json["peak_mib"] = rounded(result.peak_mib, 1e2);
  if (!result.certificate.empty()) json["certificate"] = result.certificate.string();
  if (!result.no_certificate.empty()) json["no_certificate"] = result.no_certificate;
  if (settings.options.coverage && result.coverage) json["coverage"] = coverage_json(network, *result.coverage);
  if (settings.options.needed_constraints && result.constraints) {
    json["constraints"] = array_of(*result.constraints, constraint_json);
  }
  print_unclosed(out, json);
  if (settings.wants_trace() && result.trace) {
    out.write(R"(,"trace":)");
    print_trace(out, network, *result.trace);
  }
  out.write("}\n");
}

}  // namespace lazyta::apps
