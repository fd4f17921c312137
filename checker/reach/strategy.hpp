// What one search does differently from another.
#pragma once

#include <functional>
#include <vector>

#include "checker/storage/store.hpp"
#include "lazyta/options.hpp"

namespace lazyta::checker {

struct Strategy {
  /// Which waiting node comes next.
  enum class Priority {
    /// Zones that stand for every valuation first. Then the least location ranks (Herbreteau and Tran) or the oldest,
    /// as the `Steering` says.
    automatic,
    oldest,
    newest,
    fewest_steps,  ///< A node also stands in only for those that are no nearer to the start.
    least_time,    ///< By the checker's own clock.
  };

  Engine engine = Engine::lazy;
  Store::Zones zones = Store::Zones::profiles;
  Priority priority = Priority::automatic;
  unsigned threads = 1;
  std::uint64_t solo_visits = 0;   ///< The other threads start after so many.
  bool skips_faults = false;       ///< Steps with a fault are left out.
  bool follows_all_steps = false;  ///< Stubborn sets do not keep the length of runs, nor those that pass a fault by.
  bool is_patient = false;         ///< See `DeadlockDoubts`. Whoever runs the search must then settle them.
  std::int64_t probation = tuning::nodes_on_probation;  ///< See `Steering`.
  /// If set, it gets the written constraints that the graph relies on. Every bound must then come from an atom that
  /// some zone has met, so the search takes none of its shortcuts to the static bounds.
  std::vector<bool>* used_constraints = nullptr;
  /// If set, a discrete state that it accepts has one zone, around all that arrive. The graph then has more behaviour
  /// than the network, and gives no paths. This needs closed DBMs.
  std::function<bool(std::span<const Word>)> keeps_hull;
  std::uint64_t most_rounds = semantics::max_evaluation_rounds;  ///< Of one evaluation.

  [[nodiscard]] bool records_constraints() const { return used_constraints != nullptr; }
};

}  // namespace lazyta::checker
