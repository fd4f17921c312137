// Follows the stale values of meta variables through updates. This is a taint analysis that goes into each call.
//
// A stale value *steers* if it may
// - be assigned to a clock or to a variable of the state,
// - be an index, a divisor or a shift count, or
// - decide whether code runs that assigns a clock or such a variable, or that can have a fault.
//
// The walk also gives each update without its stale part: the reads and stores of stale values, and the code whose
// running they decide. If no stale value steers, the rest has the update's effect on the state, and its faults. Only
// two things are lost: the range checks on results of arithmetic with stale values, and the time spent in loops that
// they control.
#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "frontend/network/network.hpp"
#include "semantics/analysis/stale_memory.hpp"
#include "semantics/steps/work_budget.hpp"

namespace lazyta::semantics {

class StaleValues {
 public:
  /// The cells of `stale` are stale at the start of each update, and those of `steering` are part of the state. The
  /// work is taken from `budget`; beyond that, TooMuchWork is thrown.
  StaleValues(const frontend::Network& network, const MetaSet& stale, const MetaSet& steering, std::uint64_t& budget,
              StopFlag stop);

  /// Walks an update, and gives what is left of it. New expressions are numbered on from the network's.
  frontend::ExprId strip(frontend::ExprId update);
  /// Adds the new expressions and functions to a copy of the network.
  void add_code_to(frontend::Network& network) const;

  /// The cells whose stale values have been found to steer.
  [[nodiscard]] const MetaSet& steering() const { return steering_; }
  /// The meta cells in which an update may leave a stale value for the next one.
  [[nodiscard]] const MetaSet& left_stale() const { return left_stale_; }

 private:
  using ExprId = frontend::ExprId;

  struct Result {
    TaintedValue value;
    ExprId rest;  ///< The code without its stale part. If the value is stale, it gives an arbitrary one.
  };
  /// A point in the code.
  struct Path {
    StaleMemory memory;
    CellSet returned_by;  ///< The stale values that may have made the function return before this point.
  };
  /// The `return` statements met in the current function.
  struct Returns {
    std::optional<StaleMemory> memory;
    CellSet choosers;
  };

  Result walk(ExprId id);
  Result walk_operation(ExprId id);
  Result walk_sequence(ExprId id);
  Result walk_junction(ExprId id);
  Result walk_conditional(ExprId id);
  Result walk_loop(ExprId id);
  Result walk_call(ExprId id);
  Result walk_return(ExprId id);
  /// Walks code that runs only for some values of `choosers`.
  Result walk_under(const CellSet& choosers, ExprId id);

  TaintedValue load(const TaintedValue& address, std::int32_t offset = 0);
  void store(const TaintedValue& address, std::int32_t offset, TaintedValue value);
  [[nodiscard]] Range addresses(const TaintedValue& address, std::int32_t offset) const;
  void join(const Path& other, const CellSet& choosers);
  /// The stale values that decide whether the present point is reached.
  [[nodiscard]] CellSet control() const;
  void steer(const CellSet& sources);
  void spend(std::uint64_t steps) { take_from(budget_, steps, stop_); }

  /// An expression like `id` but for these parts. It is `id` itself if they are the same.
  ExprId rebuilt(ExprId id, frontend::Op op, std::vector<ExprId> operands, std::int32_t value);
  ExprId rebuilt(ExprId id, std::vector<ExprId> operands);
  /// Runs the operands in place of the operation `id`.
  ExprId only_operands(ExprId id, std::vector<ExprId> operands);

  const frontend::Network& network_;
  std::uint64_t& budget_;
  StopFlag stop_;
  DeclaredRanges declared_;
  InitialMemory initial_;

  Path path_;
  CellSet call_choosers_;  ///< The stale values that decide whether the current function is called.
  CellSet test_choosers_;  ///< Those in the tests around the present point, within that function.
  Returns returns_;
  std::uint64_t writes_ = 0;

  MetaSet steering_;
  MetaSet left_stale_;
  std::vector<frontend::Expr> new_expressions_;
  std::vector<frontend::Function> new_functions_;
  // Equal code is made once.
  std::map<std::tuple<ExprId, frontend::Op, std::vector<ExprId>, std::int32_t>, ExprId> expression_ids_;
  std::map<ExprId, std::int32_t> function_ids_;  ///< By body.
};

}  // namespace lazyta::semantics
