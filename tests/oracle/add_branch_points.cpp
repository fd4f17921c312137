// Edges that fork at branch points, with weights that would matter if they were evaluated.
#include "oracle/additions.hpp"

namespace lazyta::oracle {
namespace {

std::optional<Term> random_weight(const Network& network, Dice& dice) {
  const Term amount = network.variables.empty() || network.variables[0].meta || dice.percent(30) ? Term{} : value_of(0);
  switch (dice.below(5)) {
    case 0: return std::nullopt;
    case 1: return Term{dice.between(1, 9)};
    case 2: return term(Operator::divide, {{10}, amount});
    default: return amount;
  }
}

/// The edge's last updates move to the first branch, which leads where the edge did.
void fork(Process& process, std::size_t position, const Network& network, Dice& dice) {
  const int point = static_cast<int>(process.locations.size()) + process.branch_points++;
  Edge& stem = process.edges[position];
  Edge first{.source = point, .target = std::exchange(stem.target, point), .weight = random_weight(network, dice)};
  if (!stem.selects) {
    const auto moved = stem.updates.begin() + dice.below(stem.updates.size() + 1);
    first.updates.assign(moved, stem.updates.end());
    stem.updates.erase(moved, stem.updates.end());
  }
  process.edges.push_back(first);
  for (int n = dice.one_of({0, 1, 1, 2}); n > 0; --n) {
    Edge other{.source = point, .target = dice.below(process.locations.size()), .weight = random_weight(network, dice)};
    if (dice.percent(50)) other.updates.push_back(assign_clock({dice.below(network.clocks)}));
    if (!network.variables.empty() && dice.percent(30)) other.updates.push_back(assign(value_of(0), {dice.below(2)}));
    process.edges.push_back(other);
  }
}

}  // namespace

void add_branch_points(Network& network, Dice& dice) {
  for (Process& process : network.processes) {
    // The loop also meets the new edges, so a branch may fork again.
    for (std::size_t position = 0; position < process.edges.size() && process.branch_points < 3; ++position) {
      if (dice.percent(25)) fork(process, position, network, dice);
    }
  }
}

}  // namespace lazyta::oracle
