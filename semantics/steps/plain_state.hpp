// The certifier's DiscreteState. It walks the network's expression trees, and gives each value a word of its own. It
// has no compiled code, and remembers no outcome.
//
// It can *hide* variables: a hidden one may have any value, and all states that differ only in it are one. Whatever
// would tell those states apart throws Undetermined. Only the range of a hidden meta variable goes unchecked.
#pragma once

#include <cassert>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "semantics/steps/hiding.hpp"
#include "semantics/steps/interval_evaluator.hpp"
#include "semantics/steps/state_rules.hpp"
#include "semantics/steps/successors.hpp"
#include "semantics/steps/terms.hpp"

namespace lazyta::semantics {

class PlainState : public StateRules<PlainState> {
 public:
  using Formula = frontend::Formula;
  using Outcomes = NoOutcomes;
  /// Code whose value nobody uses, so that it need not be known.
  struct Update {
    frontend::ExprId code = frontend::no_expr;
  };
  struct Edge {
    EdgeRef ref;
    std::uint32_t target = 0;
    std::span<const frontend::Conjunct> guard;
    frontend::ExprId channel = frontend::no_expr;
    Update update;
  };
  struct Rate : frontend::Rate {
    frontend::Place place;
  };
  struct Location {
    bool committed = false;
    bool freezes_time = false;
    bool fixed_invariant = false;
    std::span<const frontend::Conjunct> invariant;
    std::vector<Rate> rates;
    std::vector<Edge> internal;
    std::vector<Edge> senders;
    std::vector<std::uint32_t> urgent_senders;
    std::map<std::int32_t, std::vector<Edge>> receivers;  ///< By their constant channel.
    std::vector<Edge> computed_receivers;

    [[nodiscard]] std::span<const Edge> receivers_on(std::int32_t channel) const;
  };

  /// Starts as the initial state. The network must outlive it. One evaluation may take `most_steps`.
  PlainState(const frontend::Network& network, Differences differences,
             std::uint64_t most_steps = frontend::limits::evaluation_steps.most);

  /// From here on. It becomes the initial state.
  void hide(Hiding hiding);
  /// Gives the variables that are hidden in a packed state their initial values.
  void normalise(std::span<Word> packed);

  [[nodiscard]] const frontend::Network& network() const { return network_; }
  [[nodiscard]] const Differences& differences() const { return differences_; }
  [[nodiscard]] bool has_priorities() const { return has_priorities_; }
  [[nodiscard]] std::span<const std::uint32_t> listeners(std::int32_t channel) const { return listeners_[channel]; }
  [[nodiscard]] std::optional<std::int32_t> constant_channel(const Edge& edge) const { return constant(edge.channel); }
  [[nodiscard]] Edge edge(EdgeRef ref) const;

  /// The words are each process's location, each variable, then each difference's side. Each must be in its range.
  /// In what the state gives out, a hidden variable has its initial value.
  void enter(std::span<const Word> packed);
  /// The same from a trace's values, for a state without sides.
  void enter(std::span<const std::uint32_t> locations, std::span<const std::int32_t> variables);
  [[nodiscard]] std::span<const Word> initial() const { return initial_; }
  [[nodiscard]] std::span<const Word> packed() const { return packed_; }
  [[nodiscard]] std::uint32_t location_index(std::uint32_t process) const { return value(cells_[process]); }
  [[nodiscard]] const Location& location(std::uint32_t process) const {
    return locations_[process][location_index(process)];
  }
  [[nodiscard]] const Location& location_after(std::uint32_t process) const { return location(process); }
  [[nodiscard]] std::span<const std::int32_t> sides() const { return sides_; }
  [[nodiscard]] bool is_known(frontend::Address cell) const { return evaluator_.memory[cell].range.single(); }
  [[nodiscard]] std::int32_t value(frontend::Address cell) const {
    assert(is_known(cell));
    return static_cast<std::int32_t>(evaluator_.memory[cell].range.min);
  }
  /// Returns the limit that it replaces.
  std::uint64_t set_most_steps(std::uint64_t steps) { return evaluator_.set_most_steps(steps); }
  /// Is told of the cells that evaluations read and assign.
  frontend::AccessObserver& observer() { return evaluator_.observer; }

  /// An absent expression is 1.
  std::int32_t evaluate(frontend::ExprId expression);
  void evaluate(Update update);
  [[nodiscard]] static bool passes_first_test(const Edge&) { return true; }
  bool collect(std::span<const frontend::Conjunct> conjunction, std::vector<Atom>& atoms);
  bool collect(const frontend::ClockComparison& comparison, std::vector<Atom>& atoms);
  static void check_stop() {}

  [[nodiscard]] Update before_update() const { return {network_.before_update}; }
  [[nodiscard]] Update after_update() const { return {network_.after_update}; }
  static void check_assignments() {}
  void move(std::uint32_t process, std::uint32_t target) { evaluator_.memory[cells_[process]] = {Range::only(target)}; }
  void set_side(std::size_t difference, std::int32_t side) { sides_[difference] = side; }
  [[nodiscard]] std::span<const Assignment> assignments() const { return assignments_; }
  [[nodiscard]] const Assignment* assignment_of(ClockId clock) const;
  void write_target(std::span<Word> packed);
  void undo();

 private:
  void add_process(std::uint32_t index);
  void note_locations();
  [[nodiscard]] std::optional<std::int32_t> constant(frontend::ExprId expression) const;
  [[nodiscard]] bool is_constant_upper_bound(const frontend::Conjunct& conjunct) const;
  [[nodiscard]] std::optional<std::int32_t> at_first_indices(frontend::ExprId expression) const;
  bool compare(const frontend::ClockComparison& comparison, std::uint32_t origin, frontend::Place place,
               std::vector<Atom>& atoms);
  void record_assignments(frontend::Place place);
  void find_hidden(std::span<const Word> packed);

  const frontend::Network& network_;
  Differences differences_;
  bool has_priorities_ = false;
  std::vector<std::vector<Location>> locations_;       ///< By process.
  std::vector<std::vector<std::uint32_t>> listeners_;  ///< By channel.
  std::vector<frontend::Address> cells_;               ///< Of the locations, then of the variables.
  Hiding hiding_;
  std::vector<bool> is_hidden_;  ///< By cell, in the state last given to `find_hidden`.
  std::vector<Word> initial_;

  std::vector<Word> packed_;
  IntervalEvaluator evaluator_;
  std::vector<std::int32_t> sides_;
  std::vector<Assignment> assignments_;
};

using PlainSuccessors = BasicSuccessors<PlainState>;
using PlainTerms = BasicTerms<PlainState>;
using PlainProperty = BasicProperty<frontend::Formula>;

extern template class StateRules<PlainState>;

}  // namespace lazyta::semantics
