// Answers `E<>` or `A[]` by a search, which pauses now and then to give the shortcuts a share of its work.
#pragma once

#include <functional>
#include <optional>

#include "checker/shortcuts/hull.hpp"
#include "checker/shortcuts/pace.hpp"
#include "checker/shortcuts/walks.hpp"

namespace lazyta::checker {

class Scheduler {
 public:
  /// Gives the question's program with the processes that slicing has left out.
  using WholeProgram = std::function<const semantics::Program&()>;

  /// The search may have served other questions before.
  Scheduler(const Question& question, Search& search, WholeProgram whole, Pace pace);

  /// Throws NeedsSymmetricBounds.
  Outcome run();
  /// After an outcome without a witness: the complete graph that shows it.
  [[nodiscard]] Search& proof() { return has_hull_proof_ ? hull_->search() : search_; }

 private:
  std::optional<Outcome> give_turns(Work earned);
  bool run_hull(Work share);
  bool start_walks();
  std::optional<Outcome> run_walks(Work allowed);
  Outcome settle_doubt(Outcome outcome, Work searched);
  void drop_shortcuts();

  const Question& question_;
  Search& search_;
  WholeProgram whole_;
  Pace pace_;
  Shortcuts active_;
  std::optional<Walks> walks_;
  std::optional<Hull> hull_;
  Work hull_work_ = 0;
  bool has_hull_proof_ = false;
};

}  // namespace lazyta::checker
