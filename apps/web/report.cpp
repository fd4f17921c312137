// Writes the model and its results into the page as JSON. The page's scripts do all the drawing.
#include "apps/web/report.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "apps/web/constraint_spans.hpp"
#include "apps/web/page.hpp"
#include "frontend/network/evaluator.hpp"
#include "frontend/network/network.hpp"

namespace lazyta::apps {
namespace {

using Json = nlohmann::json;

template <class Items, class Encode>
Json each(const Items& items, Encode encode) {
  Json list = Json::array();
  for (const auto& item : items) list.push_back(encode(item));
  return list;
}

Json encode_point(const std::optional<frontend::Point>& point) {
  return point ? Json{{"x", point->x}, {"y", point->y}} : Json();
}

/// Leaves out the labels that are empty.
Json encode_labels(std::initializer_list<std::pair<const char*, frontend::Label>> labels) {
  Json list = Json::array();
  for (const auto& [kind, label] : labels) {
    if (!label.text.empty()) list.push_back({{"kind", kind}, {"text", label.text}, {"at", encode_point(label.at)}});
  }
  return list;
}

/// Branch points follow the locations among the nodes, as the ends of edges count them.
Json encode_template(const frontend::Template& drawn) {
  Json nodes = each(drawn.locations, [](const frontend::Template::Location& location) {
    const frontend::Label name{location.named ? location.name : "", location.name_at};
    const char* kind = location.urgent ? "urgent" : "plain";
    return Json{{"name", location.name},
                {"kind", location.committed ? "committed" : kind},
                {"at", encode_point(location.at)},
                {"labels", encode_labels({{"name", name}, {"invariant", location.invariant}})}};
  });
  for (const auto& point : drawn.branch_points) {
    nodes.push_back(
        {{"name", point.name}, {"kind", "branch"}, {"at", encode_point(point.at)}, {"labels", Json::array()}});
  }
  const Json edges = each(drawn.edges, [](const frontend::Template::Edge& edge) {
    return Json{{"source", edge.source},
                {"target", edge.target},
                {"nails", each(edge.nails, encode_point)},
                {"selectNames", edge.select_names},
                {"labels", encode_labels({{"select", edge.select},
                                          {"guard", edge.guard},
                                          {"sync", edge.sync},
                                          {"update", edge.update},
                                          {"weight", edge.weight}})}};
  });
  return {{"name", drawn.name}, {"initial", drawn.initial}, {"nodes", nodes}, {"edges", edges}};
}

/// The channel on which a run leaves a state, with its indices evaluated: "go[2]". Empty if there is none.
std::string channel_taken(const frontend::Network& network, frontend::Evaluator& evaluator, const Trace::State& state) {
  const Trace::Edge& sender = state.edges.front();
  const auto& edges = network.processes[sender.process].edges;
  const auto edge = std::find_if(edges.begin(), edges.end(), [&](const frontend::Edge& candidate) {
    return candidate.parts.front().edge == sender.edge && candidate.parts.front().select == sender.select;
  });
  if (edge == edges.end() || edge->sync == frontend::Sync::none) return "";
  for (std::size_t i = 0; i < network.variables.size(); ++i) {
    evaluator.memory[network.variables[i].cell] = state.variables[i];
  }
  for (std::size_t i = 0; i < network.processes.size(); ++i) {
    evaluator.memory[network.processes[i].location_cell] = static_cast<std::int32_t>(state.locations[i]);
  }
  try {
    return network.channels[static_cast<std::size_t>(evaluator.evaluate(edge->channel))].name;
  } catch (const frontend::EvaluationFault&) {
    return "";
  }
}

/// For each column of the states, the pairs (state, value) at which it changes, in one flat list.
template <class Value>
Json encode_changes(const Trace& trace, std::vector<Value> Trace::State::*member) {
  std::vector<std::vector<std::int64_t>> columns((trace.states.front().*member).size());
  for (std::size_t index = 0; index < trace.states.size(); ++index) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const std::int64_t value = (trace.states[index].*member)[i];
      if (index > 0 && value == columns[i].back()) continue;
      columns[i].insert(columns[i].end(), {static_cast<std::int64_t>(index), value});
    }
  }
  return columns;
}

/// For each clock, the pairs (instant, value) at which it does not simply follow time. Instant 2k is the entry into
/// state k, and 2k + 1 the end of its delay. Ticks are strings, since they may not fit in a JavaScript number.
Json encode_clocks(const Trace& trace) {
  Json columns(trace.clocks.size(), Json::array());
  for (std::size_t index = 0; index < trace.states.size(); ++index) {
    const Trace::State& state = trace.states[index];
    for (std::size_t i = 0; i < trace.clocks.size(); ++i) {
      const auto note = [&](std::size_t instant, std::int64_t ticks) {
        columns[i].push_back(instant);
        columns[i].push_back(std::to_string(ticks));
      };
      if (index == 0 || state.clocks[i] != trace.states[index - 1].clocks_after[i]) note(2 * index, state.clocks[i]);
      if (state.clocks_after[i] - state.clocks[i] != state.delay) note(2 * index + 1, state.clocks_after[i]);
    }
  }
  return columns;
}

