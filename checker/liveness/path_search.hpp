// One thread's depth-first search for a maximal path that stays in a property. For each new zone:
//  - if a finished node stands for it, there is no such path from it, and its parent takes bounds from that node;
//  - if it is around one on this thread's stack, under the static bounds, the steps between them can repeat for ever;
//  - otherwise it is expanded, and finished once all its successors are.
// A zone inside one on the stack proves nothing, since each round may shrink it until the loop dies. Nor does one on
// another thread's stack. Both are searched.
#pragma once

#include <atomic>
#include <vector>

#include "checker/liveness/confinement.hpp"
#include "checker/liveness/finished_nodes.hpp"

namespace lazyta::checker {

class PathSearch {
 public:
  using Start = std::function<void(const Confinement::Visit&)>;
  enum class Status { unfinished, no_path, found };

  PathSearch(FinishedNodes& finished, Engine engine, semantics::Property property, bool timed, unsigned thread);

  /// Looks at the nodes that `start` visits from now on. Throws Fault.
  void begin(const Start& start);
  /// Goes on until it knows, or has made `visits` more, or `ended` is raised.
  Status run(const std::atomic<bool>& ended, std::uint64_t visits = UINT64_MAX);

  /// After `no_path`, in a lazy search that had a start: the bounds that keep it so. Otherwise null.
  [[nodiscard]] const TargetBounds* bounds_of_start() const { return has_start_bounds_ ? &target_bounds_ : nullptr; }
  /// After `found`: appends the path. Its first visit is also the last of `path`, if that has any.
  void extend(Path& path, const Start& start);
  [[nodiscard]] std::optional<Fault> fault() const { return end_.fault; }

  Confinement confinement;

 private:
  /// A node that is still to be looked at.
  struct Pending {
    SymbolicId node;
    EffectId step;             ///< From its parent; none if that needs no bounds.
    bool may_subsume = false;  ///< It is around a finished node, or around one that is finished before it.
  };
  /// A node on the stack. What it has of each pile begins at these places.
  struct Level {
    Pending arrival;
    std::size_t pending;
    std::size_t bounds;
    std::size_t invariant;
    std::uint32_t below_in_bucket;
  };
  static constexpr std::size_t first_buckets = 64;
  static constexpr std::uint32_t no_level = UINT32_MAX;

  bool visit(Pending next);
  bool closes_loop(const Successor& node);
  void push(const Pending& next, const zones::Matrix& shape);
  bool expand();
  void finish();
  void read_bounds(const StateClocks& clocks, const zones::LuBounds& bounds);
  void raise_parent(EffectId step);
  const TargetBounds& before_renaming(const semantics::SlotSource* renaming);
  [[nodiscard]] std::uint32_t& bucket_of(StateId state);
  [[nodiscard]] zones::LuBounds bounds_at(const Level& level, const zones::Matrix& shape) {
    return {bounds_.data() + level.bounds, shape};
  }

  FinishedNodes& finished_;
  Store& store_;
  Engine engine_;
  bool keeps_bounds_;
  std::uint64_t visits_ = 0;
  /// The next pending node has just been compared with the finished ones, by the expansion of its parent.
  bool has_just_expanded_ = false;

  std::vector<Level> stack_;
  std::vector<Pending> pending_;
  std::vector<std::byte> bounds_;
  std::vector<Atom> invariants_;
  std::vector<std::uint32_t> buckets_;  ///< By a hash of the discrete state, the top level that has it.

  SymbolicState parent_;
  BoundsRules parent_rules_;
  TargetBounds target_bounds_;
  TargetBounds renamed_bounds_;
  bool has_start_bounds_ = false;

  Confinement::End end_{Trace::Ending::loop};
  std::size_t loop_start_ = 0;
};

}  // namespace lazyta::checker
