// The records that a simulation graph is made of.
#pragma once

#include "checker/storage/ids.hpp"
#include "zones/kernels.hpp"

namespace lazyta::checker {

enum class NodeId : std::uint32_t { none };
enum class BoundsId : std::uint32_t { none };
enum class LinkId : std::uint32_t { none };

struct Node {
  /// The paper calls a covered node *tentative*. A subsumed one is inside a later node under the static bounds.
  enum class Status : std::uint32_t { waiting, expanded, covered, subsumed };
  static constexpr std::uint32_t max_depth = (1U << 26) - 1;

  SymbolicId at;
  NodeId parent = NodeId::none;  ///< The zone is exactly a successor of the parent's, even if that is removed.

  // The rest is guarded by the lock of the discrete state.
  BoundsId bounds = BoundsId::none;
  Status status : 2 = Status::waiting;
  std::uint32_t dirty : 1 = 0;      ///< Its bounds have risen, and some thread has yet to propagate that.
  std::uint32_t saturated : 1 = 0;  ///< Its bounds are the static ones, and cannot rise again.
  std::uint32_t bounded : 1 = 0;    ///< It has some bound at all.
  std::uint32_t reduced : 1 = 0;    ///< It was expanded by a stubborn set.
  std::uint32_t depth : 26 = 0;     ///< Known only in a search for the fewest steps.
};

/// What a node needs only once bounds are kept: who must hear when they rise. The packed bounds follow it in memory.
struct BoundsRecord {
  LinkId first_link = LinkId::none;
  NodeId first_covered = NodeId::none;
  NodeId next_covered = NodeId::none;  ///< By the same node as this one.
  ListId invariant = ListId::none;     ///< Known once the node is expanded.
};

/// An edge, in the list of its target: a step with this effect leads from `source` into the target's zone, as the
/// static bounds see it.
struct Link {
  NodeId source;
  EffectId effect;
  LinkId next;
};

/// A node as its discrete state lists it, with the zone at hand for the inclusion tests.
struct Member {
  NodeId node = NodeId::none;
  ZoneId zone = ZoneId::none;
  zones::Sketch sketch = 0;  ///< It gets `may_cover_bit` once the node is expanded with bounds.
};

}  // namespace lazyta::checker
