#include "semantics/steps/step.hpp"

#include <algorithm>
#include <tuple>

namespace lazyta::semantics {

void keep_tightest(std::vector<Atom>& atoms, std::size_t first) {
  if (atoms.size() - first <= few_atoms) return;
  const std::span<Atom> added = std::span(atoms).subspan(first);
  std::ranges::stable_sort(added, {}, [](const Atom& atom) {
    return std::tuple(atom.clock, atom.upper(), atom.upper() ? atom.constant : -atom.constant, !atom.strict());
  });
  const auto implied =
      std::ranges::unique(added, {}, [](const Atom& atom) { return std::pair(atom.clock, atom.upper()); });
  atoms.resize(atoms.size() - implied.size());
}

}  // namespace lazyta::semantics
