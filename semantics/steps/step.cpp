#include "semantics/steps/step.hpp"

#include <algorithm>
#include <cassert>
#include <string>
#include <tuple>

#include "internal/tuning.hpp"

namespace lazyta::semantics {

Fault oversized_constant(frontend::Place place, std::int32_t constant) {
  return {Fault::Kind::limit, place,
          "The clock constant " + std::to_string(constant) + " is above the limit of " +
              std::to_string(max_clock_constant)};
}

Atom::Relation relation_of(const frontend::ClockComparison& comparison) {
  switch (comparison.relation) {
    case frontend::Op::less: return Atom::Relation::less;
    case frontend::Op::less_equal: return Atom::Relation::less_equal;
    case frontend::Op::greater: return Atom::Relation::greater;
    default: assert(comparison.relation == frontend::Op::greater_equal); return Atom::Relation::greater_equal;
  }
}

void keep_tightest(std::vector<Atom>& atoms, std::size_t first) {
  assert(first <= atoms.size());
  if (atoms.size() - first <= tuning::few_atoms) return;
  const std::span<Atom> added = std::span(atoms).subspan(first);
  std::ranges::stable_sort(added, {}, [](const Atom& atom) {
    return std::tuple(atom.clock, atom.upper(), atom.upper() ? atom.constant : -atom.constant, !atom.strict());
  });
  const auto same_side = [](const Atom& a, const Atom& b) { return a.clock == b.clock && a.upper() == b.upper(); };
  atoms.resize(first + (std::unique(added.begin(), added.end(), same_side) - added.begin()));
}

}  // namespace lazyta::semantics
