#include "semantics/code/state.hpp"

#include <cassert>
#include <cstring>

#include "semantics/steps/rules/drift.hpp"
#include "semantics/steps/rules/firing.hpp"
#include "semantics/steps/rules/formulas.hpp"
#include "semantics/steps/rules/synchronisation.hpp"

namespace lazyta::semantics {

State::State(const Product& product, StopFlag stop)
    : StateRules(product.program.network),
      machine(product.program.network, product.program.bytecode, product.program.native, stop),
      product_(product),
      program_(product.program),
      memo_(product),
      locations_(process_count()) {
  for (const std::int32_t side : product.differences.first_sides(network())) machine.extend(side);
  packed_ = product.codec.pack(machine.memory);
  for (std::uint32_t process = 0; process < process_count(); ++process) note_location(process, location_index(process));
}

inline void State::note_location(std::uint32_t process, std::uint32_t index) {
  const Location& location = program_.processes[process].locations[index];
  locations_[process] = &location;
  set_traits(process, location.traits);
}

void State::enter(std::span<const Word> packed) {
  assert(packed.size() == packed_.size());
  machine.undo();
  const auto has_moved = [&](std::uint32_t process, std::uint32_t index) { note_location(process, index); };
  Word* const present = packed_.data();
  for (std::size_t word = 0; word < packed.size(); ++word) {
    constexpr std::size_t stride = 8;
    while (word + stride < packed.size() && std::memcmp(&present[word], &packed[word], stride * sizeof(Word)) == 0)
      word += stride;
    if (present[word] == packed[word]) continue;
    product_.codec.unpack(word, packed[word], packed[word] ^ present[word], machine.memory.data(), has_moved);
    present[word] = packed[word];
  }
  forget_invariant();
  memo_.leave_state();
}

bool State::collect_computed(const Conjunct& conjunct, std::vector<Atom>& atoms) {
  if (conjunct.kind == Conjunct::Kind::costly) {
    return machine.changes().empty() ? memo_.holds(conjunct, packed_, machine) : machine.run(conjunct.test) != 0;
  }
  if (machine.run(conjunct.when) == 0) return true;
  if (conjunct.kind == Conjunct::Kind::implied) return machine.run(conjunct.test) != 0;
  return collect(program_.comparisons[conjunct.index], atoms);
}

bool State::collect(const Comparison& comparison, std::vector<Atom>& atoms) {
  const ClockId left = machine.run(comparison.left);
  const ClockId right = comparison.is_difference ? machine.run(comparison.right) : 0;
  const std::int32_t bound = machine.run(comparison.bound);
  check_size(bound, comparison.is_difference, comparison.place);
  product_.constants.check(comparison, bound);
  return add_comparison({left, comparison.relation, bound, comparison.origin}, right, comparison.place, atoms);
}

template class StateRules<State>;
template class BasicSuccessors<State>;
template class BasicTerms<State>;
template bool holds(Property property, State& state);

}  // namespace lazyta::semantics
