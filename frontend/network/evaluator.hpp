// The definition of what lowered code does: a direct walk of the tree. It computes constants and initial values, and
// serves whoever looks at a single state. The search runs compiled code instead.
#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "frontend/network/network.hpp"
#include "frontend/network/watch.hpp"

namespace lazyta::frontend {

/// An evaluation that has no value.
struct EvaluationFault : std::runtime_error {
  enum class Kind : std::uint8_t { invalid, unsupported, limit };
  EvaluationFault(Kind fault_kind, Place fault_place, const std::string& message)
      : std::runtime_error(message), kind(fault_kind), place(fault_place) {}
  Kind kind;
  Place place;
};

/// Is told of each cell that an evaluation reads or assigns. Either function may be absent.
struct AccessObserver {
  std::function<void(Address)> on_read;
  std::function<void(Address)> on_write;
};

class Evaluator {
 public:
  /// Every cell starts with its initial value. A `watch` is told of the work as it goes.
  explicit Evaluator(const Network& network, Watch* watch = nullptr);

  /// The expression gives an integer. Throws EvaluationFault, also for a loop that does not end.
  std::int32_t evaluate(ExprId expression);
  /// The same, but takes its steps from `budget`.
  std::int32_t evaluate(ExprId expression, std::uint64_t& budget);
  std::int32_t evaluate(ExprId expression, const AccessObserver& observer);

  std::vector<std::int32_t> memory;
  std::vector<std::pair<std::uint32_t, std::int32_t>> clock_assignments;  ///< Clock number and value, in order.

 private:
  std::int32_t run(ExprId id);
  std::int32_t run_control(const Expr& expr);
  double run_real(ExprId id);
  std::int32_t run_on_reals(const Expr& expr);
  std::int32_t run_pair(const Expr& expr, std::int32_t left, std::int32_t right);
  std::int32_t load(std::int32_t address);
  void store(std::int32_t address, std::int32_t value, Place place);
  void spend(std::uint64_t steps, Place place);

  const Network& network_;
  Watch* watch_;
  const AccessObserver* observer_ = nullptr;
  std::uint64_t* budget_ = nullptr;
  std::uint64_t watched_budget_ = 0;  ///< The budget when the watch was last told.
  bool leaving_ = false;              ///< Between a `leave` and the end of its call.
};

}  // namespace lazyta::frontend
