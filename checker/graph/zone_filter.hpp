// Answers the semantics' questions about clocks from one zone, and tells the bounds rules what was decided.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "checker/graph/bounds_rules.hpp"

namespace lazyta::checker {

class ZoneFilter final : public semantics::Filter {
 public:
  ZoneFilter(const SymbolicState& source, BoundsRules& bounds) : source_(source), bounds_(bounds) {}

  [[nodiscard]] bool admits(Atoms conjunction) const override { return source_.enables(conjunction); }
  /// To the bounds rules, a conjunction that is refused is a disabled step.
  bool decide(Atoms conjunction) override {
    if (admits(conjunction)) {
      bounds_.enabled(conjunction);
      return true;
    }
    bounds_.disabled(conjunction);
    if (recording_) {
      refused_atoms_.insert(refused_atoms_.end(), conjunction.begin(), conjunction.end());
      refused_sizes_.push_back(conjunction.size());
    }
    return false;
  }
  /// No node can take a bound above the static ones.
  [[nodiscard]] bool can_refuse(Atoms conjunction) const override {
    return std::ranges::all_of(conjunction, [&](const Atom& atom) { return source_.sees(atom, atom.upper()); }) &&
           !admits(conjunction);
  }

  /// The conjunctions that are refused between these two calls become the `refusals`.
  void start_recording() {
    recording_ = true;
    refused_atoms_.clear();
    refused_sizes_.clear();
  }
  void stop_recording() {
    recording_ = false;
    refusals_.clear();
    const Atom* next = refused_atoms_.data();
    for (const std::size_t size : refused_sizes_) refusals_.emplace_back(std::exchange(next, next + size), size);
  }
  [[nodiscard]] std::span<const Atoms> refusals() const { return refusals_; }

 private:
  const SymbolicState& source_;
  BoundsRules& bounds_;
  bool recording_ = false;
  std::vector<Atom> refused_atoms_;
  std::vector<std::size_t> refused_sizes_;
  std::vector<Atoms> refusals_;
};

}  // namespace lazyta::checker
