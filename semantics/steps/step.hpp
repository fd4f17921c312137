// The seam between UPPAAL's language and the engines. A step is the paper's transition: a conjunction of bounds on
// single clocks, some clock assignments, and a discrete state. Everything else is resolved before it gets here.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "frontend/network/evaluator.hpp"
#include "semantics/steps/stop_flag.hpp"

namespace lazyta::semantics {

using ClockId = std::uint32_t;  ///< From 1.
using Word = std::uint32_t;     ///< A discrete state is a fixed number of these.
using Fault = frontend::EvaluationFault;

/// The largest constant that a clock is compared with or assigned.
inline constexpr std::int32_t max_clock_constant = (1 << 30) - 2;
/// The fault for a constant above that.
[[nodiscard]] Fault oversized_constant(frontend::Place place, std::int32_t constant);

/// `clock relation constant`. It is never trivial: some non-negative value satisfies it, and some does not.
struct Atom {
  /// In this order, so that negation is the mirror image.
  enum class Relation : std::uint32_t { less, less_equal, greater, greater_equal };
  static constexpr std::uint32_t unwritten = ~std::uint32_t{0};

  ClockId clock = 0;
  Relation relation = Relation::less;
  std::int32_t constant = 0;
  std::uint32_t origin = unwritten;  ///< Its index in `Network::written_constraints`.

  [[nodiscard]] bool upper() const { return relation <= Relation::less_equal; }
  [[nodiscard]] bool strict() const { return relation == Relation::less || relation == Relation::greater; }
  [[nodiscard]] Atom negated() const {
    return {clock, static_cast<Relation>(3 - static_cast<std::uint32_t>(relation)), constant, origin};
  }
  [[nodiscard]] bool holds_at(std::int32_t value) const {
    return value == constant ? !strict() : (value < constant) == upper();
  }
  /// Whether it breaks the rule above. It then holds everywhere if it is a lower bound, and nowhere otherwise.
  [[nodiscard]] bool trivial() const { return constant < 0 || (constant == 0 && strict() == upper()); }
};
using Atoms = std::span<const Atom>;

/// Engines look at pairs of atoms. So where those from `first` on are many, only the tightest on each side of each
/// clock are kept.
void keep_tightest(std::vector<Atom>& atoms, std::size_t first);

[[nodiscard]] Atom::Relation relation_of(const frontend::ClockComparison& comparison);

struct Assignment {
  ClockId clock = 0;
  std::int32_t value = 0;
};

/// `Network::processes[process].edges[edge]`.
struct EdgeRef {
  std::uint32_t process = 0;
  std::uint32_t edge = 0;

  bool operator==(const EdgeRef&) const = default;
};

/// Under symmetry, each id has a *slot*, and a step may move the ids to other slots. This is what comes to one of them.
struct SlotSource {
  std::uint16_t slot : 15 = 0;
  std::uint16_t is_tied : 1 = 0;  ///< The target stays the same if this slot swaps with the one before it in its block.
};

/// It can be taken where `guard` and the source's invariant hold.
struct Step {
  Atoms guard;                              ///< Includes what the target's invariant asks of the clocks not assigned.
  std::span<const Assignment> assignments;  ///< At most one for each clock.
  std::span<const Word> target;
  std::span<const EdgeRef> edges;  ///< The sender first.
  const Fault* fault = nullptr;    ///< If set, taking the step is this invalid evaluation, and there is no target.
  /// If set, the target is permuted, and this has an entry for each slot. The guard and the assignments are not.
  const SlotSource* renaming = nullptr;
};

/// Tells an enumeration which clock values matter, so that it need not list the exponentially many combinations that
/// cannot occur.
class Filter {
 public:
  virtual ~Filter() = default;
  /// Whether the atoms and the current invariant can hold together. There is at least one atom.
  [[nodiscard]] virtual bool admits(Atoms conjunction) const = 0;
  /// The same answer, for an enumeration that acts on it: after a refusal, it lists nothing that implies the
  /// conjunction. A refusal is thus a disabled step like any other, and a filter that abstracts the clock values
  /// overrides this to keep it disabled.
  virtual bool decide(Atoms conjunction) { return admits(conjunction); }
  /// Whether `decide` would refuse it. Unlike those two, this may be asked about atoms that no step has.
  [[nodiscard]] virtual bool can_refuse(Atoms conjunction) const { return !admits(conjunction); }
};

}  // namespace lazyta::semantics
