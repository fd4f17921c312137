// UPPAAL's intermediate format, as far as readers of .xtr files use it: names and labels, without UPPAAL's byte code.
// Branch points follow a process's locations as if they were committed ones. That way every edge has its row, and the
// edge numbers of a trace are those of the model's file.
#include <map>

#include "apps/formats/traces/bound_matrix.hpp"
#include "apps/formats/traces/labels.hpp"
#include "apps/formats/traces/writers.hpp"

namespace lazyta::apps {
namespace {

class Intermediate {
 public:
  Intermediate(const frontend::Network& network, Dialect dialect) {
    std::size_t clocks = 0;
    for (const std::string& name : built_in_clocks(dialect)) add_cell(fmt::format("clock:{}:{}", clocks++, name));
    for (const frontend::Named& clock : network.clocks) add_cell(fmt::format("clock:{}:{}", clocks++, clock.name));
    std::size_t variables = 0;
    for (const frontend::Named& variable : network.variables) {
      const frontend::Cell& cell = network.cells[variable.cell];
      add_cell(fmt::format("{}:{}:{}:{}:{}:{}", cell.role == frontend::Cell::Role::meta ? "meta" : "var", cell.min,
                           cell.max, cell.initial, variables++, variable.name));
    }
    for (std::size_t index = 0; index < network.processes.size(); ++index) {
      add_process(index, network.processes[index].name, network.template_of(network.processes[index]));
    }
  }

  void write(Stream& out) const {
    out.print(
        "layout\n#index:clock:nr:name\n#index:var:min:max:init:nr:name\n#index:meta:min:max:init:nr:name\n"
        "#index:location:flags:name\n{}\n",
        layout_);
    out.write("instructions\n#address: opcode\n\n");
    out.print("processes\n#index:initial:name\n{}\n", processes_);
    out.print("locations\n#index:process:invariant\n{}\n", locations_);
    out.print("edges\n#process:source:target:guard:sync:update\n{}\n", edges_);
    out.print("expressions\n#address:reads:writes:text\n{}", expressions_);
  }

 private:
  std::size_t add_cell(std::string_view row) {
    layout_ += fmt::format("{}:{}\n", cells_, row);
    return cells_++;
  }

  std::size_t address(const std::string& label, const char* if_empty) {
    const std::string text = tidy_label(label, "=");
    const auto [entry, added] = addresses_.emplace(text.empty() ? if_empty : text, addresses_.size());
    if (added) expressions_ += fmt::format("{}:::{}\n", entry->second, entry->first);
    return entry->second;
  }

  void add_location(std::size_t process, std::string_view flag, const std::string& name, const std::string& invariant) {
    const std::size_t cell = add_cell(fmt::format("location:{}:{}", flag, name));
    locations_ += fmt::format("{}:{}:{}\n", cell, process, address(invariant, "1"));
  }

  void add_process(std::size_t process, const std::string& name, const frontend::Template& owner) {
    const std::size_t first = cells_;
    processes_ += fmt::format("{}:{}:{}\n", process, first + owner.initial, name);
    for (const frontend::Template::Location& location : owner.locations) {
      const char* const flag = location.committed ? "committed" : location.urgent ? "urgent" : "";
      add_location(process, flag, location.name, location.invariant.text);
    }
    for (const auto& branch_point : owner.branch_points) add_location(process, "committed", branch_point.name, "");
    for (const frontend::Template::Edge& edge : owner.edges) {
      const std::size_t guard = address(edge.guard.text, "1");
      const std::size_t sync = address(edge.sync.text, "0");
      const std::size_t update = address(edge.update.text, "1");
      edges_ +=
          fmt::format("{}:{}:{}:{}:{}:{}\n", process, first + edge.source, first + edge.target, guard, sync, update);
    }
  }

  std::size_t cells_ = 0;
  std::map<std::string, std::size_t> addresses_;
  // The rows of each section.
  std::string layout_;
  std::string processes_;
  std::string locations_;
  std::string edges_;
  std::string expressions_;
};

}  // namespace

void write_intermediate(Stream& out, const frontend::Network& network, Dialect dialect) {
  Intermediate(network, dialect).write(out);
}

}  // namespace lazyta::apps
