// Shows that a permutation takes the steps of every state to those of the permuted state, with their clock constraints
// and their faults. The two states then satisfy the same queries, if the permutation also keeps the formula.
#pragma once

#include "semantics/steps/step.hpp"
#include "semantics/steps/symmetry/lockstep.hpp"

namespace lazyta::semantics {

/// Each function throws Asymmetry, or TooMuchWork once `budget` is used up.
class Automorphism {
 public:
  /// The permutation's parts must be bijections.
  Automorphism(const frontend::Network& network, const Permutation& permutation, std::uint64_t& budget,
               StopFlag stop = {})
      : network_(network), permutation_(permutation), lockstep_(network, permutation, budget, stop) {}

  void check_network();
  void check_query(const frontend::Query& query);
  /// An edge that does in the permuted state what this one does.
  EdgeRef image_of(EdgeRef edge) { return {permutation_.processes[edge.process], find_image(edge, edge.edge)}; }

 private:
  /// What the receivers of one broadcast channel may do.
  struct Reception {
    std::vector<Access> log;
    std::vector<Piece> pieces;  ///< One for each process.
    std::vector<std::uint32_t> processes;
    frontend::Place place;
  };

  void check_declarations() const;
  void check_process(std::uint32_t process);
  std::uint32_t find_image(EdgeRef edge, std::uint32_t likely);
  void compare(const frontend::Edge& left, const frontend::Edge& right, frontend::Place place);
  void add_receiver(std::uint32_t process, const frontend::Edge& edge);
  void check_broadcasts() const;

  const frontend::Network& network_;
  const Permutation& permutation_;
  Lockstep lockstep_;
  std::vector<std::int32_t> channels_;  ///< That the edge compared last may use.
  std::map<std::int32_t, Reception> receptions_;
  std::optional<frontend::Place> invariant_with_fault_;
  bool invariant_may_be_false_ = false;
};

}  // namespace lazyta::semantics
