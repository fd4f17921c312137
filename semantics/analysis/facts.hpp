// What is known at one point in the code, beyond the ranges that cells have everywhere: after the guard `n < 3`, that n
// is at most 2.
#pragma once

#include <algorithm>
#include <vector>

#include "semantics/steps/range.hpp"

namespace lazyta::semantics {

class Facts {
 public:
  using Address = frontend::Address;

  /// For a point that no run gets to, such as the one after a `return`.
  [[nodiscard]] static Facts unreachable() {
    Facts none;
    none.reachable_ = false;
    return none;
  }
  [[nodiscard]] bool reachable() const { return reachable_; }
  [[nodiscard]] bool empty() const { return facts_.empty(); }

  /// Null if nothing is known about the cell.
  [[nodiscard]] const Range* about(Address cell) const {
    const auto found = std::ranges::find(facts_, cell, &Fact::cell);
    return found == facts_.end() ? nullptr : &found->values;
  }

  /// When there is no room, facts about a function's variables go first, as a guard's must last to the update.
  void learn(Address cell, const Range& values, bool is_local) {
    constexpr std::size_t most_facts = 32;
    forget_if([&](Address known) { return known == cell; });
    if (facts_.size() == most_facts) {
      const auto local = std::ranges::find(facts_, true, &Fact::is_local);
      facts_.erase(local != facts_.end() ? local : facts_.begin());
    }
    facts_.push_back({cell, is_local, values});
  }

  template <class Predicate>
  void forget_if(const Predicate& may_have_changed) {
    std::erase_if(facts_, [&](const Fact& fact) { return may_have_changed(fact.cell); });
  }

  /// Keeps what holds whichever of the two points a run has come from.
  void join(Facts other) {
    if (!reachable_) {
      *this = std::move(other);
    } else if (other.reachable_) {
      forget_if([&](Address cell) { return other.about(cell) == nullptr; });
      for (Fact& fact : facts_) fact.values = fact.values.joined(*other.about(fact.cell));
    }
  }

 private:
  struct Fact {
    Address cell;
    bool is_local;
    Range values;
  };
  std::vector<Fact> facts_;  ///< Oldest first.
  bool reachable_ = true;
};

}  // namespace lazyta::semantics
