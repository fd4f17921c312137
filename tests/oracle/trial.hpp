// Asks lazyta about a random network, and reports the smallest disagreement with the region graph.
#pragma once

#include <gtest/gtest.h>

#include <functional>

#include "oracle/judge.hpp"
#include "oracle/random_network.hpp"
#include "oracle/seeds.hpp"

namespace lazyta::oracle {

inline constexpr std::array engines{Engine::lazy, Engine::otf, Engine::static_bounds};
inline constexpr std::array orders{Order::automatic, Order::breadth_first, Order::depth_first};
inline constexpr std::size_t node_limit = 10000;

/// The time limit turns a search that never ends into a failure with its model.
inline Setup with(Engine engine, Order order, unsigned threads = 1, TraceKind trace = TraceKind::none) {
  return {{.engine = engine, .order = order, .threads = threads, .time_limit = 60, .trace = trace}};
}

/// A network, queries about it, and their right answers.
class Trial {
 public:
  Trial(std::uint64_t seed, const Network& network, const std::vector<Query>& queries, bool probe)
      : seed_(seed), oracle_(network, queries, node_limit) {
    for (const Query& query : queries) ask(query);
    if (!probe) return;
    for (const Query& query : oracle_.probes(seed)) ask(query);
    ask({Query::Kind::invariantly});
  }

  /// One of `choices`, in turn as the seeds go by.
  template <class Choices>
  [[nodiscard]] auto rotating(const Choices& choices, std::uint64_t period = 1) const {
    return choices[seed_ / period % choices.size()];
  }

  /// Gives each query a verifier of its own, unless they are to `share` one.
  std::vector<Result> check(const Setup& setup, bool share = false) {
    if (std::exchange(form_, {setup.scale, setup.copies}) != std::pair(setup.scale, setup.copies) || !model_) {
      std::vector<Query> queries;
      for (const Question& question : questions_) queries.push_back(question.query);
      model_ = to_model(network(), queries, setup);
    }
    std::vector<Result> results;
    std::function<Result(std::size_t)> verify;
    for (std::size_t i = 0; i < questions_.size() && !failed_; ++i) {
      if (!share || !verify) verify = verifier_for(*model_, setup);
      results.push_back(verify(i));
      const std::string fault = result_fault(results.back(), *model_, i, setup, oracle_, questions_[i]);
      if (fault.empty()) continue;
      failed_ = true;
      const bool slow = results.back().verdict == Verdict::limit;
      const std::string smallest = slow ? "" : smallest_fault(network(), questions_[i].query, setup);
      ADD_FAILURE() << "seed " << seed_ << ", " << to_text(setup) << "\n"
                    << (smallest.empty() ? fault + "\n" + to_xta(network(), setup) + model_->formula(i) : smallest);
    }
    return results;
  }

  void check_every_search() {
    for (const Order order : orders) check(with(Engine::lazy, order));
    for (const Engine engine : {Engine::otf, Engine::static_bounds}) check(with(engine, rotating(orders)));
    check(with(rotating(engines), rotating(orders, 3), 2));
  }

  [[nodiscard]] bool failed() const { return failed_; }
  [[nodiscard]] int goals_before_faults() const {
    return static_cast<int>(
        std::ranges::count_if(questions_, [](const Question& one) { return one.right.goal_first; }));
  }
  [[nodiscard]] const Network& network() const { return oracle_.network(); }

 private:
  void ask(const Query& query) { questions_.push_back({query, oracle_.answer(query)}); }

  std::uint64_t seed_;
  Oracle oracle_;
  std::vector<Question> questions_;
  std::optional<Model> model_;
  std::pair<int, int> form_;  ///< The scale and the copies of `model_`.
  bool failed_ = false;
};

/// Each test draws networks of its own: those from the seed `base` on.
inline void for_trials(Family family, std::uint64_t base, std::uint64_t count, const std::vector<Topic>& topics,
                       const std::function<void(Trial&)>& test) {
  count = seeds(count);
  // The families take consecutive seeds, so that together they go through the rotating choices.
  const std::uint64_t first = base * 1000000 + static_cast<std::uint64_t>(family) * count + first_seed();
  std::uint64_t done = 0;
  int failures = 0;
  // A network that is too large for the oracle is replaced by one from far ahead.
  for (std::uint64_t too_large = 0; done < count && failures < 2;) {
    ASSERT_LE(too_large, count + 5);
    const std::uint64_t seed = first + done + too_large * 100000000;
    const Network network = random_network(seed, family);
    std::vector<Query> queries;
    for (const Topic topic : topics) {
      for (const Query& query : random_queries(seed, network, topic)) queries.push_back(query);
    }
    try {
      Trial trial(seed, network, queries, topics[0] == Topic::reachability);
      test(trial);
      failures += trial.failed() ? 1 : 0;
      ++done;
    } catch (const TooLarge&) {
      ++too_large;
    }
  }
}

inline const std::vector all_topics{Topic::reachability, Topic::deadlock, Topic::liveness, Topic::extrema};

}  // namespace lazyta::oracle
