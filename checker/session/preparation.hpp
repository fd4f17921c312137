// What comes before a query's search: which other queries can share it, what it is reduced for, and the program that it
// runs. That depends on the query, since a meta variable or a process may matter to one and not to another.
#pragma once

#include <map>
#include <memory>
#include <set>

#include "checker/platform/budget.hpp"
#include "semantics/analysis/idle_metas.hpp"
#include "semantics/reduce/plan.hpp"

namespace lazyta::checker {

class Preparation {
 public:
  /// The network and the options must outlive it.
  Preparation(const frontend::Network& network, const Options& options, semantics::StopFlag stop);

  /// For a new search. If queries can share it, it also serves those still to come that have at least its symmetry.
  [[nodiscard]] semantics::Purpose purpose_for(std::size_t query);
  /// Whether a search that was started for another query should answer this one. One that is less reduced than the
  /// query's own would be is used only once it is complete.
  [[nodiscard]] bool serves(const semantics::Purpose& purpose, bool is_complete, std::size_t query);
  void mark_as_asked(std::size_t query) { to_come_.erase(query); }

  /// Whether `compile` would keep the present program.
  [[nodiscard]] bool is_compiled_for(const semantics::Purpose& purpose);
  void compile(const semantics::Purpose& purpose);
  [[nodiscard]] const semantics::Program& program() const { return *compiled_->program; }
  /// The same, but with the processes that slicing has left out. Traces run on it.
  [[nodiscard]] const semantics::Program& whole_program();

  [[nodiscard]] std::shared_ptr<const semantics::Plan> plan(const semantics::Purpose& purpose,
                                                            const semantics::StateSpace& space) {
    return planner_.plan(purpose, space);
  }
  [[nodiscard]] std::vector<Diagnostic> asymmetries(std::size_t query, const semantics::Plan& plan);

 private:
  using Cells = std::vector<frontend::Address>;
  struct Compiled {
    Cells idle_metas;
    std::vector<std::uint32_t> absent;
    std::optional<frontend::Network> changed;  ///< If it differs from the one that is written.
    std::optional<semantics::Program> program;
  };

  [[nodiscard]] Reductions allowed_for(std::size_t query) const;
  [[nodiscard]] const Cells& idle_metas_of(std::size_t query);
  [[nodiscard]] semantics::Blocks blocks_of(std::size_t query);
  [[nodiscard]] std::unique_ptr<Compiled> compiled(const Cells& idle_metas,
                                                   const std::vector<std::uint32_t>& absent) const;

  const frontend::Network& network_;
  const Options& options_;
  semantics::StopFlag stop_;
  bool has_rates_;
  std::set<std::size_t> to_come_;
  semantics::Planner planner_;
  std::optional<semantics::IdleMetas> metas_;
  std::map<std::size_t, Cells> idle_metas_;  ///< By query.
  std::unique_ptr<Compiled> compiled_;
  std::unique_ptr<Compiled> whole_;
};

}  // namespace lazyta::checker
