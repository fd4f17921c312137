// Which variables and array dimensions hold the same kind of number, and where the code gives them constants.
//
// Users seldom declare which integers are ids, so this looks at how they flow. Two places have the same *sort* if a
// value is copied from one to the other, or compared with it, or indexes it. In `flag[lock] = 1, lock = 2`, the
// variable `lock` and the dimension of `flag` have one sort, and 2 is a *use* of it. All instances of a template share
// its sorts.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "frontend/network/network.hpp"
#include "semantics/reduce/symmetry/partition.hpp"
#include "semantics/steps/stop_flag.hpp"

namespace lazyta::semantics {

class Sorts {
 public:
  using Sort = std::uint32_t;
  static constexpr std::uint32_t none = ~std::uint32_t{0};
  struct Use {
    Sort sort;
    std::uint64_t site;  ///< The same for the same text in each instance.
    std::int32_t value;
  };
  using Uses = std::vector<Use>;
  /// An index on the way to a cell.
  struct Index {
    Sort sort;
    std::int32_t value;
    std::uint32_t stride;
  };

  /// Throws TooMuchWork.
  Sorts(const frontend::Network& network, StopFlag stop);

  /// These give sorts in their final form, which alone can be compared.
  [[nodiscard]] Sort final(Sort sort) { return sorts_.find(sort); }
  [[nodiscard]] Sort of_cell(frontend::Address cell) { return final(declarations_[cell]); }
  [[nodiscard]] std::vector<Index> indices_of(frontend::Address cell);

  /// The same for all cells that come from one declaration or field, in any element and any instance.
  [[nodiscard]] Sort declaration_of(frontend::Address cell) const { return declarations_[cell]; }

  /// By cell: the process that declares it, or is the only instance of its template to be given it by reference.
  std::vector<std::uint32_t> owners;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> sharing_processes;  ///< Both are given the same such cells.
  std::map<std::uint32_t, Sort> scalar_sets;                               ///< By named type.
  std::vector<Uses> uses_by_process;                                       ///< Outside its edges.
  std::vector<std::vector<Uses>> uses_by_edge;

 private:
  /// What an expression gives, as far as it matters here.
  struct Term {
    Sort sort = none;
    std::optional<std::int32_t> value;  ///< Of a constant; for an address, with each computed index at its first.
    bool is_literal = false;
    std::vector<Sort> computed;  ///< The dimensions of those indices.
  };

  void add_declarations();
  void add_arrays();
  void add_references();
  void add_scalar(std::uint32_t named_type, Sort sort);
  void unite_objects(frontend::Address first, frontend::Address second, std::uint32_t size);
  void walk_process(std::uint32_t index);
  void walk(const frontend::Conjunction& conjunction);
  Term walk(frontend::ExprId id);
  Term walk_operation(const frontend::Expr& expr, std::vector<Term> operands);
  Term element(const frontend::Expr& expr, Term base, const Term& index);
  Term access(const Term& address, std::int32_t size = 1);
  void name_clock(const Term& number);
  void relate(const Term& first, const Term& second);

  const frontend::Network& network_;
  StopFlag stop_;
  std::uint64_t budget_;
  Partition sorts_;
  std::vector<Sort> declarations_;          ///< By cell.
  std::vector<std::uint32_t> inner_array_;  ///< By cell: the innermost array that holds it.
  std::vector<std::uint32_t> outer_array_;  ///< By array, like the next.
  std::vector<Sort> dimensions_;
  std::vector<frontend::Address> channel_cells_;

  std::map<frontend::Address, Term> references_;  ///< What each function's variable was last given.
  frontend::Place site_;
  Uses* uses_ = nullptr;
};

}  // namespace lazyta::semantics
