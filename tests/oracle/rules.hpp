// The delay and the actions of one state, by the Semantics and Priorities pages of UPPAAL's manual.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "oracle/evaluation.hpp"
#include "oracle/time.hpp"

namespace lazyta::oracle {

struct Discrete {
  std::array<std::uint8_t, 4> locations{};
  Values variables{};
  auto operator<=>(const Discrete&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm of version 14
};

struct State {
  Discrete discrete;
  Valuation clocks;
  bool operator==(const State&) const = default;
};

/// Whether listing a state's actions meets an invalid evaluation.
enum class Invalid : std::uint8_t {
  no,
  /// The manual leaves it open, as for the guard of a receiver without a sender. If it is not met, nothing is lost.
  perhaps,
  surely,
};

/// What can happen in a state.
struct Future {
  struct Action {
    State target;
    std::vector<std::pair<int, int>> edges;  ///< The process and the position of each.
  };
  std::vector<Action> actions;
  std::optional<State> later;  ///< Where a delay leads first, if one is permitted.
  bool cut = false;            ///< The model of time cannot tell.
  Invalid invalid = Invalid::no;
  bool invalid_guard = false;  ///< It counts as false for `actions`, though nobody can tell what it would block.
};

class Rules {
 public:
  Rules(const Network& network, const Metas& metas, Time& time);

  [[nodiscard]] State initial_state() const;
  /// Throws TooLarge and StoppedClock.
  [[nodiscard]] Future future(const State& state) const;

 private:
  /// An edge out of a location, and then one out of each branch point on the way.
  using Way = std::vector<const Edge*>;
  struct Move {
    int process = 0;
    const Way* way = nullptr;
    int select = 0;
    int element = 0;  ///< Of the channel array; `none` if the index is invalid.

    [[nodiscard]] const Edge& edge() const { return *way->front(); }
  };
  using Moves = std::vector<Move>;
  struct Outcome {
    std::optional<State> target;
    Invalid invalid = Invalid::no;
  };

  void add_ways(int process, const Way& start);
  [[nodiscard]] int processes() const { return static_cast<int>(network_.processes.size()); }
  [[nodiscard]] const Location& location(const State& state, int process) const;
  [[nodiscard]] bool holds(const Condition& condition, const State& state, Evaluation& evaluation) const;
  [[nodiscard]] Outcome entering(const State& state) const;
  void sort_moves(const State& state, Moves& enabled, Moves& faulty) const;
  [[nodiscard]] Invalid invalid_guards(const State& state, const Moves& enabled, const Moves& faulty) const;
  static bool receives(const Move& move, const Move& sender);
  [[nodiscard]] std::vector<Moves> teams(const Moves& moves) const;
  [[nodiscard]] std::vector<Moves> broadcasts(const Move& sender, const Moves& moves) const;
  [[nodiscard]] bool respects_committed(const State& state, const Moves& team) const;
  [[nodiscard]] std::pair<int, int> priority(const Moves& team) const;
  [[nodiscard]] Outcome take(State state, const Moves& team) const;
  void add_actions(const State& state, const std::vector<Moves>& candidates, Future& future) const;
  void add_delay(const State& state, const std::vector<Moves>& candidates, Future& future) const;

  const Network& network_;
  const Metas& metas_;
  Time& time_;
  std::vector<std::vector<Way>> ways_;  ///< For each process.
};

/// Shows the comparison to `time`, and evaluates it.
[[nodiscard]] bool holds(const Comparison& comparison, const Valuation& clocks, Evaluation& evaluation, Time& time);

}  // namespace lazyta::oracle
