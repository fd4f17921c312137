// A trace in verifyta's XML format. Each state holds a full matrix, so the elements are written one at a time.
#include <map>

#include "apps/formats/text.hpp"
#include "apps/formats/traces/bound_matrix.hpp"
#include "apps/formats/traces/labels.hpp"
#include "apps/formats/traces/writers.hpp"
#include "apps/formats/xml_sink.hpp"

namespace lazyta::apps {
namespace {

/// Numbers values from 1, in the order of their first use.
template <typename Key>
class Numbering {
 public:
  /// Whether the key is new.
  bool add(const Key& key) { return numbers_.emplace(key, numbers_.size() + 1).second; }
  [[nodiscard]] std::size_t of(const Key& key) const { return numbers_.at(key); }

 private:
  std::map<Key, std::size_t> numbers_;
};

class XmlTrace {
 public:
  XmlTrace(Stream& out, const frontend::Network& network, const Trace& trace, Dialect dialect)
      : out_(out), network_(network), trace_(trace), dialect_(dialect), edges_(network.processes.size()) {}

  void write() {
    out_.write(xml_declaration);
    out_.write(R"(<trace initial_node="State1" trace_options="symbolic">)");
    write_system();
    for (const Trace::State& state : trace_.states) write_location_vector(state);
    for (const Trace::State& state : trace_.states) write_variable_vector(state);
    for (std::size_t index = 0; index < trace_.states.size(); ++index) write_node(index);
    for (std::size_t index = 0; index < trace_.states.size(); ++index) write_zone(index);
    for (std::size_t index = 0; index + 1 < trace_.states.size(); ++index) write_transition(index);
    out_.write("</trace>");
  }

 private:
  void emit() {
    XmlSink sink(out_);
    document_.print(sink, "", pugi::format_raw);
    document_.reset();
  }

  static std::string id_of(const frontend::Named& named) { return named.process ? named.name : "sys." + named.name; }

  [[nodiscard]] std::string id_of(const Trace::Edge& edge) const {
    return fmt::format("{}.Edge{}", network_.processes[edge.process].name,
                       edges_[edge.process].of({edge.edge, edge.select}));
  }

  void write_system() {
    const pugi::xml_node system = add_element(document_, "system");
    std::vector<pugi::xml_node> processes;
    const auto declare = [&](const char* kind, const std::vector<frontend::Named>& list, bool local) {
      for (const frontend::Named& named : list) {
        if (named.process.has_value() != local) continue;
        const std::size_t prefix = local ? network_.processes[*named.process].name.size() + 1 : 0;
        add_element(local ? processes[*named.process] : system, kind,
                    {{"name", named.name.substr(prefix)}, {"id", id_of(named)}});
      }
    };
    for (const std::string& name : built_in_clocks(dialect_)) {
      clock_ids_.push_back("sys." + name);
      add_element(system, "clock", {{"name", name}, {"id", clock_ids_.back()}});
    }
    for (const frontend::Named& clock : network_.clocks) clock_ids_.push_back(id_of(clock));
    declare("clock", network_.clocks, false);
    declare("variable", network_.variables, false);
    for (const frontend::Process& process : network_.processes) {
      processes.push_back(add_element(system, "process", {{"id", process.name}, {"name", process.name}}));
    }
    declare("clock", network_.clocks, true);
    declare("variable", network_.variables, true);
    for (std::size_t i = 0; i < processes.size(); ++i) add_locations(processes[i], network_.processes[i]);
    for (const Trace::State& state : trace_.states) {
      for (const Trace::Edge& edge : state.edges) add_edge(processes[edge.process], edge);
    }
    emit();
  }

  /// Branch points count as locations, so that both ends of every edge are declared.
  void add_locations(pugi::xml_node parent, const frontend::Process& process) const {
    const frontend::Template& owner = network_.template_of(process);
    for (std::uint32_t end = 0; end < owner.locations.size() + owner.branch_points.size(); ++end) {
      const std::string& name = owner.name_of(end);
      std::string invariant = end < owner.locations.size() ? tidy_label(owner.locations[end].invariant.text, ":=") : "";
      if (!invariant.empty()) invariant.insert(0, "1 && ");
      add_element(parent, "location", {{"id", process.name + "." + name}, {"name", name}})
          .append_child(pugi::node_cdata)
          .set_value(invariant.c_str());
    }
  }

