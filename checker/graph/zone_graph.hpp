// The zone graph, as one thread walks it: it stands at one symbolic state, lists the transitions out of it, and
// computes where they lead. Every search is built on it.
//
// This class only connects the parts. The steps come from a `NextState` or from the `StepCache`, `ZoneFilter` says
// which the zone enables, `StateInterner` names their targets, `Post` computes their zones, and `BoundsRules` raises
// the bounds of the node that is being expanded.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "checker/graph/renamer.hpp"
#include "checker/graph/state_interner.hpp"
#include "checker/graph/step_cache.hpp"
#include "checker/graph/zone_filter.hpp"

namespace lazyta::checker {

/// A step that the current zone enables, with what makes its target quick to find.
struct Transition : Step {
  explicit Transition(const Step& step, CachedStep* cached_step = nullptr) : Step(step), cached(cached_step) {}

  [[nodiscard]] ClockEffect effect() const {
    return {guard, assignments, cached == nullptr || renaming != nullptr ? EffectId::none : cached->effect, renaming};
  }

  CachedStep* cached;  ///< If set, `target` is empty, and the key and the hash are not used.
  const Word* target_key = nullptr;
  std::uint64_t target_hash = 0;
  StateId known_target = StateId::none;  ///< If it was quick to find.
  bool is_likely_fresh = false;
};

/// A symbolic state whose zone is not stored yet. The zone lasts until the next one is computed.
struct Successor {
  [[nodiscard]] bool has_zone() const { return zone.data != nullptr; }

  StateId state = StateId::none;
  bool fresh = false;  ///< Nobody had reached the discrete state before.
  StateClocks clocks;
  zones::Matrix zone;
};

/// How the transitions of a symbolic state are listed.
struct Listing {
  bool cached = false;         ///< Worth it where a discrete state is expanded with many zones.
  bool keeps_refusals = true;  ///< The test for deadlock needs them.
};

class ZoneGraph {
 public:
  explicit ZoneGraph(Store& graph_store, unsigned thread_number = 0);

  /// Throws Fault if the initial state breaks its invariant.
  Successor initial();
  /// What `initial` has done to the slots, like a step's renaming. Empty without symmetry.
  [[nodiscard]] const std::vector<SlotSource>& first_renaming() const { return first_renaming_; }
  /// Moves to a symbolic state. No bounds are taken there until `bounds.start` is called.
  void enter(SymbolicId id, Listing listing = {});

  /// They last until the next `enter`.
  std::span<const Transition> transitions();
  /// The same, for a caller that will go to their targets.
  std::span<const Transition> transitions_to_follow();
  /// Those of the transitions that a search for reachability must follow; null stands for all. See
  /// `NextState::stubborn_set`.
  const semantics::StubbornSet* stubborn_set(bool insist);
  /// The conjunctions that the zone has refused while the transitions were listed.
  [[nodiscard]] std::span<const Atoms> refusals() const {
    assert(listed_ && listing_.keeps_refusals);
    return filter.refusals();
  }
  /// The current valuations within the invariant, or a zone around them that they simulate.
  const zones::Dbm& dbm();

  /// Where a transition leads. Throws its fault, if it has one.
  Successor successor(const Transition& transition);
  /// The same without the zone.
  Successor target(const Transition& transition);
  /// Whether its target is known to have a node that stands for every valuation. This is quick, and may miss one.
  [[nodiscard]] bool leads_to_universal_node(const Transition& transition) const {
    return transition.known_target != StateId::none &&
           store.is_marked(transition.known_target, Mark::has_universal_node);
  }
  /// The zone alone. The step has the renaming of one of the transitions, and this settles its ties.
  zones::Matrix zone_after(const Step& step, const StateClocks& target) {
    return step.renaming == nullptr ? post.after(step.guard, step.assignments, target)
                                    : renamed_zone_after(step, target);
  }
  /// A discrete state that is known to be reachable, without a zone.
  Successor locate(std::span<const Word> packed) {
    const Word* const key = keys_.of_single(packed);
    return locate(packed, key, store.hash_of(key));
  }
  /// The words of any stored state. They last until the next call, or the next `target`.
  std::span<const Word> words_of(StateId id) { return keys_.unpack(store.key(id)); }
  [[nodiscard]] std::size_t bytes_stored() const { return allocators.bytes() + keys_.bytes(); }
  /// Directly after a `fresh` successor was found: its discrete state, unpacked.
  [[nodiscard]] semantics::State& fresh_state() { return interner_.added(); }
  [[nodiscard]] const semantics::NextState& next_state() const { return *next_state_; }
  SymbolicId keep(const Successor& successor) { return {successor.state, store.intern(successor.zone, allocators)}; }

  Store& store;
  unsigned thread;  ///< Its number among those of a search, from 0.
  Store::Allocators allocators;
  Progress progress;
  semantics::State state;  ///< The current discrete state.
  semantics::Terms terms;
  SymbolicState source;  ///< The current zone and invariant.
  BoundsRules bounds;
  ZoneFilter filter;
  Post post;

 private:
  void list_afresh();
  void copy_renamings();
  zones::Matrix renamed_zone_after(const Step& step, const StateClocks& target);
  void list_from(const StepCache::Entry& entry);
  Successor locate(std::span<const Word> packed, const Word* key, std::uint64_t hash);
  Successor add(std::span<const Word> packed, const Word* key, std::uint64_t hash);
  [[nodiscard]] Successor without_zone(StateId id, bool fresh) const;

  std::unique_ptr<semantics::NextState> next_state_;
  StateKeys keys_;
  StepCache cache_;
  StateInterner interner_;
  StateId id_ = StateId::none;
  Listing listing_;
  bool listed_ = false;
  std::vector<Transition> transitions_;
  std::optional<zones::Dbm> dbm_;
  std::vector<const Step*> enabled_;
  std::optional<Renamer> renamer_;
  std::vector<SlotSource> renamings_;  ///< Those of the transitions.
  std::vector<SlotSource> first_renaming_;
};

}  // namespace lazyta::checker
