// The one interface through which a search learns what a network can do, after LTSmin's PINS. A reduction is a wrapper
// around it, so the search knows none of them and pays nothing for one that is off.
#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "semantics/steps/step.hpp"

namespace lazyta::semantics {

struct InitialState {
  std::vector<Word> packed;
  std::vector<SlotSource> renaming;  ///< As for a step; empty if there is none.
};

/// The steps out of one symbolic state that a search for reachability must follow.
struct StubbornSet {
  std::vector<bool> follows;  ///< For each enabled step.
  // The evidence, for a certificate.
  std::vector<EdgeRef> held;    ///< The steps that start with these edges are followed.
  std::optional<Atom> instant;  ///< `x >= c`, if time stands still because of the invariant `x <= c`.
};

/// Each thread has its own, made for one `State`. That is the "current state" below, and the search moves it.
class NextState {
 public:
  static constexpr std::size_t all_steps = std::numeric_limits<std::size_t>::max();

  virtual ~NextState() = default;

  /// Throws Fault if it breaks its invariant.
  [[nodiscard]] virtual InitialState initial() = 0;
  /// The steps out of the current state that `filter` admits, in a fixed order. They last until the next call. Once
  /// there are `enough`, the rest may be left out.
  virtual std::span<const Step> steps(Filter& filter, std::size_t enough) = 0;
  /// Whether the steps under any filter are just those whose guards it admits, among the steps under no filter. One
  /// list then serves all the zones of the current state.
  [[nodiscard]] virtual bool is_cacheable() = 0;
  /// Picks among all the steps that `filter` admits, and lasts until the next call. Null stands for all of them. Unless
  /// it must `insist`, it does not try where trying has not paid.
  virtual const StubbornSet* stubborn_set(std::span<const Step* const> /*enabled*/, Filter& /*filter*/,
                                          bool /*insist*/) {
    return nullptr;
  }
  /// What all this has cost so far, in the units of `tuning::work_for_step`, but for the steps and the code itself.
  [[nodiscard]] virtual std::uint64_t work() const = 0;
};

/// The base of a wrapper, which overrides what it changes. It may replace a step's target by an equivalent state, or
/// leave steps out. If leaving one out depends on the clocks, it must put each such fact as a conjunction that
/// `Filter::decide` refuses: that is how the search learns which bounds keep the fact true.
class Reduction : public NextState {
 public:
  explicit Reduction(std::unique_ptr<NextState> inner) : inner_(std::move(inner)) {}

  [[nodiscard]] InitialState initial() override { return inner_->initial(); }
  std::span<const Step> steps(Filter& filter, std::size_t enough) override { return inner_->steps(filter, enough); }
  [[nodiscard]] bool is_cacheable() override { return inner_->is_cacheable(); }
  const StubbornSet* stubborn_set(std::span<const Step* const> enabled, Filter& filter, bool insist) override {
    return inner_->stubborn_set(enabled, filter, insist);
  }
  [[nodiscard]] std::uint64_t work() const final { return inner_->work() + own_work_; }

 protected:
  void count_work(std::uint64_t more) { own_work_ += more; }

 private:
  std::uint64_t own_work_ = 0;
  std::unique_ptr<NextState> inner_;
};

}  // namespace lazyta::semantics
