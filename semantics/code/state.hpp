// One discrete state, unpacked so that expressions can be evaluated in it. Each thread moves its own from state to
// state.
#pragma once

#include <atomic>
#include <span>
#include <vector>

#include "semantics/code/machine.hpp"
#include "semantics/code/memo.hpp"
#include "semantics/code/product.hpp"

namespace lazyta::semantics {

class State {
 public:
  /// Starts as the initial state. Once `stop` is true, evaluations throw Interrupted.
  explicit State(const Product& product, const std::atomic<bool>* stop = nullptr);

  /// Throws Fault unless the invariant holds with every clock at its first value.
  void check_initial();
  /// Becomes `packed`: the initial state, or the target of a step.
  void enter(std::span<const Word> packed);

  [[nodiscard]] const Product& product() const { return product_; }
  [[nodiscard]] std::span<const Word> packed() const { return packed_; }
  [[nodiscard]] std::uint32_t location_index(std::uint32_t process) const {
    return machine.memory[product_.program.processes[process].location_cell];
  }
  [[nodiscard]] const Location& location(std::uint32_t process) const {
    return product_.program.processes[process].locations[location_index(process)];
  }
  [[nodiscard]] std::uint32_t process_count() const { return product_.program.processes.size(); }

  /// The upper bounds of the invariant. Its other parts held on entry, and time does not change them.
  Atoms invariant();
  /// False in an urgent or committed location, and while an urgent channel can synchronise.
  bool may_delay();
  /// The clocks that do not advance here, ascending. Throws Fault for a rate other than 0 and 1.
  std::span<const ClockId> stopped_clocks();

  /// Evaluates the conjuncts in turn, and appends those on clocks to `atoms`. False if one is false whatever the
  /// clocks are. Throws Fault.
  [[gnu::always_inline]] bool collect(const Conjunction& conjunction, std::vector<Atom>& atoms) {
    const std::size_t first = atoms.size();
    for (const Conjunct& conjunct : conjunction) {
      if (conjunct.kind == Conjunct::Kind::atom) {
        atoms.push_back(conjunct.atom);
      } else if (conjunct.kind == Conjunct::Kind::test ? machine.run(conjunct.test) == 0
                                                       : !collect_computed(conjunct, atoms)) {
        return false;
      }
    }
    if (atoms.size() > first + few_atoms) [[unlikely]]
      keep_tightest(atoms, first);
    return true;
  }
  bool collect(const Comparison& comparison, std::vector<Atom>& atoms);

  /// The side of each clock difference.
  std::span<std::int32_t> sides() { return std::span(machine.memory).subspan(product_.program.bytecode.memory.size()); }

  /// Notes that behaviour was ruled out by a written constraint, without a filter being asked.
  void rely_on(std::uint32_t origin) const {
    if (relied_on != nullptr && origin != Atom::unwritten) (*relied_on)[origin] = true;
  }

  Machine machine;
  std::vector<bool>* relied_on = nullptr;  ///< Parallel to `Network::written_constraints`, if set.

 private:
  bool collect_computed(const Conjunct& conjunct, std::vector<Atom>& atoms);
  bool can_synchronise_urgently(const Edge& sender);

  const Product& product_;
  Memo memo_;
  std::vector<Word> packed_;
  std::vector<Atom> invariant_;
  bool invariant_known_ = false;
  std::vector<Atom> unused_atoms_;
  std::vector<bool> is_stopped_;
  std::vector<ClockId> stopped_;
};

}  // namespace lazyta::semantics
