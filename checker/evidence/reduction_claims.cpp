#include "checker/evidence/reduction_claims.hpp"

#include <algorithm>

namespace lazyta::checker {
namespace {

void put_generator(std::string& bytes, const semantics::Permutation& generator) {
  for (const auto* images : {&generator.processes, &generator.variables, &generator.clocks, &generator.channels}) {
    SparseList moved;
    for (std::uint32_t item = 0; item < images->size(); ++item) {
      if ((*images)[item] != item) moved.add(item, {(*images)[item]});
    }
    bytes += moved.bytes();
  }
  put_number(bytes, generator.value_maps.size() - 1);
  for (const semantics::ValueMap& map : std::span(generator.value_maps).subspan(1)) {
    put_number(bytes, map.moved.size());
    for (const auto& [value, image] : map.moved) {
      put_signed(bytes, value);
      put_signed(bytes, image);
    }
  }
  SparseList users;
  for (std::size_t variable = 0; variable < generator.value_map_of.size(); ++variable) {
    if (generator.value_map_of[variable] != 0) users.add(variable, {generator.value_map_of[variable]});
  }
  bytes += users.bytes();
}

}  // namespace

void put_hiding(std::string& bytes, const semantics::Hiding& hiding, const frontend::Network& network) {
  const auto put_variables = [&](const semantics::Hiding::Cells& cells) {
    SparseList list;
    for (const frontend::Address cell : cells)
      list.add(
          std::ranges::lower_bound(network.variables, cell, {}, &frontend::Named::cell) - network.variables.begin(),
          {});
    bytes += list.bytes();
  };
  put_variables(hiding.optional);
  const bool has_live_sets = !hiding.optional.empty() && !hiding.live.empty();
  put_number(bytes, has_live_sets ? 1 : 0);
  for (std::size_t process = 0; has_live_sets && process < hiding.live.size(); ++process)
    std::ranges::for_each(hiding.live[process], put_variables);
}

void put_absent_processes(std::string& bytes, const semantics::Plan& plan) {
  SparseList absent;
  for (const std::uint32_t process : plan.purpose.irrelevant.processes) absent.add(process, {});
  bytes += absent.bytes();
}

void put_way(std::string& bytes, semantics::EdgeRef ref, const frontend::Network& network) {
  const std::vector<frontend::Edge::Part>& parts = network.processes[ref.process].edges[ref.edge].parts;
  put_number(bytes, parts.size());
  for (const frontend::Edge::Part& part : parts) put_edge(bytes, ref.process, part.edge, part.select);
}

ReductionClaims::ReductionClaims(const semantics::Plan& plan, const frontend::Network& network)
    : plan_(plan), network_(network), has_stubborn_sets_(plan.effects().order) {}

void ReductionClaims::put_preamble(std::string& bytes, const Proof& proof) const {
  const std::vector<semantics::Permutation> generators =
      plan_.symmetry ? plan_.symmetry->generators() : std::vector<semantics::Permutation>();
  put_number(bytes, generators.size());
  for (const semantics::Permutation& generator : generators) put_generator(bytes, generator);
  if (plan_.symmetry) bytes += spell_word(proof.first_renaming.data());

  put_number(bytes, has_stubborn_sets_ ? 1 : 0);
  if (!has_stubborn_sets_) return;
  for (const std::vector<std::uint32_t>& numbers : plan_.stubborn_sets->order->numbering) {
    for (const std::uint32_t number : numbers) put_number(bytes, number);
  }
}

void ReductionClaims::put_node(std::string& bytes, const ProofNode& node) {
  if (plan_.symmetry) {
    put_number(bytes, node.renamings.size());
    for (const semantics::SlotSource* const renaming : node.renamings) words_.put(bytes, spell_word(renaming));
  }
  if (!has_stubborn_sets_) return;
  put_number(bytes, node.stubborn_set == nullptr ? 0 : node.stubborn_set->held.size());
  if (node.stubborn_set == nullptr) return;
  for (const semantics::EdgeRef edge : node.stubborn_set->held) edges_.put(bytes, spell_edge(edge));
  const semantics::Atom instant = node.stubborn_set->instant.value_or(semantics::Atom());
  put_number(bytes, instant.clock);
  put_number(bytes, instant.constant);
}

std::string ReductionClaims::spell_word(const semantics::SlotSource* renaming) const {
  const std::vector<std::uint32_t> word = plan_.symmetry->word_for(renaming);
  std::string bytes;
  put_number(bytes, word.size());
  for (const std::uint32_t generator : word) put_number(bytes, generator);
  return bytes;
}

std::string ReductionClaims::spell_edge(semantics::EdgeRef ref) const {
  std::string bytes;
  put_way(bytes, ref, network_);
  return bytes;
}

}  // namespace lazyta::checker