  void add_edge(pugi::xml_node parent, const Trace::Edge& edge) {
    if (!edges_[edge.process].add({edge.edge, edge.select})) return;
    const EdgeLabels labels = edge_labels(network_, edge);
    const pugi::xml_node element =
        add_element(parent, "edge", {{"id", id_of(edge)}, {"from", labels.source}, {"to", labels.target}});
    add_element(element, "guard").text() = labels.guard.c_str();
    add_element(element, "sync").text() = labels.sync.c_str();
    add_element(element, "update").text() = labels.update.c_str();
  }

  [[nodiscard]] std::string locations_id(const Trace::State& state) const {
    return fmt::format("LocVec{}", locations_.of(state.locations));
  }
  [[nodiscard]] std::string variables_id(const Trace::State& state) const {
    return fmt::format("varvec.{}", variables_.of(state.variables));
  }
  static std::string state_id(std::size_t index) { return fmt::format("State{}", index + 1); }

  void write_location_vector(const Trace::State& state) {
    if (!locations_.add(state.locations)) return;
    std::string list;
    for (std::size_t i = 0; i < trace_.processes.size(); ++i) {
      list += fmt::format("{}.{} ", trace_.processes[i].name, trace_.processes[i].locations[state.locations[i]]);
    }
    add_element(document_, "location_vector", {{"id", locations_id(state)}, {"locations", list}});
    emit();
  }

  void write_variable_vector(const Trace::State& state) {
    if (!variables_.add(state.variables)) return;
    const pugi::xml_node vector = add_element(document_, "variable_vector", {{"id", variables_id(state)}});
    for (std::size_t i = 0; i < state.variables.size(); ++i) {
      add_element(vector, "variable_state",
                  {{"variable", id_of(network_.variables[i])}, {"value", std::to_string(state.variables[i])}});
    }
    emit();
  }

  void write_node(std::size_t index) {
    add_element(document_, "node",
                {{"id", state_id(index)},
                 {"location_vector", locations_id(trace_.states[index])},
                 {"dbm_instance", fmt::format("DBM{} ", index + 1)},
                 {"variable_vector", variables_id(trace_.states[index])}});
    emit();
  }

  void write_zone(std::size_t index) {
    const BoundMatrix zone(trace_, trace_.states[index], dialect_);
    const pugi::xml_node matrix = add_element(document_, "dbm_instance", {{"id", fmt::format("DBM{}", index + 1)}});
    for (std::size_t left = 0; left < zone.size(); ++left) {
      for (std::size_t right = 0; right < zone.size(); ++right) {
        const auto& bound = zone.at(left, right);
        add_element(matrix, "clockbound",
                    {{"clock1", clock_ids_[left]},
                     {"clock2", clock_ids_[right]},
                     {"bound", bound ? std::to_string(bound->constant) : "inf"},
                     {"comp", !bound || bound->strict ? "<" : "<="}});
      }
    }
    emit();
  }

  void write_transition(std::size_t index) {
    std::string list;
    for (const Trace::Edge& edge : trace_.states[index].edges) list += id_of(edge) + " ";
    add_element(document_, "transition", {{"from", state_id(index)}, {"to", state_id(index + 1)}, {"edges", list}});
    emit();
  }

  Stream& out_;
  const frontend::Network& network_;
  const Trace& trace_;
  Dialect dialect_;
  pugi::xml_document document_;  ///< Holds the element that is being built.
  std::vector<std::string> clock_ids_;
  Numbering<std::vector<std::uint32_t>> locations_;
  Numbering<std::vector<std::int32_t>> variables_;
  std::vector<Numbering<std::pair<std::size_t, std::vector<std::int32_t>>>> edges_;  ///< For each process.
};

}  // namespace

void write_xml_trace(Stream& out, const frontend::Network& network, const Trace& trace, Dialect dialect) {
  XmlTrace(out, network, trace, dialect).write();
}

}  // namespace lazyta::apps
