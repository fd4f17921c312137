#include "certifier/node_view.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "certifier/reader.hpp"
#include "certifier/wording.hpp"

namespace lazyta::certifier {

using semantics::Atom;
using semantics::Atoms;

bool NodeView::enter(const Node& node) {
  node_ = &node;
  steps_.reset();
  looks_ahead_ = false;
  may_delay_ = state.may_delay();
  invariant_ = state.invariant();
  inside_ = node.zone;
  if (!node.keep_simulators(invariant_, inside_)) return false;
  future_ = inside_;
  if (may_delay_) future_.delay();
  return node.keep_simulators(invariant_, future_);
}

void NodeView::enter_in_graph(const Node& node) {
  if (!state.stopped_clocks().empty()) throw Refusal("the model has stopwatches, which no graph covers");
  if (!enter(node)) throw Refusal("its zone lies outside the invariant");
}

bool NodeView::delays_endlessly() const { return may_delay_ && std::ranges::none_of(invariant_, &Atom::upper); }

bool NodeView::admits(Atoms atoms) const {
  if (asked != nullptr) asked->insert(asked->end(), atoms.begin(), atoms.end());
  return part_of(looks_ahead_ ? future_ : inside_, atoms).has_value();
}

std::optional<Zone> NodeView::part_of(const Zone& zone, Atoms atoms) const {
  const auto contradicted = [&](const Atom& lower) {
    const auto contradicts = [&](const Atom& upper) {
      return upper.clock == lower.clock && upper.upper() &&
             sum(constraint_of(lower, 1).bound, constraint_of(upper, 1).bound) < at_most(0);
    };
    return !lower.upper() && (std::ranges::any_of(atoms, contradicts) || std::ranges::any_of(invariant_, contradicts));
  };
  if (std::ranges::any_of(atoms, contradicted)) return std::nullopt;
  Zone part = zone;
  return node_->keep_simulators(atoms, part) ? std::optional(std::move(part)) : std::nullopt;
}

std::span<const semantics::Step> NodeView::steps() {
  if (!steps_) {
    looks_ahead_ = true;
    steps_ = successors_.list(*this);
    looks_ahead_ = false;
  }
  return *steps_;
}

bool NodeView::may_meet(const semantics::Term& term, Atoms more) {
  using Deadlock = semantics::Term::Deadlock;
  std::vector<Atom> atoms(term.atoms.begin(), term.atoms.end());
  atoms.insert(atoms.end(), more.begin(), more.end());
  if (!more.empty() && !admits(atoms)) return false;
  if (term.deadlock != Deadlock::either) {
    for (const semantics::Step& step : steps()) {
      if (step.fault != nullptr)
        throw Refusal(fmt::format("step {}: {}", describe(state.network(), step), step.fault->what()));
    }
    if (!(term.deadlock == Deadlock::required ? may_be_stuck(atoms) : may_move(situation(), atoms))) return false;
  }
  if (term.fault != nullptr) throw Refusal(term.fault->what());
  return true;
}

bool NodeView::may_be_stuck(Atoms atoms) {
  if (derived_ == nullptr) return may_deadlock(situation(), atoms);
  std::vector<std::vector<Atom>> guards(steps().size());
  std::vector<semantics::Step> lenient(guards.size());
  for (std::size_t index = 0; index < guards.size(); ++index) {
    std::ranges::copy_if(steps()[index].guard, std::back_inserter(guards[index]),
                         [&](const Atom& atom) { return !derived_->imply(atom, state); });
    lenient[index].guard = guards[index];
  }
  return may_deadlock({*node_, invariant_, may_delay_, lenient}, atoms);
}

bool NodeView::may_satisfy(semantics::PlainProperty property, Atoms more) {
  return find_term(property, [&](const semantics::Term& term) { return may_meet(term, more); });
}

}  // namespace lazyta::certifier
