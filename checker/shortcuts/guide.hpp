// Estimates how far a discrete state is from the goal, from the formula's text alone. It only steers walks, so it may
// be wrong.
//
// A conjunction is as far as its parts together, and a disjunction as its nearest part. `P.A` is as far as P has edges
// to go, and `n >= 10` grows with the logarithm of what is missing. Clocks and `deadlock` count as nothing.
#pragma once

#include <optional>
#include <vector>

#include "checker/reach/effort.hpp"
#include "semantics/code/state.hpp"

namespace lazyta::checker {

class Guide {
 public:
  using Distance = std::uint64_t;

  Guide(const frontend::Network& network, const frontend::Formula& formula, bool negated);

  /// Whether it can tell any two states apart that both miss the goal.
  [[nodiscard]] bool is_informed() const { return is_informed_; }
  [[nodiscard]] Distance distance(const semantics::State& state);
  [[nodiscard]] Work work() const { return work_; }

 private:
  struct Part {
    enum class Kind { all, any, location, comparison };
    Kind kind = Kind::all;
    std::vector<Part> parts;
    frontend::Address cell = 0;  ///< Of the process's location.
    std::vector<Distance> by_location;
    frontend::Op relation = frontend::Op::not_equal;
    frontend::ExprId left = frontend::no_expr;
    frontend::ExprId right = frontend::no_expr;  ///< If absent, 0.
  };

  Part part_for(const frontend::Formula& formula, bool negated);
  Part part_for(frontend::ExprId test, bool negated, int depth);
  [[nodiscard]] std::optional<Part> location_part(const frontend::Expr& comparison, bool is_equal) const;
  Distance distance(const Part& part, const semantics::State& state);
  std::int64_t value_of(frontend::ExprId expression, const semantics::State& state);

  const frontend::Network& network_;
  frontend::Evaluator evaluator_;
  bool has_memory_ = false;  ///< The evaluator has the state's.
  std::uint64_t steps_left_ = 0;
  std::size_t parts_ = 0;
  bool is_informed_ = false;
  Work work_ = 0;
  Part goal_;
};

}  // namespace lazyta::checker
