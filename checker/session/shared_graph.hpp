// The graph of all queries that need only the discrete states. Each goes on where the last has stopped.
#pragma once

#include <memory>

#include "checker/reach/question.hpp"

namespace lazyta::checker {

class SharedGraph {
 public:
  /// Calls `use` with the search, which is started if there is none. `guess` is the question's.
  template <class Use>
  void with_search(const Question& question, std::int32_t guess, const Use& use) {
    assert(needs_only_discrete_states(question));
    Budget& budget = question.budget;
    std::unique_ptr<Exploration> exploration =
        kept_ ? std::move(kept_) : std::make_unique<Exploration>(question, guess);
    budget.set_counts(exploration->counts);
    const auto keep = [&] {
      exploration->counts = budget.counts();
      kept_ = std::move(exploration);
    };
    try {
      use(exploration->search);
    } catch (const semantics::Interrupted&) {
      // Only the time limit stops a search at a point from which it can go on.
      if (budget.cause() == Budget::Cause::time) keep();
      throw;
    }
    keep();
  }

  void drop() { kept_.reset(); }

 private:
  struct Exploration {
    Exploration(const Question& question, std::int32_t guess)
        : product(question.product.program, nullptr, guess),
          search({product, question.space.bounds, question.space.reductions}, question.strategy, question.budget) {}

    semantics::Product product;
    Search search;
    Counts counts;
  };

  std::unique_ptr<Exploration> kept_;
};

}  // namespace lazyta::checker
