// The graph of all queries that need only the discrete states. Each goes on where the last has stopped.
#pragma once

#include <memory>

#include "checker/reach/question.hpp"
#include "semantics/reduce/plan.hpp"

namespace lazyta::checker {

class SharedGraph {
 public:
  /// That of the kept search, or null if there is none.
  [[nodiscard]] std::shared_ptr<const semantics::Plan> plan() const { return kept_ ? kept_->plan : nullptr; }
  [[nodiscard]] bool is_complete() const { return kept_ && kept_->search.complete(); }

  /// Calls `use` with the search, which is started if there is none. `guess` and `plan` are the question's.
  template <class Use>
  void with_search(const Question& question, std::int32_t guess, const std::shared_ptr<const semantics::Plan>& plan,
                   const Use& use) {
    assert(needs_only_discrete_states(question.query));
    assert(!kept_ || kept_->plan == plan);
    Budget& budget = question.budget;
    std::unique_ptr<Exploration> exploration =
        kept_ ? std::move(kept_) : std::make_unique<Exploration>(question, guess, plan);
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
    Exploration(const Question& question, std::int32_t guess, std::shared_ptr<const semantics::Plan> reductions)
        : plan(std::move(reductions)),
          product(question.product.program, nullptr, guess),
          search(semantics::reduced({product, question.space.bounds}, plan), question.strategy, question.budget) {}

    std::shared_ptr<const semantics::Plan> plan;
    semantics::Product product;
    Search search;
    Counts counts;
  };

  std::unique_ptr<Exploration> kept_;
};

}  // namespace lazyta::checker
