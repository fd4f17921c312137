// One state of the unreduced network with exact clock values, which waits and takes steps. Nothing is approximated:
// a stopped clock stands still, and a clock difference is compared by its value.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

#include "semantics/concrete/delays.hpp"
#include "semantics/steps/successors.hpp"
#include "semantics/steps/terms.hpp"

namespace lazyta::semantics {

/// A copy goes its own way. All copies do their work in the same `successors` and its state, so they belong to one
/// thread. Whatever evaluates throws as that state does.
template <DiscreteState State>
class ConcreteRun {
 public:
  struct Option {
    Step step;
    Delays delays;  ///< Never empty.
  };

  /// Starts in the state that `successors` is in, which treats its differences `as_atoms`. Each clock has its first
  /// value, unless `clocks` gives the values in ticks, from clock 1 on.
  ConcreteRun(BasicSuccessors<State>& successors, std::int64_t ticks_per_unit,
              std::span<const std::int64_t> clocks = {})
      : successors_(&successors), ticks_per_unit_(ticks_per_unit), clocks_(1) {
    const std::vector<frontend::Named>& declared = successors.state().network().clocks;
    assert(successors.state().differences().are_atoms());
    assert(ticks_per_unit > 0 && (clocks.empty() || clocks.size() == declared.size()));
    for (std::size_t index = 0; index < declared.size(); ++index)
      clocks_.push_back({clocks.empty() ? in_ticks(declared[index].start) : clocks[index]});
    enter(successors.state().packed());
  }

  /// The discrete state, until another copy is used.
  [[nodiscard]] State& state() const {
    successors_->state().enter(packed_);
    return successors_->state();
  }
  [[nodiscard]] std::span<const Word> packed() const { return packed_; }
  [[nodiscard]] std::int64_t ticks_per_unit() const { return ticks_per_unit_; }
  [[nodiscard]] WideTicks in_ticks(std::int32_t units) const { return WideTicks{units} * ticks_per_unit_; }
  /// Clock 0 is always zero.
  [[nodiscard]] ClockValue clock(ClockId id) const { return clocks_[id]; }

  /// Those that urgency and the invariant allow.
  [[nodiscard]] Delays permitted() const { return permitted_; }
  /// The permitted delays after which all the atoms hold.
  [[nodiscard]] Delays delays_for(Atoms atoms) const {
    Delays delays = permitted_;
    for (const Atom& atom : atoms) {
      const auto [left, right] = ClockPair::of(atom);
      delays.intersect(Delays::where(clocks_[left] - clocks_[right], atom.relation, in_ticks(atom.constant)));
    }
    return delays;
  }

  /// Replaces `options` by the steps that are possible now or after a delay, the invalid ones too. They last until
  /// any copy lists or takes steps again.
  void list(std::vector<Option>& options) const { list_among(Delays{}, options); }
  /// Only those that are possible now.
  void list_now(std::vector<Option>& options) const { list_among({.last = 0}, options); }
  /// Only those that have these edges, the sender first.
  void list_action(std::span<const EdgeRef> edges, std::vector<Option>& options) const {
    Possible filter(*this, Delays{});
    options.clear();
    for (const Step& step : successors().list_action(filter, edges)) options.push_back({step, delays_for(step.guard)});
  }
  /// Visits the terms of a property that hold after some permitted delay. See `BasicTerms::find`.
  bool find_term(typename BasicTerms<State>::Property property, const typename BasicTerms<State>::Visit& visit) const {
    Possible filter(*this, Delays{});
    return BasicTerms<State>(state()).find(property, filter, visit);
  }
  /// Whether no step is possible, now or later.
  [[nodiscard]] bool is_deadlock() const {
    Possible filter(*this, Delays{});
    return successors().list(filter, 1).empty();
  }

  /// The delay must be permitted.
  void wait(WideTicks ticks) {
    assert(permitted_.contains(ticks));
    for (ClockValue& value : clocks_) value.ticks += value.rate * ticks;
    if (permitted_.last != Delays::endless) permitted_.last -= 2 * ticks;
  }
  /// The step must be valid, and possible now.
  void take(const Step& step) {
    assert(step.fault == nullptr && delays_for(step.guard).contains(0));
    for (const auto& [id, value] : step.assignments) clocks_[id].ticks = in_ticks(value);
    enter(step.target);
  }
  /// Takes the step that has these edges, the sender first. Returns false if that is invalid or not possible now.
  [[nodiscard]] bool try_take(std::span<const EdgeRef> edges) {
    Possible filter(*this, Delays{.last = 0});
    const std::span<const Step> steps = successors().list_action(filter, edges);
    const auto valid = std::ranges::find(steps, nullptr, &Step::fault);
    if (valid != steps.end()) take(*valid);
    return valid != steps.end();
  }

 private:
  /// Admits what holds after one of some delays.
  class Possible final : public Filter {
   public:
    Possible(const ConcreteRun& run, Delays among) : run_(run), among_(among) {}
    [[nodiscard]] bool admits(Atoms conjunction) const override {
      Delays delays = run_.delays_for(conjunction);
      delays.intersect(among_);
      return !delays.empty();
    }

   private:
    const ConcreteRun& run_;
    Delays among_;
  };

  void list_among(Delays among, std::vector<Option>& options) const {
    Possible filter(*this, among);
    options.clear();
    for (const Step& step : successors().list(filter)) options.push_back({step, delays_for(step.guard)});
  }

  [[nodiscard]] BasicSuccessors<State>& successors() const {
    successors_->state().enter(packed_);
    return *successors_;
  }

  void enter(std::span<const Word> packed) {
    packed_.assign(packed.begin(), packed.end());
    State& here = state();
    const bool may_delay = here.may_delay();
    for (std::size_t id = 1; id < clocks_.size(); ++id) clocks_[id].rate = 1;
    try {
      for (const ClockId id : here.stopped_clocks()) clocks_[id].rate = 0;
    } catch (const Fault&) {
      if (may_delay) throw;  // A rate needs a value only where time passes.
    }
    permitted_ = {.last = may_delay ? Delays::endless : 0};
    permitted_ = delays_for(here.invariant());
  }

  BasicSuccessors<State>* successors_;
  std::int64_t ticks_per_unit_;
  std::vector<Word> packed_;
  std::vector<ClockValue> clocks_;  ///< By number.
  Delays permitted_;
};

}  // namespace lazyta::semantics
