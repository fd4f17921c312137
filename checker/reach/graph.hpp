// The adaptive simulation graph of Herbreteau, Srivathsan and Walukiewicz: what all threads of a search share.
//
// When the search has ended:
//  - a covered node is inside aLU of an expanded node of its state, and has at least that node's bounds;
//  - for an expanded node, a step is disabled in all of aLU of its zone, or leads from there into aLU of a node;
//  - no node's bounds are above the static ones.
#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "checker/graph/cursor.hpp"
#include "checker/reach/waiting.hpp"

namespace lazyta::checker {

/// What a search does differently from another.
struct Strategy {
  /// Which waiting node comes next.
  enum class Priority {
    ranks,  ///< Zones that stand for every valuation, then the least location ranks (Herbreteau and Tran).
    oldest,
    newest,
    newest_shuffled,  ///< Siblings in an order that the seed picks.
    fewest_steps,     ///< A node also stands in only for those that are no nearer to the start.
    least_time,       ///< By the checker's own clock.
  };

  Rule rule = Rule::lazy;
  Store::Zones zones = Store::Zones::profiles;
  Priority priority = Priority::ranks;
  unsigned threads = 1;
  std::uint64_t seed = 0;
  std::uint64_t solo_visits = 0;                  ///< The other threads start after so many.
  bool skips_faults = false;                      ///< Steps with a fault are left out.
  bool uses_menus = true;                         ///< Off if the goal looks at the edges of steps.
  std::vector<bool>* used_constraints = nullptr;  ///< Gets the written constraints that the graph relies on.
};

struct Node {
  enum class Status : std::uint32_t { waiting, expanded, covered, removed };
  static constexpr std::uint32_t max_depth = (1U << 26) - 1;

  Symbolic at;
  NodeId parent = none;  ///< The zone is exactly a successor of the parent's, even if that is removed.

  // Under the state's lock.
  std::uint32_t note = none;
  Status status : 2 = Status::waiting;
  std::uint32_t dirty : 1 = 0;      ///< Its bounds have risen, and some thread has yet to propagate that.
  std::uint32_t saturated : 1 = 0;  ///< Its bounds are the static ones.
  std::uint32_t bounded : 1 = 0;    ///< It has some bound at all.
  std::uint32_t depth : 26 = 0;
};

/// What a node needs only once bounds are kept. Its packed LU bounds follow it in memory.
struct Note {
  std::uint32_t first_link = none;
  NodeId first_covered = none;
  NodeId next_covered = none;  ///< By the same node.
  Blobs::Id invariant = none;
};

/// An edge, in the list of its target: the step from `source` leads into aS of the target's zone.
struct Link {
  NodeId source;
  Blobs::Id effect;
  std::uint32_t next;
};

/// Why a search has stopped early.
struct Finding {
  NodeId node = none;        ///< `none` for a fault in the initial state.
  zones::Conjunction where;  ///< The part of the node's zone.
  std::optional<Fault> fault;
  bool unconfirmed = false;  ///< The static bounds cannot tell whether the node has the goal.
};

/// What a search looks for. Both members may be called from several threads.
struct Goal {
  enum class Then { expand, prune, stop };

  /// Tested on each new discrete state.
  std::optional<semantics::Property> in_state;
  /// Called on each node before it is expanded, perhaps twice. The bounds that it takes from the cursor must make its
  /// answer hold for all that the node stands for. It may fill in `where`. The depth is known only under
  /// `fewest_steps`.
  std::function<Then(Cursor&, std::uint32_t depth, Finding&)> in_node;
};

struct Graph {
  Graph(const semantics::Product& product, semantics::StaticBounds bounds, const Strategy& chosen, Budget& budget)
      : strategy(chosen),
        store(product, std::move(bounds), chosen.zones, budget, chosen.threads),
        nodes(budget),
        waiting(store, nodes, chosen.threads, chosen.priority == Strategy::Priority::ranks,
                chosen.priority == Strategy::Priority::newest),
        notes(budget),
        links(budget),
        keeps_bounds(chosen.used_constraints != nullptr),
        needs_bounds(chosen.used_constraints != nullptr) {}

  [[nodiscard]] Node& node(NodeId id) const { return *nodes.at<Node>(id); }
  [[nodiscard]] Note& note(const Node& noted) const { return *notes.at<Note>(noted.note); }
  [[nodiscard]] zones::LuBounds bounds(const Node& noted, const zones::Matrix& zone) const {
    return {reinterpret_cast<std::byte*>(&note(noted) + 1), zone};
  }

  const Strategy strategy;
  Store store;
  Arena<4> nodes;
  Waiting waiting;
  Arena<4> notes;
  Arena<4> links;
  /// Bounds start late: until a node has an expanded sibling that might cover it, they could save nothing.
  std::atomic<bool> keeps_bounds;
  /// Until a node is covered, the graph is complete under the static bounds, and its own need not be up to date.
  std::atomic<bool> needs_bounds;
};

}  // namespace lazyta::checker
