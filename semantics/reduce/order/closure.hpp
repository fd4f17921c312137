// Finds a stubborn set for one node, by closing a key under "what could interfere".
//
// To *block* an edge is to see to it that it cannot fire before a held one does. That is done by whatever disables it
// now, which means blocking all that could undo this, or else by holding it. To *protect* an edge is to block all that
// conflict with it.
#pragma once

#include "semantics/reduce/order/order.hpp"

namespace lazyta::semantics {

class StubbornClosure {
 public:
  StubbornClosure(const StubbornSets& sets, State& current);

  /// Null unless it leaves out a step. The filter has then decided each refusal that the set rests on.
  const StubbornSet* find(std::span<const Step* const> enabled, Filter& filter);
  /// About the number of edges looked at since the last call.
  std::int64_t take_work() { return std::exchange(work_, 0); }
  /// Whether the last set was one for a node where time passes.
  [[nodiscard]] bool time_passes() const { return time_passes_; }

 private:
  using EdgeId = Order::EdgeId;
  using Edge = Dependencies::Edge;
  using Conjunction = std::vector<Atom>;

  /// How the guard of an edge out of a current location stands.
  struct Guard {
    enum class Kind : std::uint8_t { holds, false_test, refused, invalid };
    Kind kind = Kind::holds;
    std::uint32_t position = 0;  ///< Of the false test.
    Conjunction atoms;           ///< With the instant, if it is waited for.
  };
  /// An invariant `x <= c` such that every step is taken with x at c.
  struct Stop {
    std::uint32_t process = 0;
    Atom instant;        ///< `x >= c`.
    bool waits = false;  ///< Time can pass until then.
  };
  /// A set that is emptied in constant time.
  class Marks {
   public:
    explicit Marks(std::size_t size) : stamps_(size) {}
    void clear() { ++now_; }
    [[nodiscard]] bool has(std::size_t item) const { return stamps_[item] == now_; }
    /// Returns whether it is new.
    bool add(std::size_t item) { return std::exchange(stamps_[item], now_) != now_; }

   private:
    std::vector<std::uint64_t> stamps_;
    std::uint64_t now_ = 1;
  };

  bool find_stop();
  [[nodiscard]] std::optional<Stop> stop_by_invariant(std::uint32_t process);
  void choose_stop(const Step& key);
  bool close_around(const Step& key, std::size_t most_followed);
  bool is_enabled_throughout(const Step& key);
  [[nodiscard]] bool makes_progress(const Step& key) const;
  void stop_time(const Step& key);
  void add_refusals_of_stop(std::vector<Conjunction>& refusals) const;
  bool keep_goal_and_faults(const Step& key);

  void block(EdgeId id) {
    ++work_;
    if (blocked_.add(id)) open_.push_back(id);
  }
  void block_writers(const Dependencies::Resources& resources);
  void block_writers(Dependencies::Resource resource);
  void settle(EdgeId id);
  bool keep_disabled(EdgeId id);
  void keep_away(std::uint32_t process, std::uint32_t location);
  bool keep_valid(EdgeId id);
  void hold(EdgeId id);
  void protect(EdgeId id);
  template <class Visit>
  void for_each_partner(const Edge& edge, const Visit& visit);

  [[nodiscard]] const Edge& edge(EdgeId id) const { return order_.dependencies.edges()[id]; }
  [[nodiscard]] bool is_current(const Edge& edge) const {
    return state_.location_index(edge.ref.process) == edge.source;
  }
  [[nodiscard]] bool waits() const { return stop_ && stop_->waits; }
  const Guard& guard_of(EdgeId id);
  void evaluate(EdgeId id, Guard& guard);

  const StubbornSets& sets_;
  const Order& order_;
  State& state_;
  std::vector<const semantics::Edge*> compiled_;  ///< By id.
  std::int64_t work_ = 0;

  // Of the node.
  std::span<const Step* const> enabled_;
  Filter* filter_ = nullptr;
  bool is_committed_ = false;
  bool time_passes_ = false;  ///< Nothing stops it, so delays are among what can happen before a held edge fires.
  Dependencies::Priority top_priority_;
  std::vector<std::uint32_t> urgent_processes_;  ///< The committed ones, if there are any.
  const Step* urgent_step_ = nullptr;
  std::optional<Stop> first_stop_;  ///< If there is neither.
  Conjunction invariant_;
  Conjunction too_early_;
  std::vector<std::uint32_t> steps_from_;  ///< By id: how many enabled steps start with it.
  Marks evaluated_;
  std::vector<Guard> guards_;

  // Of the set that is being built.
  std::optional<Stop> stop_;
  Marks blocked_;
  Marks disabled_;
  Marks protected_;
  Marks unwritten_;  ///< By resource, like the next two.
  Marks unread_;
  Marks unreached_;
  std::vector<EdgeId> open_;
  std::vector<EdgeId> held_;
  std::vector<EdgeId> ready_;  ///< The partners of the edge that is being held.
  std::size_t followed_ = 0;
  bool must_block_time_ = false;  ///< That cannot be done, so there is no set.
  std::vector<EdgeId> refused_;
  std::vector<Conjunction> key_refusals_;

  StubbornSet best_;
};

}  // namespace lazyta::semantics
