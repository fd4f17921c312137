// Remembers the outcomes of actions, after the transition cache of LTSmin (Blom, van de Pol and Weber, 2010). An update
// touches only part of the state, so it meets the same values again and again while other processes move. Its target
// is then a few masks away from the packed source, and no code runs.
//
// The key of an outcome is the action's edges, and the bits that decide it: all that the updates and the target's
// invariant may read, and all that the updates may or may not write.
#pragma once

#include <span>
#include <vector>

#include "semantics/code/state_mask.hpp"
#include "semantics/steps/outcome.hpp"
#include "semantics/steps/pile.hpp"

namespace lazyta::semantics {

class State;

class Outcomes {
 public:
  using Action = std::span<const Edge* const>;

  explicit Outcomes(State& state);

  /// Ends the life of the outcomes given so far.
  void start_listing() {
    if (bytes_ > tuning::most_outcome_bytes) [[unlikely]]
      forget();
  }
  /// For the current state. Null if it is not known.
  [[gnu::always_inline]] const Outcome* recall(Action action) {
    const Outcome* const constant = uses_[action.front()->number].constant;
    return constant != nullptr && action.size() == 1 ? constant : look_up(action);
  }
  /// For the action that was last not recalled, while it is performed.
  void remember(Action action, bool is_possible, Atoms atoms) {
    if (vacancy_ != nullptr) add(action, is_possible, atoms);
  }

 private:
  struct EdgeUse {
    /// Of the actions that it starts: a hit earns some, and a miss costs some. While it is negative, they are not
    /// looked up.
    std::int32_t credit = -tuning::firings_before_outcomes;
    bool is_prepared = false;
    const Outcome* constant = nullptr;  ///< Of the edge alone, if no bit decides that.
    std::span<const StateMask::Bits> deciding;
    std::span<const StateMask::Bits> written;
  };
  struct Entry {
    std::span<const Word> key;
    std::int32_t worth;  ///< The credit that a hit earns.
    Outcome outcome;
  };

  const Outcome* look_up(Action action);
  [[gnu::noinline]] void prepare(const Edge& edge, EdgeUse& use);
  void find_common_masks();
  void add(Action action, bool is_possible, Atoms atoms);
  void forget();
  static void charge_miss(EdgeUse& starter);

  State& state_;
  std::vector<EdgeUse> uses_;  ///< By the edges' numbers.
  Pile<StateMask::Bits> masks_;
  StateMask always_deciding_;  ///< Of every action.
  StateMask always_written_;

  std::vector<const Entry*> table_;  ///< Direct-mapped.
  std::array<Word, tuning::most_outcome_key_words> key_{};
  std::size_t key_size_ = 0;
  const Entry** vacancy_ = nullptr;  ///< Where the outcome of `key_` belongs.
  std::uint64_t rounds_at_miss_ = 0;

  Pile<Entry> entries_;
  Pile<Word> keys_;
  Pile<Atom> atoms_;
  Pile<Assignment> assignments_;
  Pile<EdgeRef> edges_;
  Pile<Outcome::Write> writes_;
  std::size_t bytes_ = 0;
  std::vector<Word> target_;  ///< These two are scratch space.
  std::vector<Outcome::Write> merged_;
};

}  // namespace lazyta::semantics