const char* ending_name(Trace::Ending ending) {
  switch (ending) {
    case Trace::Ending::goal: break;
    case Trace::Ending::invalid_evaluation: return "invalid";
    case Trace::Ending::loop: return "loop";
    case Trace::Ending::deadlock: return "deadlock";
    case Trace::Ending::endless_delay: return "delay";
  }
  return "goal";
}

Json encode_trace(const frontend::Network& network, const Trace& trace) {
  frontend::Evaluator evaluator(network);
  Json actions = Json::array();  // Each is a channel, then for each edge: process, edge, select values.
  for (const Trace::State& state : trace.states) {
    if (state.edges.empty()) continue;
    Json action = Json::array({channel_taken(network, evaluator, state)});
    for (const Trace::Edge& edge : state.edges) {
      Json move = Json::array({edge.process, edge.edge});
      for (const std::int32_t value : edge.select) move.push_back(value);
      action.push_back(std::move(move));
    }
    actions.push_back(std::move(action));
  }
  return {{"variableNames", trace.variables},
          {"clockNames", trace.clocks},
          {"ticksPerUnit", std::to_string(trace.ticks_per_unit)},
          {"delays", each(trace.states, [](const Trace::State& state) { return std::to_string(state.delay); })},
          {"actions", std::move(actions)},
          {"locations", encode_changes(trace, &Trace::State::locations)},
          {"variables", encode_changes(trace, &Trace::State::variables)},
          {"clocks", encode_clocks(trace)},
          {"ending", ending_name(trace.ending)},
          {"loopStart", trace.loop_start},
          {"zeno", trace.zeno},
          {"blocked", each(trace.blocked, [](const Trace::Blocked& blocked) {
             return Json{{"process", blocked.edge.process}, {"edge", blocked.edge.edge}, {"reason", blocked.reason}};
           })}};
}

Json encode_constraints(const frontend::Network& network, const std::vector<ConstraintUse>& uses) {
  Json list = each(uses, [](const ConstraintUse& use) {
    return Json{{"text", use.text},
                {"template", use.template_name},
                {"inInvariant", use.in_invariant},
                {"index", use.index},
                {"needed", use.needed}};
  });
  const std::vector<std::optional<Span>> spans = constraint_spans(network, uses);
  for (std::size_t i = 0; i < spans.size(); ++i) {
    if (const std::optional<Span>& span = spans[i]) list[i]["span"] = {span->start, span->end};
  }
  return list;
}

Json encode_result(const frontend::Network& network, const Result& result) {
  Json json{
      {"verdict", to_string(result.verdict)}, {"values", result.values},          {"message", result.message},
      {"engine", to_string(result.engine)},   {"visited", result.counts.visited}, {"stored", result.counts.stored},
      {"discrete", result.counts.discrete},   {"seconds", result.seconds},        {"peakMib", result.peak_mib}};
  json["diagnostics"] = each(result.diagnostics, [](const Diagnostic& fault) {
    return Json{{"message", fault.message},
                {"line", fault.line},
                {"context", fault.context},
                {"excerpt", fault.excerpt},
                {"hint", fault.hint}};
  });
  if (result.trace) json["trace"] = encode_trace(network, *result.trace);
  if (result.coverage) {
    const auto encode = [](const Coverage::Item& item) {
      return Json{{"process", item.process}, {"index", item.index}};
    };
    json["coverage"] = {{"nodes", each(result.coverage->unreached_locations, encode)},
                        {"edges", each(result.coverage->unfired_edges, encode)}};
  }
  if (result.constraints) json["constraints"] = encode_constraints(network, *result.constraints);
  return json;
}

Json encode_query(const frontend::Query& query) {
  Json json{{"formula", query.text},
            {"comment", query.comment},
            {"measures", each(query.measures, [](const frontend::Measure& measure) { return measure.text; })}};
  if (!query.expectation.value.empty()) {
    json["expectedValue"] = query.expectation.value;
  } else if (query.expectation.verdict) {
    json["expected"] = to_string(*query.expectation.verdict);
  }
  return json;
}

}  // namespace

std::string render_report(const Model& model, const std::vector<std::optional<Result>>& results) {
  const frontend::Network& network = model.network();
  Json queries = each(network.queries, encode_query);
  for (std::size_t i = 0; i < std::min(results.size(), queries.size()); ++i) {
    if (results[i]) queries[i]["result"] = encode_result(network, *results[i]);
  }
  const auto encode_process = [](const frontend::Process& process) {
    return Json{{"name", process.name}, {"template", process.template_index}};
  };
  // The folder stays out of a page that is made to be passed on.
  const Json data{{"file", std::filesystem::path(network.file).filename().string()},
                  {"templates", each(network.templates, encode_template)},
                  {"processes", each(network.processes, encode_process)},
                  {"queries", std::move(queries)}};

  std::string page(page_before_data);
  for (const char character : data.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    // Without a '<', no text of the model can end the script element that holds it.
    if (character == '<') {
      page += "\\u003c";
    } else {
      page += character;
    }
  }
  return page.append(page_after_data);
}

}  // namespace lazyta::apps
