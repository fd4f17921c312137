// Walks lowered code like the frontend's evaluator, in a memory where some values may be unknown. That is how the
// certifier checks that a variable which a proof leaves out does not matter.
//
// Each cell holds a range. While all that is read are single values, this is plain evaluation. A test that may go
// either way runs both branches, and the memories are joined. With `v` unknown in [0, 3], `v = (v + 1) % 4, w = 2` ends
// with `v` in [0, 3] and `w` equal to 2, whereas `v++` may overflow and is Undetermined.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "frontend/network/evaluator.hpp"
#include "semantics/steps/range.hpp"

namespace lazyta::semantics {

/// Something that matters, such as whether there is a fault, depends on a value that is not known.
struct Undetermined : std::runtime_error {
  explicit Undetermined(const std::string& what)
      : std::runtime_error(what + " depends on a variable that the certificate leaves out") {}
};

class IntervalEvaluator {
 public:
  struct Value {
    Range range = Range::only(0);
    /// It may depend on what an earlier step has left in a meta variable. By the language's rules, a loop that such a
    /// value controls is taken to end, and only its `exact_part` is held to the range of a meta or a local variable.
    bool stale = false;
    /// If it is stale: those of its values that no stale one has gone into, such as 0 and 9 in `m > 0 ? 9 : 0`.
    Range exact_part;

    [[nodiscard]] Range exact() const { return stale ? exact_part : range; }
    bool operator==(const Value&) const = default;
  };

  /// Every cell starts with its initial value. One evaluation may take `most_steps`.
  IntervalEvaluator(const frontend::Network& network, std::uint64_t most_steps);

  /// Throws EvaluationFault for a fault that is certain, and Undetermined for one that is possible.
  Value evaluate(frontend::ExprId expression);
  /// The same, but goes on past whatever is undetermined, and only sets `may_fault`. The observer then hears of every
  /// cell that the code can touch. Throws EvaluationFault if that takes too many steps.
  Value survey(frontend::ExprId expression);
  /// Returns the limit that it replaces.
  std::uint64_t set_most_steps(std::uint64_t steps) { return std::exchange(most_steps_, steps); }
  [[nodiscard]] std::uint64_t steps_taken() const { return most_steps_ - budget_; }

  /// Every value of the cell's type.
  [[nodiscard]] Value any_value(frontend::Address cell) const;
  /// Gives the cell any value, which for a meta variable is a stale one.
  void forget(frontend::Address cell);

  std::vector<Value> memory;
  std::vector<std::pair<std::uint32_t, std::int32_t>> clock_assignments;  ///< Those of the last evaluation, in order.
  frontend::AccessObserver observer;
  bool may_fault = false;  ///< In the last survey. A loop that may not end counts too.

 private:
  /// What a path has assigned while it was in doubt. The other cells are as in `memory`.
  using Changes = std::map<frontend::Address, Value>;
  struct Real {
    std::optional<double> number;
    bool stale = false;
  };
  /// The join of the paths on which the current function may have returned already.
  struct Returned {
    Changes changes;
    bool stale = false;  ///< A stale value decides whether it has.
  };

  Value start(frontend::ExprId expression);
  Value run(frontend::ExprId id);
  Value assign_clock(const frontend::Expr& expr, const Value& clock, const Value& value);
  Value run_pair(const frontend::Expr& expr, const Value& left, const Value& right);
  Value run_junction(const frontend::Expr& expr);
  Value run_conditional(const frontend::Expr& expr);
  void run_loop(const frontend::Expr& loop);
  void run_any_rounds(const frontend::Expr& loop, bool stale);
  void run_call(const frontend::Expr& call);
  Real run_real(frontend::ExprId id);
  Value run_on_reals(const frontend::Expr& expr);

  [[nodiscard]] const Value& at(frontend::Address cell, const Changes& changes) const;
  void join(Changes& changes, const Changes& other, bool stale);
  /// Once there is no doubt left, the changes become the memory.
  void settle();
  Range cells_at(const Value& address, std::int32_t offset);
  Value load(const Value& address, std::int32_t offset);
  void store(const Value& address, std::int32_t offset, const Value& value, frontend::Place place);
  /// Sets the path that has just returned aside, so that another can go on.
  void set_return_aside(bool stale);
  /// Whether the present point is reached only for some of the unknown values.
  [[nodiscard]] bool in_doubt() const { return open_branches_ > 0 || returned_.has_value(); }
  void doubt(const std::string& what);
  void fail(frontend::EvaluationFault::Kind kind, frontend::Place place, const std::string& message);
  void spend(std::uint64_t steps, frontend::Place place);

  const frontend::Network& network_;
  std::uint64_t most_steps_;
  std::uint64_t budget_ = 0;
  bool leaving_ = false;  ///< Between a `leave` and the end of its call.
  bool surveying_ = false;
  int open_branches_ = 0;
  Changes changes_;
  std::optional<Returned> returned_;
};

}  // namespace lazyta::semantics
