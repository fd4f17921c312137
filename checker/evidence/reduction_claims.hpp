// The parts of a certificate that say how its search was reduced.
#pragma once

#include "checker/evidence/encoding.hpp"
#include "checker/reach/proof.hpp"
#include "semantics/reduce/plan.hpp"

namespace lazyta::checker {

void put_hiding(std::string& bytes, const semantics::Hiding& hiding, const frontend::Network& network);
void put_absent_processes(std::string& bytes, const semantics::Plan& plan);
/// The edges of one way through a process's branch points.
void put_way(std::string& bytes, semantics::EdgeRef ref, const frontend::Network& network);

class ReductionClaims {
 public:
  ReductionClaims(const semantics::Plan& plan, const frontend::Network& network);

  /// The absent processes, the generators, and the numbering of the locations.
  void put_preamble(std::string& bytes, const Proof& proof) const;
  /// Its renamings and its stubborn set.
  void put_node(std::string& bytes, const ProofNode& node);

 private:
  [[nodiscard]] std::string spell_word(const semantics::SlotSource* renaming) const;
  [[nodiscard]] std::string spell_edge(semantics::EdgeRef ref) const;

  const semantics::Plan& plan_;
  const frontend::Network& network_;
  bool has_stubborn_sets_;
  Glossary words_;
  Glossary edges_;
};

}  // namespace lazyta::checker
