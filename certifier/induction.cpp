#include "certifier/induction.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <optional>

#include "certifier/deadlock.hpp"
#include "certifier/wording.hpp"

namespace lazyta::certifier {
namespace {

class Induction final : semantics::Filter {
 public:
  Induction(Graph& graph, semantics::PlainState& state, semantics::PlainProperty goal, ClaimedReductions& reductions)
      : graph_(graph),
        reductions_(reductions),
        goal_(goal),
        clocks_(state.network().clocks.size()),
        state_(state),
        successors_(state_),
        terms_(state_) {}

  void check_start() {
    state_.enter(state_.initial());
    state_.check_initial();
    std::vector<semantics::Assignment> first_values;
    for (semantics::ClockId clock = 1; clock <= clocks_; ++clock)
      first_values.push_back({clock, state_.network().clocks[clock - 1].start});
    const Node nothing;
    const Image start(nothing, nothing.zone, first_values, clocks_);
    if (cover(start, state_.packed(), reductions_.first_word) != Cover::holds) {
      throw Refusal(fmt::format("no node covers the initial state ({})", describe(state_)));
    }
  }

  void check_node(std::size_t index) {
    const Graph::Entry& entry = graph_.entries()[index];
    state_.enter(*entry.state);
    node_ = entry.node;
    try {
      if (!state_.stopped_clocks().empty()) throw Refusal("the model has stopwatches, which no graph covers");
      invariant_ = state_.invariant();
      inside_invariant_ = node_->zone;
      if (!node_->keep_simulators(invariant_, inside_invariant_)) {
        throw Refusal("its zone lies outside the invariant");
      }
      const std::span<const semantics::Step> steps = successors_.list(*this);
      check_goal(steps);
      std::size_t followed = 0;
      for (const semantics::Step& step : steps) {
        if (step.fault != nullptr) throw refusal(step, step.fault->what());
        if (entry.stubborn.follows(step)) check_step(step, entry.words, followed++);
      }
      if (!entry.stubborn.held.empty()) reductions_.stubborn_check->check(entry.stubborn, steps, *this);
    } catch (const std::runtime_error& cause) {
      throw Refusal(fmt::format("node {} ({}): {}", index + 1, describe(state_), cause.what()));
    }
  }

 private:
  [[nodiscard]] bool admits(semantics::Atoms atoms) const override { return part_within(atoms).has_value(); }

  /// A zone that simulates every valuation that the node stands for within the invariant and the atoms. Absent only if
  /// there is none.
  [[nodiscard]] std::optional<Zone> part_within(semantics::Atoms atoms) const {
    const auto contradicted = [&](const semantics::Atom& lower) {
      const auto contradicts = [&](const semantics::Atom& upper) {
        return upper.clock == lower.clock && upper.upper() &&
               sum(constraint_of(lower, 1).bound, constraint_of(upper, 1).bound) < at_most(0);
      };
      return !lower.upper() &&
             (std::ranges::any_of(atoms, contradicts) || std::ranges::any_of(invariant_, contradicts));
    };
    if (std::ranges::any_of(atoms, contradicted)) return std::nullopt;
    Zone part = inside_invariant_;
    return node_->keep_simulators(atoms, part) ? std::optional(std::move(part)) : std::nullopt;
  }

  void check_goal(std::span<const semantics::Step> steps) {
    using Deadlock = semantics::Term::Deadlock;
    const bool met = terms_.find(goal_, *this, [&](const semantics::Term& term) {
      const Situation situation{*node_, invariant_, state_.may_delay(), steps};
      if (term.deadlock == Deadlock::required && !may_deadlock(situation, term.atoms)) return false;
      if (term.deadlock == Deadlock::excluded && !may_move(situation, term.atoms)) return false;
      if (term.fault != nullptr) throw Refusal(term.fault->what());
      return true;
    });
    if (met) {
      throw Refusal(fmt::format("its zone and bounds do not rule out that it {} the formula",
                                goal_.negated ? "violates" : "satisfies"));
    }
  }

  [[nodiscard]] Refusal refusal(const semantics::Step& step, std::string_view cause) const {
    return Refusal(fmt::format("step {}: {}", describe(state_.network(), step), cause));
  }

  /// The words are likely to be in the order of the steps, so the search goes round from the step's `position`.
  void check_step(const semantics::Step& step, std::span<const std::size_t> words, std::size_t position) {
    const std::optional<Zone> part = part_within(step.guard);
    if (!part) return;
    const Image image(*node_, *part, step.assignments, clocks_);
    Cover best = words.empty() ? cover(image, step.target, {}) : Cover::no_node;
    for (std::size_t offset = 0; offset < words.size() && best != Cover::holds; ++offset)
      best = std::min(best, cover(image, step.target, graph_.word(words[(position + offset) % words.size()])));
    if (best == Cover::holds) return;
    throw refusal(step, best == Cover::no_node ? "no node has the state that it leads to"
                        : best == Cover::bounds_too_low
                            ? "the node's bounds are lower than those of each node that the step may lead to"
                            : "no node covers the zone that it leads to");
  }

  /// The best that any node of the permuted state does.
  Cover cover(const Image& image, std::span<const semantics::Word> target, const GeneratorWord& word) {
    permuted_.assign(target.begin(), target.end());
    sources_.resize(clocks_ + 1);
    std::iota(sources_.begin(), sources_.end(), 0);
    reductions_.generators.apply(word, permuted_, sources_);
    if (!word.empty()) state_.normalise(permuted_);

    const std::span<const Node*> nodes = graph_.at(permuted_);
    Cover best = Cover::no_node;
    for (auto node = nodes.begin(); node != nodes.end() && best != Cover::holds; ++node) {
      best = std::min(best, image.cover_by(**node, sources_));
      if (best == Cover::holds)
        std::rotate(nodes.begin(), node, nodes.end());  // It or one soon after is likely to serve next.
    }
    return best;
  }

  Graph& graph_;
  ClaimedReductions& reductions_;
  semantics::PlainProperty goal_;
  std::size_t clocks_;
  semantics::PlainState& state_;
  semantics::PlainSuccessors successors_;
  semantics::PlainTerms terms_;

  // The node that is being checked.
  const Node* node_ = nullptr;
  semantics::Atoms invariant_;
  Zone inside_invariant_;
  std::vector<semantics::Word> permuted_;
  std::vector<semantics::ClockId> sources_;
};

}  // namespace

void check_induction(Graph& graph, semantics::PlainState& state, semantics::PlainProperty goal,
                     ClaimedReductions& reductions) {
  Induction induction(graph, state, goal, reductions);
  induction.check_start();
  for (std::size_t index = 0; index < graph.entries().size(); ++index) induction.check_node(index);
}

}  // namespace lazyta::certifier
