// One thread's view of one symbolic state: its steps, and their successors. Every search is built on it.
#pragma once

#include <optional>
#include <vector>

#include "checker/graph/menu.hpp"
#include "checker/graph/new_bounds.hpp"
#include "semantics/code/state.hpp"
#include "zones/dbm.hpp"

namespace lazyta::checker {

struct Symbolic {
  StateId state = none;
  ZoneId zone = none;

  bool operator==(const Symbolic&) const = default;
};

/// A symbolic state whose zone is not stored yet. It lasts until the cursor computes the next.
struct Successor {
  StateId state = none;
  bool fresh = false;  ///< Nobody had reached the discrete state before. It is then the cursor's `probe`.
  Frame frame;
  zones::Matrix zone;
};

class Cursor final : public semantics::Filter {
 public:
  explicit Cursor(Store& graph_store);

  /// Throws Fault if the initial state breaks its invariant.
  Successor initial();
  /// No bounds are taken until `bounds.start` is called.
  void enter(StateId id, const std::byte* zone);
  void enter(Symbolic symbolic) { enter(symbolic.state, store.zone(symbolic.zone)); }

  [[nodiscard]] bool admits(Atoms conjunction) const override { return source.enables(conjunction); }
  /// A conjunction that is refused is a disabled step for `bounds`.
  bool decide(Atoms conjunction) override;
  /// The enabled steps.
  std::span<const Step> steps();
  /// The conjunctions that `steps` refused, if `keeps_refusals`.
  [[nodiscard]] const std::vector<std::span<const Atom>>& refusals() const { return refusals_; }

  /// For one of `steps()`. These two throw the step's fault, if it has one.
  Successor successor(const Step& step);
  /// Without the zone.
  Successor target(const Step& step);
  /// The id of its `ClockEffect`.
  Blobs::Id effect(const Step& step);
  /// Without the zone, for a state that is known to be reachable.
  Successor locate(std::span<const Word> packed) { return locate(packed, hash_of(std::as_bytes(packed))); }
  /// Fills in the zone that an enabled guard and some assignments lead to.
  void post(Atoms guard, std::span<const semantics::Assignment> assignments, Successor& into);
  /// Fills in the profile of a zone.
  void abstract(const zones::Dbm& zone, Successor& into);
  Symbolic keep(const Successor& successor) { return {successor.state, store.intern(successor.zone, hands)}; }

  /// The current valuations within the invariant, or a zone around them that they simulate.
  const zones::Dbm& dbm();

  Store& store;
  Store::Hands hands;
  semantics::State state;
  semantics::State probe;  ///< For looking at other states while the steps of `state` are in use.
  semantics::Terms terms;
  Source source;
  NewBounds bounds;
  Progress progress;
  bool keeps_refusals = false;
  bool uses_menus = false;  ///< Steps may then lack their `edges` and `target`.

 private:
  struct Axes {
    std::uint64_t ranks = 0;
    Blobs::Id rows = none;
    Blobs::Id columns = none;
  };
  static constexpr int recent_axes_bits = 10;

  [[nodiscard]] Successor without_zone(StateId id, bool fresh) const;
  std::span<const Step> list_afresh();
  std::span<const Step> choose_from(std::span<MenuItem> menu);
  Successor locate(std::span<const Word> packed, std::uint64_t hash);
  std::pair<StateId, bool> add_state(std::span<const Word> packed, std::uint64_t hash);
  Blobs::Id intern_axis(const std::vector<std::int32_t>& own, const std::vector<std::int32_t>& other);
  std::byte* buffer_for(Successor& successor);

  semantics::Successors successors_;
  Menus menus_;
  StateId id_ = none;
  std::vector<Step> chosen_;      ///< From a menu.
  std::vector<MenuItem*> items_;  ///< Of those; empty if the steps were listed afresh.
  std::optional<std::span<const Step>> steps_;
  std::vector<std::uint64_t> hashes_;  ///< Of the steps' targets.
  bool listing_ = false;
  std::vector<Atom> refused_atoms_;
  std::vector<std::size_t> refused_sizes_;
  std::vector<std::span<const Atom>> refusals_;
  std::optional<zones::Dbm> dbm_;
  std::vector<Axes> recent_axes_ = std::vector<Axes>(1 << recent_axes_bits);

  // Scratch space, by clock, row or column.
  std::vector<std::int32_t> static_lower_;
  std::vector<std::int32_t> static_upper_;
  std::vector<std::int32_t> axis_;
  std::vector<std::int32_t> assigned_;
  std::vector<Bound> zone_ub_;  ///< Column 0 of the source within its invariant, if `margins_known_`.
  std::vector<Bound> zone_lb_;  ///< Row 0, likewise.
  bool margins_known_ = false;
  std::vector<Bound> guard_ub_;  ///< The same within a guard.
  std::vector<Bound> guard_lb_;
  std::vector<std::int32_t> source_rows_;
  std::vector<std::int32_t> source_columns_;
  std::vector<std::int32_t> ub_;
  std::vector<std::int32_t> lb_;
  std::vector<std::int32_t> padded_upper_;
  std::vector<std::int32_t> unpacked_;
  std::vector<std::byte> result_;
};

}  // namespace lazyta::checker
