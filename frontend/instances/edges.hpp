// The automaton of one process: its invariants, and one edge for each select value and each way through branch points.
#pragma once

#include <cstdint>
#include <unordered_set>
#include <vector>

#include "frontend/instances/conjunctions.hpp"
#include "frontend/syntax/document.hpp"

namespace lazyta::frontend {

class AutomatonBuilder {
 public:
  explicit AutomatonBuilder(Context& context) : context_(context), conjunctions_(context) {}

  /// Fills the locations and edges of `process`, in the current scope. Faults go on record.
  void build(const TemplateSyntax& syntax, Process& process);
  /// Once all processes are built.
  void check_directions();

 private:
  void expand(const TemplateSyntax& syntax, const WrittenConstraint& site, std::vector<Edge>& edges);
  bool lower_labels(const TemplateSyntax::Edge& labels, const WrittenConstraint& site, bool check_all, Edge& edge);
  void lower_sync(const Node& label, Edge& edge);
  void check_weight(const Node& label);
  void refuse_urgent_clock_guard(Edge& edge);
  Edge join(const Edge& edge, const Edge& branch, Place place);
  void add_ways(const Edge& edge, Place place, Process& process);
  void count_edges(std::uint64_t count, Place place);

  Context& context_;
  ConjunctionBuilder conjunctions_;
  std::vector<std::vector<Edge>> branches_;  ///< The edges out of each branch point of the current process.
  std::unordered_set<ExprId> urgent_channels_;
  std::unordered_set<const Node*> undirected_syncs_;
  bool has_directed_sync_ = false;
  std::uint64_t edge_count_ = 0;
};

/// Steps through all combinations of the domains' values, the last one fastest. False after the last.
bool next_combination(const std::vector<const Type*>& domains, std::vector<std::int32_t>& values);

}  // namespace lazyta::frontend
