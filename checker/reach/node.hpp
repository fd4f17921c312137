// The records that a simulation graph is made of.
#pragma once

#include "checker/storage/store.hpp"
#include "zones/lu_bounds.hpp"

namespace lazyta::checker {

enum class NodeId : std::uint32_t { none };
enum class BoundsId : std::uint32_t { none };
enum class LinkId : std::uint32_t { none };

/// A state's first node lies in the state's own record, and has the same id. A later one has a `LaterNode`.
struct [[gnu::packed]] Node {
  /// The paper calls a covered node *tentative*. A subsumed one is inside a later node under the static bounds.
  enum class Status : std::uint8_t { waiting, expanded, covered, subsumed };

  ZoneId zone = ZoneId::none;
  NodeId parent = NodeId::none;  ///< The zone is exactly a successor of the parent's, even if that is removed.

  // The rest is guarded by the lock of the discrete state.
  Status status : 2 = Status::waiting;
  bool dirty : 1 = false;       ///< Its bounds have risen, and some thread has yet to propagate that.
  bool saturated : 1 = false;   ///< Its bounds are the static ones, and cannot rise again.
  bool bounded : 1 = false;     ///< It has some bound at all.
  bool has_record : 1 = false;  ///< Without a `BoundsRecord`, it is saturated or has no bounds.
  bool may_cover : 1 = false;   ///< It has been expanded with bounds.
  bool reduced : 1 = false;     ///< It was expanded by a stubborn set.
  bool expanded_breadth_first : 1 = false;
};

struct [[gnu::packed]] LaterNode {
  Node node;
  StateId state;
};

static_assert(offsetof(StateRecord, first) == 0 && offsetof(LaterNode, node) == 0);
static_assert(sizeof(LaterNode) < sizeof(StateRecord), "the size of a record tells which it is");

inline NodeId first_node_of(StateId state) { return static_cast<NodeId>(state); }
inline Node& node_at(const Store& store, NodeId id) { return *store.records.at<Node>(static_cast<StateId>(id)); }
inline StateId state_of(const Store& store, NodeId id) {
  const auto record = static_cast<StateId>(id);
  return store.records.record_bytes(record) == sizeof(LaterNode) ? store.records.at<LaterNode>(record)->state : record;
}

/// What a node needs only once bounds are kept: who must hear when they rise. The packed bounds follow it in memory.
struct BoundsRecord {
  /// `shape` is that of the node's zone.
  zones::LuBounds bounds(const zones::Matrix& shape) { return {reinterpret_cast<std::byte*>(this + 1), shape}; }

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
  zones::Sketch sketch = 0;  ///< It has `may_cover_bit` if the node may cover and is not known to be saturated.
};

}  // namespace lazyta::checker
