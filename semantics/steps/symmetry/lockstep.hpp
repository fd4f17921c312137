// Runs two pieces of code side by side, the left in some state and the right in that state permuted, to show that they
// do the same up to the permutation. Nothing is known of the state, so the result holds for all states.
//
// Under a permutation that swaps P(1) and P(2), and the ids 1 and 2 in `lock`, take `lock = 1` and `lock = 2`. The
// constants are the pair (1, 2), which follows the value map of `lock`, so the two states still correspond afterwards.
// `lock++` fails against any counterpart, since sums do not follow the map.
//
// Where code treats all ids alike, as a `forall` or a `for` over them does, the two sides come to each id at different
// times. The left's pieces are then run in the right's order, and must commute.
#pragma once

#include <functional>
#include <map>
#include <unordered_map>

#include "semantics/steps/footprints.hpp"
#include "semantics/steps/symmetry/commutation.hpp"
#include "semantics/steps/symmetry/relation.hpp"

namespace lazyta::semantics {

/// The code at this place could not be shown to treat the permuted parts alike.
struct Asymmetry {
  frontend::Place place;
};

/// Each comparison throws Asymmetry, or TooMuchWork once `budget` is used up.
class Lockstep {
 public:
  Lockstep(const frontend::Network& network, const Permutation& permutation, std::uint64_t& budget, StopFlag stop);

  /// Forgets the functions' variables and the log. Faults that have no place of their own are then put at `place`.
  void restart(frontend::Place place);
  /// What the left may have done since then.
  [[nodiscard]] const std::vector<Access>& log() const { return log_; }

  // Expressions may be absent, on both sides.
  void compare_updates(frontend::ExprId left, frontend::ExprId right);
  void compare_integers(frontend::ExprId left, frontend::ExprId right);
  void compare_conditions(frontend::ExprId left, frontend::ExprId right);
  void compare_clocks(frontend::ExprId left, frontend::ExprId right);
  /// Gives the channels that the left may name.
  std::vector<std::int32_t> compare_channels(frontend::ExprId left, frontend::ExprId right);
  void compare(const frontend::Conjunction& left, const frontend::Conjunction& right);
  void compare(const frontend::Formula& left, const frontend::Formula& right);

  /// If `work` meets an asymmetry, takes back all that it has done, and returns that.
  std::optional<Asymmetry> attempt(const std::function<void()>& work);

 private:
  using ExprId = frontend::ExprId;
  using Address = frontend::Address;
  using Expr = frontend::Expr;

  /// A function's variable on the left, with the one on the right that was assigned together with it.
  struct Local {
    Address partner = 0;
    Relation relation;
    std::size_t assigned_at = 0;  ///< As in `Access`.
    bool operator==(const Local&) const = default;
  };
  /// What is known at a point of the code. It is absent if no path gets there.
  using Locals = std::optional<std::map<Address, Local>>;
  struct Snapshot {
    Locals locals;
    Locals returned;
    std::size_t log_size;
    frontend::Place place;
  };
  /// The operands of an operation whose order may not matter, by their positions.
  struct Operands {
    std::size_t count;
    bool may_stop;  ///< As for `commute`.
    std::function<void(std::size_t left, std::size_t right)> compare;
    /// Equal for any two that match.
    std::function<std::uint64_t(std::size_t position, bool is_left)> signature;
  };
  /// A loop whose counter goes through some values, once each.
  struct Rounds {
    Address counter;
    std::int32_t last;
    std::vector<ExprId> round;
    bool may_stop = false;  ///< It is a `forall` or an `exists`, and the round assigns its result.
    bool counts_past_last = false;
  };

  // lockstep.cpp
  Relation run(ExprId left, ExprId right, bool is_used = true);
  Relation run_operation(const Expr& left, const Expr& right, bool is_used);
  Relation run_arithmetic(frontend::Op op, const Relation& first, const Relation& second);
  Relation run_element(const Expr& element, const Relation& bases, const Relation& indices);
  Relation run_conditional(const Expr& left, const Expr& right, bool is_used);
  Relation run_assignment(const Expr& left, const Expr& right, bool is_used);
  void run_call(const Expr& left, const Expr& right);
  void run_loop(const Expr& left, const Expr& right);
  void compare(const frontend::ClockComparison& left, const frontend::ClockComparison& right);
  Relation load(const Relation& addresses, std::int32_t offset, Access::Kind kind = Access::Kind::read);
  void store(const Relation& addresses, std::int32_t offset, const Relation& value, bool is_logged = true);
  void set_local(Address left, Address right, const Relation& value);
  static void join(Locals& locals, const Locals& other);

  // any_order.cpp
  void in_any_order(const Operands& operands);
  Relation run_in_any_order(const Expr& left, const Expr& right, bool is_used);
  void require_commuting(std::span<const Piece> pieces, bool may_stop);
  [[nodiscard]] std::optional<Rounds> rounds_of(const Expr& loop) const;
  bool run_rounds(const Expr& left, const Expr& right);
  void run_rounds_under(const ValueMap& map, std::int32_t first, const Rounds& left, const Rounds& right);
  std::uint64_t signature(ExprId id, bool is_left);
  std::uint64_t signature(const frontend::Formula& formula, bool is_left);

  void require(bool holds) const {
    if (!holds) throw Asymmetry{place_};
  }
  void may_fault_if(bool possible) {
    if (possible) log_.push_back({Access::Kind::fault});
  }
  [[nodiscard]] const ValueMap& same() const { return permutation_.value_maps[0]; }
  void spend(std::uint64_t steps) { take_from(budget_, steps, stop_); }

  const frontend::Network& network_;
  const Permutation& permutation_;
  std::uint64_t& budget_;
  StopFlag stop_;
  std::vector<Address> images_;
  std::vector<const ValueMap*> value_maps_;  ///< By cell.
  std::unordered_map<std::uint64_t, std::uint64_t> signatures_;

  frontend::Place place_;
  Locals locals_;
  Locals returned_;  ///< The join of the paths that have left the current function.
  std::vector<Access> log_;
};

}  // namespace lazyta::semantics
