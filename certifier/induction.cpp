#include "certifier/induction.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "certifier/deadlock.hpp"
#include "certifier/stopwatches.hpp"
#include "certifier/wording.hpp"

namespace lazyta::certifier {
namespace {

class Induction final : semantics::Filter {
 public:
  Induction(Graph& graph, semantics::PlainState& state, semantics::PlainProperty goal)
      : graph_(graph),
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
    const auto covers = [&](const Node* node) { return start.cover_by(*node) == Cover::holds; };
    if (std::ranges::none_of(graph_.at(state_.packed()), covers)) {
      throw Refusal(fmt::format("no node covers the initial state ({})", describe(state_)));
    }
  }

  void check_node(std::size_t index) {
    state_.enter(*graph_.entries()[index].state);
    node_ = graph_.entries()[index].node;
    try {
      refuse_stopwatches(state_);
      invariant_ = state_.invariant();
      inside_invariant_ = node_->zone;
      if (!node_->keep_simulators(invariant_, inside_invariant_)) {
        throw Refusal("its zone lies outside the invariant");
      }
      const std::span<const semantics::Step> steps = successors_.list(*this);
      check_goal(steps);
      for (const semantics::Step& step : steps) check_step(step);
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

  void check_step(const semantics::Step& step) {
    const auto refusal = [&](std::string_view cause) {
      return Refusal(fmt::format("step {}: {}", describe(state_.network(), step), cause));
    };
    if (step.fault != nullptr) throw refusal(step.fault->what());
    const std::optional<Zone> part = part_within(step.guard);
    if (!part) return;

    const std::span<const Node*> targets = graph_.at(step.target);
    if (targets.empty()) throw refusal("no node has the state that it leads to");
    const Image image(*node_, *part, step.assignments, clocks_);
    bool bounds_too_low = true;
    for (auto target = targets.begin(); target != targets.end(); ++target) {
      const Cover outcome = image.cover_by(**target);
      if (outcome == Cover::holds) {
        std::rotate(targets.begin(), target, targets.end());  // It or one soon after is likely to serve next.
        return;
      }
      bounds_too_low &= outcome == Cover::bounds_too_low;
    }
    throw refusal(bounds_too_low ? "the node's bounds are lower than those of each node that the step may lead to"
                                 : "no node covers the zone that it leads to");
  }

  Graph& graph_;
  semantics::PlainProperty goal_;
  std::size_t clocks_;
  semantics::PlainState& state_;
  semantics::PlainSuccessors successors_;
  semantics::PlainTerms terms_;

  // The node that is being checked.
  const Node* node_ = nullptr;
  semantics::Atoms invariant_;
  Zone inside_invariant_;
};

}  // namespace

void check_induction(Graph& graph, semantics::PlainState& state, semantics::PlainProperty goal) {
  Induction induction(graph, state, goal);
  induction.check_start();
  for (std::size_t index = 0; index < graph.entries().size(); ++index) induction.check_node(index);
}

}  // namespace lazyta::certifier
