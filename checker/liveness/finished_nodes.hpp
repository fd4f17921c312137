// The nodes from which no maximal path stays in the property. It is all that the threads of a search share.
//
// Every step out of a finished node leads to one that was finished earlier. So its bounds are final, and are published
// together with its zone; nothing is ever propagated or undone.
#pragma once

#include <mutex>
#include <vector>

#include "checker/reach/proof.hpp"
#include "checker/reach/strategy.hpp"

namespace lazyta::checker {

class FinishedNodes {
 public:
  /// `keeps_all` also remembers those that larger ones replace, which a proof needs.
  FinishedNodes(semantics::StateSpace space, const Strategy& strategy, Budget& budget, bool keeps_all);

  struct Found {
    /// If one stands for the whole zone: its bounds, which have no data where they are the static ones.
    std::optional<zones::LuBounds> bounds;
    bool has_smaller = false;  ///< Otherwise: whether one is inside the zone.
  };
  [[nodiscard]] Found find(const Successor& node) const;
  [[nodiscard]] bool has_several(StateId state) const {
    const auto lock = store.lock(state);
    return !store.members<Finished>(state).empty();
  }
  /// It replaces those that it subsumes, if it `may_subsume` any. The bounds are as for `find`.
  void add(SymbolicId node, const zones::LuBounds& bounds, bool may_subsume, ZoneGraph& zone_graph);
  /// All of them, in the order in which they were finished.
  [[nodiscard]] Proof proof(ZoneGraph& zone_graph, Follows follows) const;

  Store store;

 private:
  /// A state's one node, for as long as each new one replaces it.
  struct Only {
    ListId bounds;
    ZoneId zone;  ///< None before the first.
  };
  /// A node as its discrete state lists it.
  struct Finished {
    ListId bounds;  ///< None for the static ones.
    ZoneId zone;
    zones::Sketch sketch;
  };

  [[nodiscard]] zones::LuBounds bounds_of(ListId id, const zones::Matrix& shape) const;

  bool keeps_all_;
  std::mutex mutex_;
  std::vector<std::pair<SymbolicId, ListId>> all_;
};

}  // namespace lazyta::checker
