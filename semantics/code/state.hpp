// The search's DiscreteState: it runs bytecode, remembers the outcomes of costly guards, and packs its values into as
// few bits as their ranges need. Each thread moves its own from state to state.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "internal/tuning.hpp"
#include "semantics/code/machine.hpp"
#include "semantics/code/memo.hpp"
#include "semantics/code/outcomes.hpp"
#include "semantics/code/product.hpp"
#include "semantics/steps/state_rules.hpp"
#include "semantics/steps/successors.hpp"
#include "semantics/steps/terms.hpp"

namespace lazyta::semantics {

class State : public StateRules<State> {
 public:
  using Edge = semantics::Edge;
  using Location = semantics::Location;
  using Formula = semantics::Formula;
  using Outcomes = semantics::Outcomes;

  /// Starts as the initial state. Once `stop` is raised, evaluations throw Interrupted.
  explicit State(const Product& product, StopFlag stop = {});

  [[nodiscard]] const Product& product() const { return product_; }
  [[nodiscard]] const frontend::Network& network() const { return program_.network; }
  [[nodiscard]] const Differences& differences() const { return product_.differences; }
  [[nodiscard]] bool has_priorities() const { return program_.has_priorities; }
  [[nodiscard]] std::span<const std::uint32_t> listeners(std::int32_t channel) const {
    return program_.listeners[channel];
  }
  [[nodiscard]] static std::optional<std::int32_t> constant_channel(const Edge& edge) {
    return edge.channel.is_constant() ? std::optional(edge.channel.constant()) : std::nullopt;
  }

  /// Becomes `packed`: the initial state, or the target of a step.
  void enter(std::span<const Word> packed);
  [[nodiscard]] std::span<const Word> packed() const { return packed_; }
  [[nodiscard]] std::uint32_t location_index(std::uint32_t process) const {
    return machine.memory[program_.processes[process].location_cell];
  }
  [[nodiscard]] const Location& location(std::uint32_t process) const { return *locations_[process]; }
  [[nodiscard]] const Location& location_after(std::uint32_t process) const {
    return program_.processes[process].locations[location_index(process)];
  }
  /// The side of each clock difference.
  std::span<std::int32_t> sides() { return std::span(machine.memory).subspan(program_.bytecode.memory.size()); }

  [[gnu::always_inline]] std::int32_t evaluate(const Routine& routine) { return machine.run(routine); }
  [[gnu::always_inline]] bool passes_first_test(const Edge& edge) { return machine.run(edge.precondition) != 0; }
  /// Evaluates the conjuncts in turn, and appends those on clocks to `atoms`. False if one is false whatever the
  /// clocks are. Throws Fault.
  [[gnu::always_inline]] bool collect(std::span<const Conjunct> conjunction, std::vector<Atom>& atoms) {
    const std::size_t first = atoms.size();
    for (const Conjunct& conjunct : conjunction) {
      if (conjunct.kind == Conjunct::Kind::atom) {
        atoms.push_back(conjunct.atom);
      } else if (conjunct.kind == Conjunct::Kind::test ? machine.run(conjunct.test) == 0
                                                       : !collect_computed(conjunct, atoms)) {
        return false;
      }
    }
    if (atoms.size() > first + tuning::few_atoms) [[unlikely]]
      keep_tightest(atoms, first);
    return true;
  }
  bool collect(const Comparison& comparison, std::vector<Atom>& atoms);
  void check_stop() const { machine.check_stop(); }

  [[nodiscard]] const Routine& before_update() const { return program_.before_update; }
  [[nodiscard]] const Routine& after_update() const { return program_.after_update; }
  /// Throws GuessTooLow.
  void check_assignments() const { product_.constants.check(machine.assignments()); }
  void move(std::uint32_t process, std::uint32_t target) {
    machine.set(program_.processes[process].location_cell, static_cast<std::int32_t>(target));
  }
  void set_side(std::size_t difference, std::int32_t side) {
    machine.set(program_.bytecode.memory.size() + difference, side);
  }
  [[nodiscard]] std::span<const Assignment> assignments() const { return machine.assignments(); }
  [[nodiscard]] const Assignment* assignment_of(ClockId clock) const { return machine.assignment_of(clock); }
  void write_target(std::span<Word> packed) const {
    for (const Change& change : machine.changes())
      product_.codec.put(change.cell, machine.memory[change.cell], packed.data());
  }
  void undo() { machine.undo(); }

  Machine machine;

 private:
  void note_location(std::uint32_t process, std::uint32_t index);
  bool collect_computed(const Conjunct& conjunct, std::vector<Atom>& atoms);

  const Product& product_;
  const Program& program_;
  Memo memo_;
  std::vector<const Location*> locations_;
  std::vector<Word> packed_;
};

using Successors = BasicSuccessors<State>;
using Terms = BasicTerms<State>;
using Property = BasicProperty<Formula>;

extern template class StateRules<State>;

}  // namespace lazyta::semantics
