// Sets of valuations that are not convex, as unions of pieces that each have a short list of constraints.
#pragma once

#include <functional>
#include <span>

#include "checker/graph/symbolic_state.hpp"
#include "checker/platform/budget.hpp"
#include "zones/dbm.hpp"

namespace lazyta::checker {

/// Gets a non-empty part of a zone, and the constraints that cut it out. Returns true to end the enumeration.
using PieceVisit = std::function<bool(const zones::Dbm&, const zones::Conjunction&)>;

/// Whether the clock advances in the source's state.
[[nodiscard]] bool runs(ClockId clock, const SymbolicState& source);
/// The valuations of the source's state from which a permitted delay leads into `goal`.
[[nodiscard]] zones::Conjunction past_of(const zones::Conjunction& goal, const SymbolicState& source);
/// An atom may be on a `ClockPair`.
[[nodiscard]] zones::Conjunction conjunction_of(Atoms atoms);
/// Whether time can pass for ever in the source's state.
[[nodiscard]] bool delays_endlessly(const SymbolicState& source);

/// Visits disjoint convex pieces that make up `zone` less all of `holes`; `cut` has the constraints so far, and
/// gets those of the piece that ends the enumeration.
bool find_outside(const zones::Dbm& zone, std::span<const zones::Conjunction> holes, zones::Conjunction& cut,
                  const Budget& budget, const PieceVisit& visit);

}  // namespace lazyta::checker
