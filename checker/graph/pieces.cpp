#include "checker/graph/pieces.hpp"

#include <algorithm>

#include "semantics/steps/differences.hpp"

namespace lazyta::checker {

using zones::Conjunction;
using zones::Constraint;
using zones::Dbm;

bool runs(ClockId clock, const SymbolicState& source) {
  return source.clocks.may_delay && !std::ranges::binary_search(source.clocks.stopped, clock);
}

Conjunction conjunction_of(Atoms atoms) {
  Conjunction conjunction;
  for (const Atom& atom : atoms) {
    const auto [left, right] = semantics::ClockPair::of(atom);
    conjunction.push_back({atom.upper() ? left : right, atom.upper() ? right : left, bound_of(atom)});
  }
  return conjunction;
}

bool delays_endlessly(const SymbolicState& source) {
  return source.clocks.may_delay &&
         std::ranges::none_of(source.invariant, [&](const Atom& atom) { return runs(atom.clock, source); });
}

/// A lower bound on a running clock v gives way to `w - v < u + l` for each upper bound on a running clock w. The
/// bounds on single clocks come first: where they hold, the differences and their negations are unions of regions.
Conjunction past_of(const Conjunction& goal, const SymbolicState& source) {
  Conjunction past;
  Conjunction differences;
  Conjunction deadlines = conjunction_of(source.invariant);
  std::ranges::copy_if(goal, std::back_inserter(deadlines),
                       [](const Constraint& constraint) { return constraint.right == 0; });
  for (const Constraint& constraint : goal) {
    if (constraint.left != 0 || !runs(constraint.right, source)) {
      (constraint.left == 0 || constraint.right == 0 ? past : differences).push_back(constraint);
      continue;
    }
    for (const Constraint& deadline : deadlines) {
      if (deadline.left == constraint.right || !runs(deadline.left, source)) continue;
      differences.push_back({deadline.left, constraint.right, zones::plus(deadline.bound, constraint.bound)});
    }
  }
  past.insert(past.end(), differences.begin(), differences.end());
  return past;
}

bool find_outside(const Dbm& zone, std::span<const Conjunction> holes, Conjunction& cut, const Budget& budget,
                  const PieceVisit& visit) {
  struct Remainder {
    Dbm zone;
    Conjunction cut;
    std::size_t next_hole;
  };
  for (std::vector<Remainder> stack{{zone, cut, 0}}; !stack.empty();) {
    budget.check();
    Remainder inside = std::move(stack.back());
    stack.pop_back();
    if (inside.next_hole == holes.size()) {
      if (!visit(inside.zone, inside.cut)) continue;
      cut = std::move(inside.cut);
      return true;
    }
    for (const Constraint& constraint : holes[inside.next_hole++]) {
      if (inside.zone.implies(constraint.negated())) {
        inside.cut.push_back(constraint.negated());
        stack.push_back(std::move(inside));
        break;
      }
      if (!inside.zone.implies(constraint)) {
        Remainder& outside = stack.emplace_back(inside);
        outside.zone.constrain(constraint.negated());
        outside.cut.push_back(constraint.negated());
        inside.zone.constrain(constraint);
      }
      inside.cut.push_back(constraint);
    }
  }
  return false;
}

}  // namespace lazyta::checker
