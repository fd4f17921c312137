// The meaning of a network at one exact point in time, by the Semantics and Priorities pages of UPPAAL's manual. It
// uses the frontend's tree-walking evaluator and whole numbers, and nothing of the search.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "frontend/network/evaluator.hpp"
#include "frontend/network/network.hpp"

namespace lazyta::replay {

/// Half a tick of the trace. Comparisons change their truth only at even times, so an odd time stands for the whole
/// open interval around it.
using Time = std::int64_t;
inline constexpr Time never = std::numeric_limits<Time>::max();

struct State {
  std::vector<std::int32_t> memory;
  std::vector<Time> clocks;  ///< By number; clock 0 stays zero.
};

/// An edge whose guard holds.
struct Move {
  std::size_t process = 0;
  const frontend::Edge* edge = nullptr;
  std::int32_t channel = -1;
};
/// The sender first, then the receivers in the order of their processes.
using Team = std::vector<Move>;

/// A state after a delay. It remembers how long all that it was asked stays as it is, so that a few moments stand for
/// a whole delay.
class Moment {
 public:
  /// `unit` is the length of one unit of the model's time.
  Moment(const frontend::Network& network, Time unit, const State& state);

  [[nodiscard]] const State& state() const { return now_.state; }
  [[nodiscard]] Time delay() const { return delay_; }
  /// Moves on to the next moment at which an answer given here may change, but not beyond the delay `end`. False if
  /// there is none.
  bool advance(Time end = never);
  /// An invalid evaluation makes a condition false, and an action lead nowhere.
  [[nodiscard]] bool met_invalid() const { return invalid_count_ > 0; }

  bool invariants_hold() { return invariants_hold(now_); }
  bool is_urgent();
  bool holds(const frontend::Formula& formula);
  bool is_deadlock();

  std::vector<Move> moves();
  [[nodiscard]] static bool receives(const Move& move, const Move& sender);
  [[nodiscard]] bool respects_committed(const Team& team) const;
  /// Nothing if an update is invalid or an invariant fails afterwards.
  std::optional<State> take(const Team& team);
  bool is_blocked(const Team& team);
  /// Whether `accept` holds for some team that guards, channels and committed locations permit.
  bool any_team(const std::function<bool(const Team&)>& accept);
  /// For its invalid evaluations alone.
  void evaluate(frontend::ExprId expression) { value(expression, now_.state); }

 private:
  /// A state that depends on the delay: the clocks with slope 1 grow with it.
  struct Sliding {
    State state;
    std::vector<int> slopes;
  };

  std::optional<std::int32_t> value(frontend::ExprId expression, const State& state);
  bool applies(frontend::ExprId when, const State& state);
  bool holds(const frontend::ClockComparison& comparison, const Sliding& at);
  bool holds(const frontend::Conjunction& conjunction, const Sliding& at);
  bool invariants_hold(const Sliding& at);
  bool run(frontend::ExprId update, Sliding& at);
  bool can_act();
  bool any_broadcast(Team& team, const std::vector<Move>& receivers, std::size_t next,
                     const std::function<bool(const Team&)>& accept);
  [[nodiscard]] const frontend::Template::Location& place(std::size_t process) const;
  [[nodiscard]] std::pair<int, int> priority(const Team& team) const;

  const frontend::Network& network_;
  frontend::Evaluator evaluator_;
  Time unit_;
  Sliding now_;
  Time delay_ = 0;
  Time stable_for_ = never;
  std::size_t invalid_count_ = 0;
  std::vector<Move> faulty_;  ///< The edges with an invalid guard or channel, as `moves` last found them.
};

}  // namespace lazyta::replay
