// The wrapper behind dead variables and slicing: wherever a variable is hidden, it gets its initial value back, so that
// states which differ only in it become one.
#pragma once

#include <algorithm>
#include <memory>

#include "semantics/code/product.hpp"
#include "semantics/reduce/effect_flag.hpp"
#include "semantics/reduce/next_state.hpp"
#include "semantics/steps/hiding.hpp"

namespace lazyta::semantics {

/// All threads share it.
class Resets {
 public:
  /// The `sliced` are among the optional variables, and never live.
  Resets(const Product& product, const Hiding& hiding, const Hiding::Cells& sliced);

  /// Whether no packed state has a variable that can be hidden.
  [[nodiscard]] bool empty() const {
    return std::ranges::all_of(groups_, [](const Group& group) { return group.bits.empty(); });
  }
  [[nodiscard]] bool hides(frontend::Address cell, const Word* state) const {
    return group_of_[cell] != no_group && !is_live(groups_[group_of_[cell]], state);
  }
  /// The resets must outlive the wrapper.
  [[nodiscard]] std::unique_ptr<NextState> wrap(std::unique_ptr<NextState> inner) const;

  EffectFlag has_reset_dead;
  EffectFlag has_reset_sliced;

 private:
  class Wrapper;
  static constexpr std::uint32_t no_group = ~std::uint32_t{0};

  struct Bits {
    std::uint32_t word;
    Word mask;
  };
  /// A process for which a group is live in some locations.
  struct User {
    frontend::Address location_cell;
    std::vector<bool> is_live;
  };
  /// Variables that are live in the same locations.
  struct Group {
    std::vector<Bits> bits;
    std::vector<User> users;
    bool is_sliced = false;
  };

  void add_groups(const Program& program, const Hiding& hiding, const Hiding::Cells& sliced);
  void add_edges(const Program& program, const Hiding& hiding);
  [[nodiscard]] bool is_live(const Group& group, const Word* state) const;
  /// Whether the group is hidden in the state, and not yet reset.
  [[nodiscard]] bool needs_reset(const Group& group, const Word* state) const;
  void reset(const Group& group, Word* state) const;

  Codec codec_;
  std::vector<Word> initial_;
  std::vector<Group> groups_;
  std::vector<std::uint32_t> group_of_;  ///< By cell.
  /// By process and edge: the groups that it may write or stop using, and does not use afterwards.
  std::vector<std::vector<std::vector<std::uint32_t>>> at_risk_;
};

}  // namespace lazyta::semantics
