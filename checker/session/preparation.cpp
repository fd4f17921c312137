#include "checker/session/preparation.hpp"

#include <algorithm>

#include "checker/reach/question.hpp"

namespace lazyta::checker {
namespace {

bool has_rates(const frontend::Network& network) {
  const auto is_plain = [&](const frontend::Rate& rate) {
    return network[rate.rate].op == frontend::Op::constant && network[rate.rate].value == 1;
  };
  return std::ranges::any_of(network.processes, [&](const frontend::Process& process) {
    return std::ranges::any_of(process.locations, [&](const frontend::Location& location) {
      return !std::ranges::all_of(location.rates, is_plain);
    });
  });
}

bool allows_all_of(const Reductions& more, const Reductions& fewer) {
  return std::ranges::all_of(reduction_names,
                             [&](const auto& entry) { return more.*entry.second || !(fewer.*entry.second); });
}

}  // namespace

Preparation::Preparation(const frontend::Network& network, const Options& options, semantics::StopFlag stop)
    : network_(network), options_(options), stop_(stop), has_rates_(has_rates(network)), planner_(network, stop) {
  const auto plan_for = [&](std::size_t query) {
    if (query < network.queries.size() && needs_only_discrete_states(network.queries[query])) to_come_.insert(query);
  };
  std::ranges::for_each(options.planned_queries, plan_for);
  for (std::size_t query = 0; options.planned_queries.empty() && query < network.queries.size(); ++query)
    plan_for(query);
}

/// Under stopwatches, whether an answer is definite can depend on which witness is found, so nothing is reduced.
Reductions Preparation::allowed_for(std::size_t query) const {
  if (has_rates_) return {};
  const frontend::Query& asked = network_.queries[query];
  const bool only_counts = is_reachability(asked) && asked.formula.kind == frontend::Formula::Kind::test &&
                           network_[asked.formula.test].op == frontend::Op::constant;
  return options_.reductions.value_or(only_counts ? Reductions() : Reductions::all());
}

const Preparation::Cells& Preparation::idle_metas_of(std::size_t query) {
  if (!metas_) metas_.emplace(network_, stop_);
  if (!idle_metas_.contains(query)) idle_metas_.emplace(query, metas_->of(network_.queries[query]));
  return idle_metas_[query];
}

semantics::Blocks Preparation::blocks_of(std::size_t query) {
  return allowed_for(query).symmetry ? planner_.symmetry_of(query).blocks : semantics::Blocks();
}

semantics::Purpose Preparation::purpose_for(std::size_t query) {
  semantics::Purpose purpose{{query}, allowed_for(query), blocks_of(query)};
  const Cells& idle = idle_metas_of(query);
  if (needs_only_discrete_states(network_.queries[query])) {
    std::ranges::copy_if(to_come_, std::back_inserter(purpose.queries), [&](std::size_t other) {
      return other != query && allows_all_of(allowed_for(other), purpose.allowed) && idle_metas_of(other) == idle &&
             (purpose.blocks.empty() || semantics::is_finer(purpose.blocks, blocks_of(other)));
    });
  }
  // What a proof has used is found by a search of the same program.
  const bool keeps_processes = options_.coverage || options_.needed_constraints;
  if (idle.empty() || !purpose.allowed.slice) {
    planner_.add_slice(purpose, network_, keeps_processes);
  } else {
    planner_.add_slice(purpose, metas_->without(idle), keeps_processes);
  }
  return purpose;
}

bool Preparation::serves(const semantics::Purpose& purpose, bool is_complete, std::size_t query) {
  return std::ranges::count(purpose.queries, query) > 0 &&
         (is_complete || (purpose.allowed == allowed_for(query) && purpose.blocks == blocks_of(query)));
}

bool Preparation::is_compiled_for(const semantics::Purpose& purpose) {
  return compiled_ && compiled_->idle_metas == idle_metas_of(purpose.queries.front()) &&
         compiled_->absent == purpose.irrelevant.processes;
}

void Preparation::compile(const semantics::Purpose& purpose) {
  if (is_compiled_for(purpose)) return;
  whole_.reset();
  compiled_.reset();
  compiled_ = compiled(idle_metas_of(purpose.queries.front()), purpose.irrelevant.processes);
}

const semantics::Program& Preparation::whole_program() {
  if (compiled_->absent.empty()) return program();
  if (!whole_) whole_ = compiled(compiled_->idle_metas, {});
  return *whole_->program;
}

std::unique_ptr<Preparation::Compiled> Preparation::compiled(const Cells& idle_metas,
                                                             const std::vector<std::uint32_t>& absent) const {
  auto result = std::make_unique<Compiled>();
  result->idle_metas = idle_metas;
  result->absent = absent;
  if (!idle_metas.empty() || !absent.empty())
    result->changed = idle_metas.empty() ? network_ : metas_->without(idle_metas);
  for (const std::uint32_t process : absent) result->changed->processes[process].edges.clear();
  result->program.emplace(result->changed ? *result->changed : network_, stop_, idle_metas);
  return result;
}

std::vector<Diagnostic> Preparation::asymmetries(std::size_t query, const semantics::Plan& plan) {
  std::vector<Diagnostic> diagnostics;
  if (!allowed_for(query).symmetry) return diagnostics;
  for (const auto* obstacles : {&planner_.symmetry_of(query).obstacles, &plan.obstacles}) {
    for (const auto& [place, message] : *obstacles)
      diagnostics.push_back(place.length == 0 ? Diagnostic{message}
                                              : frontend::diagnose(network_.texts, place, message));
  }
  return diagnostics;
}

}  // namespace lazyta::checker
