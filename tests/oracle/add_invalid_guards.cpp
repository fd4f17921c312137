// Guards, channels and invariants that have no value while the first variable has a certain one.
#include "oracle/additions.hpp"

namespace lazyta::oracle {
namespace {

class InvalidGuardMaker {
 public:
  InvalidGuardMaker(Network& network, Dice& dice) : network_(network), dice_(dice) {}

  void dress(Process& process) {
    for (std::size_t i = 1; i < process.locations.size(); ++i) {
      if (dice_.percent(6)) process.locations[i].invariant.tests.push_back(risky_test());
    }
    for (Edge& edge : process.edges) {
      if (dice_.percent(25)) endanger(edge);
      if (dice_.percent(15)) edge.updates.push_back(assign(value_of(0), {dice_.between(0, top())}));
    }
  }

 private:
  [[nodiscard]] int top() const { return network_.variables[0].max; }

  /// From 1 to 4, and invalid where the variable is at its top.
  Term risky() {
    const Term room = term(Operator::subtract, {{top()}, value_of(0)});
    switch (dice_.below(3)) {
      case 0: return term(Operator::divide, {{2}, room});
      case 1: return term(Operator::add, {term(Operator::remainder, {{3}, room}), {1}});
      default: return term(Operator::shift_left, {{1}, term(Operator::subtract, {room, {1}})});
    }
  }

  /// Some are shielded by what comes before them, and some only seem to be.
  Term risky_test() {
    const Relation relation = dice_.percent(65) ? Relation::greater_equal : Relation::equal;
    Term made = test(risky(), relation, {1});
    const Term safe = test(value_of(0), Relation::less, {top()});
    switch (dice_.below(7)) {
      case 0: return term(Operator::logical_and, {safe, made});
      case 1: return term(Operator::logical_or, {term(Operator::logical_not, {safe}), made});
      case 2: return term(Operator::logical_and, {made, safe});
      case 3: return term(Operator::call, {made});
      default: return made;
    }
  }

  /// The position that is just past the end where the variable is at its top.
  [[nodiscard]] Term past(std::size_t size) const { return {static_cast<int>(size) - top(), 0}; }

  void endanger(Edge& edge) {
    std::vector<Comparison>& comparisons = edge.guard.comparisons;
    const std::size_t elements = edge.channel == none ? 0 : network_.channels[edge.channel].priorities.size();
    if (elements > 1 && dice_.percent(50)) {
      edge.channel_index = past(elements);
    } else if (comparisons.empty() || dice_.percent(20)) {
      edge.guard.tests.push_back(risky_test());
    } else if (dice_.percent(50)) {
      edge.guard.late_tests.push_back(risky_test());
    } else if (network_.clock_array && dice_.percent(50)) {
      comparisons.back().clock = past(network_.clocks);
    } else {
      comparisons.back().bound = risky();
    }
  }

  Network& network_;
  Dice& dice_;
};

}  // namespace

void add_invalid_guards(Network& network, Dice& dice) {
  InvalidGuardMaker maker(network, dice);
  for (Process& process : network.processes) maker.dress(process);
}

}  // namespace lazyta::oracle
