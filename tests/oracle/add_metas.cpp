// `meta` variables of each kind: tallies that steer nothing, a scratch value, and one that remembers.
#include "oracle/additions.hpp"

namespace lazyta::oracle {
namespace {

class MetaMaker {
 public:
  MetaMaker(Network& network, Dice& dice, bool invalid_updates)
      : network_(network),
        dice_(dice),
        invalid_updates_(invalid_updates),
        tally_(declare(network, {.max = dice.one_of({tally_room, 32767}), .meta = true, .hidden = true})),
        copy_(declare(network, {.max = tally_room, .meta = true, .hidden = true})),
        scratch_(declare(network, {.meta = true, .hidden = dice.percent(80)})),
        memory_(declare(network, {.initial = dice.below(2), .meta = true, .hidden = dice.percent(70)})) {}

  void dress(Process& process) {
    for (Edge& edge : process.edges) {
      if (dice_.percent(50)) edge.updates.push_back(count());
      if (dice_.percent(edge.channel == none ? 25 : 60)) pass_value(edge);
      if (dice_.percent(25)) edge.updates.push_back(assign(memory_, dice_.percent(50) ? flipped(memory_) : bit(edge)));
      if (dice_.percent(20)) recall(edge);
      if (invalid_updates_ && dice_.percent(20)) risk_fault(edge);
    }
  }

 private:
  /// An action changes the tallies at most once in each process, so it stays within this if they were 0 before it.
  static constexpr int tally_room = 5;

  static Term flipped(const Term& one) { return term(Operator::subtract, {{1}, one}); }

  Term bit(const Edge& edge) {
    if (edge.selects) return value_of(selected);
    return dice_.percent(50) ? Term{dice_.below(2)} : test(value_of(0), Relation::equal, {0});
  }

  Statement count() {
    if (invalid_updates_ && dice_.percent(15)) return assign(copy_, {tally_room - dice_.between(0, 1), 0});
    Statement more = assign(tally_, term(Operator::add, {tally_, {1}}),
                            dice_.one_of({Statement::Spelling::compact, Statement::Spelling::by_reference}));
    switch (dice_.below(7)) {
      case 0: return assign(copy_, {1, tally_.variable});
      case 1: return assign(tally_, dice_.percent(50) ? value_of(0) : memory_);
      case 2: return when(test(value_of(0), Relation::equal, {0}), {more});
      default: return more;
    }
  }

  /// Within one edge or from a sender to its receivers. A write that is conditional or missing leaves an older value.
  void pass_value(Edge& edge) {
    const bool receives = edge.channel != none && !edge.sends;
    if (dice_.percent(receives ? 50 : 95)) {
      const Statement write = assign(scratch_, bit(edge));
      edge.updates.push_back(dice_.percent(90) ? write : when(value_of(0), {write}));
    }
    if (edge.sends && dice_.percent(70)) return;
    edge.updates.push_back(dice_.percent(70) ? assign(value_of(0), scratch_)
                                             : when(scratch_, {assign_clock({dice_.below(network_.clocks)})}));
  }

  /// A fault that only metas lead to: by a value of the same step, or by one that an earlier step has left.
  void risk_fault(Edge& edge) {
    const auto inverse = [&](const Term& divisor) { return assign(copy_, term(Operator::divide, {{1}, divisor})); };
    switch (dice_.below(4)) {
      case 0: edge.updates.push_back(inverse(memory_)); break;
      case 1: edge.updates.push_back(when(memory_, {inverse(value_of(0))})); break;
      default:
        edge.updates.push_back(assign(scratch_, bit(edge)));
        edge.updates.push_back(dice_.percent(50) ? inverse(scratch_) : assign(copy_, {tally_room, scratch_.variable}));
    }
  }

  void recall(Edge& edge) {
    switch (dice_.below(5)) {
      case 0: edge.updates.push_back(assign(value_of(0), memory_)); break;
      case 1:
        edge.updates.push_back(assign(scratch_, memory_));
        edge.updates.push_back(assign(value_of(0), scratch_));
        break;
      case 2: edge.updates.push_back(assign_clock({dice_.below(network_.clocks)}, memory_)); break;
      case 3:
        for (Comparison& comparison : edge.guard.comparisons) comparison.bound = {1, memory_.variable};
        break;
      default:
        edge.guard.tests.push_back(test(memory_, Relation::equal, {dice_.below(2)}));
        if (invalid_updates_ && dice_.percent(30)) edge.updates.push_back(assign(memory_, {1, memory_.variable}));
    }
  }

  Network& network_;
  Dice& dice_;
  bool invalid_updates_;
  Term tally_;
  Term copy_;
  Term scratch_;
  Term memory_;
};

}  // namespace

void add_metas(Network& network, Dice& dice, bool invalid_updates) {
  MetaMaker maker(network, dice, invalid_updates);
  for (Process& process : network.processes) maker.dress(process);
}

}  // namespace lazyta::oracle
