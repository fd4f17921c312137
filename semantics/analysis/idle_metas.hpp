// The `meta` variables that steer nothing, such as a counter of events that no guard looks at.
//
// Two states that differ only in meta variables are the same state. So an idle one has no value that a search could
// rely on, and the code that reads it must not run: with a stale value it could fail where no real run does.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "frontend/network/network.hpp"
#include "semantics/analysis/extents.hpp"
#include "semantics/steps/stop_flag.hpp"

namespace lazyta::semantics {

class IdleMetas {
 public:
  explicit IdleMetas(const frontend::Network& network, StopFlag stop = {});

  /// The meta cells that some code reads, but that neither the behaviour nor the query depends on. Ascending.
  [[nodiscard]] std::vector<frontend::Address> of(const frontend::Query& query) const;
  /// The network without the code that depends on them. It has the same cells and edges. Queries that depend on them
  /// have no meaning in it.
  [[nodiscard]] frontend::Network without(const std::vector<frontend::Address>& idle) const;

 private:
  /// In the graph of dependences: an expression's value, a cell, a function's being run, or a vertex of no name.
  using Vertex = std::uint32_t;
  using Links = std::vector<std::vector<Vertex>>;

  [[nodiscard]] Vertex cell_vertex(frontend::Address cell) const { return network_.expressions.size() + cell; }
  [[nodiscard]] Vertex function_vertex(std::size_t index) const { return cell_vertex(network_.cells.size()) + index; }
  Vertex add_vertex(std::initializer_list<Vertex> sources = {});
  void depend(Vertex dependent, Vertex source);

  void add_value(frontend::ExprId id);
  void add_read(Vertex reader, const CellSet& cells);
  void add_write(const CellSet& cells, std::initializer_list<Vertex> sources);
  /// `control` decides whether the code runs, and `function` whether the rest of its function does.
  void add_effects(frontend::ExprId id, Vertex control, Vertex function);
  void add_behaviour();
  [[nodiscard]] static std::vector<bool> closure(const Links& links, std::vector<Vertex> starts);

  const frontend::Network& network_;
  StopFlag stop_;
  std::optional<Extents> extents_;
  Links sources_;  ///< Empty if the network has no meta variable.
  Links dependents_;
  Vertex behaviour_ = 0;
  std::vector<bool> has_effect_;  ///< By expression.
  std::map<CellSet::Interval, Vertex> reads_;
  std::map<CellSet::Interval, Vertex> writes_;
};

}  // namespace lazyta::semantics
