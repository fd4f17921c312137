#include "certifier/cells.hpp"

#include <algorithm>

#include "certifier/reader.hpp"

namespace lazyta::certifier {
namespace {

/// Adds the boundary at which a delay leaves a cell, or that at which it enters.
Constraints with_boundary(Constraints sides, bool upper) {
  for (Constraint& side : sides) {
    if ((upper ? side.right : side.left) == 0) side.bound |= 1;
  }
  return sides;
}

bool has_valuation_outside(const Zone& zone, std::span<const Constraints> holes) {
  for (std::vector<std::pair<Zone, std::size_t>> open{{zone, 0}}; !open.empty();) {
    auto [rest, hole] = std::move(open.back());
    open.pop_back();
    if (hole == holes.size()) return true;
    if (Zone common = rest; !common.constrain(holes[hole])) {
      open.emplace_back(std::move(rest), hole + 1);
      continue;
    }
    for (const Constraint& side : holes[hole]) {
      if (Zone outside = rest; outside.constrain(side.negated())) open.emplace_back(std::move(outside), hole + 1);
      if (!rest.constrain(side)) break;
    }
  }
  return false;
}

}  // namespace

void Cells::require_both_bounds(const Node& node) {
  asked_.insert(asked_.end(), view_.invariant().begin(), view_.invariant().end());
  for (const semantics::Atom& atom : std::exchange(asked_, {})) {
    const std::size_t row = node.row_of(atom.clock);
    if (row == 0 || atom.constant > std::min(node.bounds[row].lower, node.bounds[row].upper))
      throw Refusal("its bounds on " + view_.state.network().clocks[atom.clock - 1].name +
                    " are too low for a formula with clocks");
  }
}

std::vector<Constraints> Cells::ways_out() {
  const Situation situation = view_.situation();
  require_both_bounds(situation.node);
  std::vector<Constraints> ways;
  for (const semantics::Step& step : situation.steps)
    ways.push_back(
        where_possible(step.guard, situation, [&](semantics::ClockId clock) { return situation.node.row_of(clock); }));
  return ways;
}

std::vector<Cells::Cell> Cells::cut(const Node& whole, semantics::PlainProperty property) {
  view_.enter_in_graph(whole);
  std::vector<semantics::Atom> atoms;
  bool has_deadlock = false;
  view_.find_term(property, [&](const semantics::Term& term) {
    atoms.insert(atoms.end(), term.atoms.begin(), term.atoms.end());
    has_deadlock |= term.deadlock != semantics::Term::Deadlock::either;
    return false;
  });
  require_both_bounds(whole);
  Constraints lines;
  for (const semantics::Atom& atom : atoms) lines.push_back(constraint_of(atom, whole.row_of(atom.clock)));
  for (const Constraints& way : has_deadlock ? ways_out() : std::vector<Constraints>())
    lines.insert(lines.end(), way.begin(), way.end());

  std::vector<Cell> cells{{view_.inside()}};
  for (const Constraint& line : lines) {
    std::vector<Cell> finer;
    for (const Cell& cell : cells) {
      for (const Constraint& side : {line, line.negated()}) {
        if (cell.zone.excludes(side)) continue;
        Cell& part = finer.emplace_back(cell);
        if (!part.zone.implies(side) && part.zone.constrain(side)) part.sides.push_back(side);
      }
    }
    cells = std::move(finer);
  }
  for (Cell& cell : cells) {
    const Node part{whole.bounds, cell.zone};
    cell.satisfies = probe_.enter(part) && probe_.may_satisfy(property);
  }
  require_both_bounds(whole);
  return cells;
}

std::vector<Cells::Cell> Cells::cut_future(const Node& node, semantics::PlainProperty property) {
  view_.enter_in_graph(node);
  future_ = {node.bounds, view_.future()};
  return cut(future_, property);
}

std::vector<Node> Cells::parts_within(const Node& node, semantics::PlainProperty property) {
  std::vector<Node> parts;
  for (Cell& cell : cut(node, property)) {
    if (cell.satisfies) parts.push_back({node.bounds, std::move(cell.zone)});
  }
  return parts;
}

std::vector<Zone> Cells::stays(const Node& node, semantics::PlainProperty property) {
  std::vector<Cell> cells = cut_future(node, property);
  std::erase_if(cells, [](const Cell& cell) { return !cell.satisfies; });
  const bool may_delay = view_.state.may_delay();
  std::vector<Zone> stays;
  std::vector<const Cell*> homes;
  const auto settle = [&](Zone zone, const Constraints& first, const Constraints& second, const Cell& cell) {
    if (!zone.constrain(first) || !zone.constrain(second)) return;
    if (may_delay) zone.delay();
    if (!zone.constrain(cell.zone.constraints())) return;
    const auto includes = [&](const Zone& known) {
      return std::ranges::all_of(known.constraints(), [&](const Constraint& c) { return zone.implies(c); });
    };
    if (std::ranges::any_of(stays, includes)) return;
    stays.push_back(std::move(zone));
    homes.push_back(&cell);
  };
  for (const Cell& cell : cells) settle(node.zone, cell.zone.constraints(), {}, cell);
  for (std::size_t index = 0; may_delay && index < stays.size(); ++index) {
    Zone later = stays[index];
    later.delay();
    const Cell& home = *homes[index];
    for (const Cell& cell : cells) {
      settle(later, with_boundary(home.sides, true), cell.sides, cell);
      settle(later, home.sides, with_boundary(cell.sides, false), cell);
    }
  }
  return stays;
}

bool Cells::ends_a_path(const Node& node, semantics::PlainProperty property) {
  std::vector<Constraints> ways_on;
  for (Cell& cell : cut_future(node, property)) {
    if (cell.satisfies) continue;
    if (view_.state.may_delay()) cell.zone.add_past();
    ways_on.push_back(cell.zone.constraints());
  }
  if (!view_.delays_endlessly()) std::ranges::move(ways_out(), std::back_inserter(ways_on));
  view_.enter_in_graph(node);
  return has_valuation_outside(view_.inside(), ways_on);
}

}  // namespace lazyta::certifier
