// Arithmetic that goes past 32 bits, in tests, clock bounds and updates. None of it is invalid.
#include <limits>

#include "oracle/additions.hpp"

namespace lazyta::oracle {
namespace {

class WrappingMaker {
 public:
  WrappingMaker(Network& network, Dice& dice)
      : network_(network),
        dice_(dice),
        word_(declare(network, {most, least, dice.one_of({0, 1, -1, most, least, quarter}), false, true})) {}

  void dress(Process& process) {
    for (std::size_t i = 1; i < process.locations.size(); ++i) use_as_bounds(process.locations[i].invariant);
    for (Edge& edge : process.edges) {
      use_as_bounds(edge.guard);
      if (dice_.percent(25)) edge.guard.tests.push_back(sign_test());
      if (dice_.percent(30)) change_word(edge);
      if (dice_.percent(25)) edge.updates.push_back(assign(value_of(0), dice_.percent(50) ? sign_test() : bit()));
    }
  }

 private:
  using enum Operator;
  static constexpr int most = std::numeric_limits<int>::max();
  static constexpr int least = std::numeric_limits<int>::min();
  static constexpr int quarter = 1 << 30;

  Term large() {
    return {dice_.one_of({most, most, most - 1, least, least, least + 1, quarter, -quarter, 65536, 46341})};
  }
  Term atom() { return dice_.percent(15) ? large() : dice_.percent(35) ? word_ : Term{dice_.between(0, 1), 0}; }

  Term wide(int depth) {
    if (depth == 0) return atom();
    const Term part = wide(dice_.below(depth));
    switch (dice_.below(11)) {
      case 0: return term(subtract, {large(), part});
      case 1: return term(subtract, {part, large()});
      case 2: return term(multiply, {part, large()});
      case 3: return term(shift_left, {part, {dice_.between(29, 31)}});
      case 4: return term(shift_left, {{dice_.one_of({1, 3, -1})}, term(bit_and, {term(add, {part, {30}}), {31}})});
      case 5: return term(negate, {term(add, {part, {least}})});
      case 6: return term(dice_.one_of({divide, divide, remainder}), {term(bit_xor, {part, {least}}), {-1}});
      case 7: return {.op = dice_.one_of({add, subtract, multiply}), .operands = {part, wide(depth - 1)}};
      default: return term(add, {part, large()});
    }
  }

  Term sign_test() {
    const Relation relation = dice_.one_of({Relation::less, Relation::greater, Relation::greater_equal});
    return test(wide(2), relation, {0});
  }

  Term bit() { return term(bit_and, {term(shift_right, {wide(2), {dice_.one_of({0, 30, 31})}}), {1}}); }

  /// From -2 to 4.
  Term narrow() {
    switch (dice_.below(8)) {
      case 0: return term(remainder, {wide(2), {3}});
      case 1: return term(add, {term(shift_right, {wide(2), {30}}), {2}});
      case 2: return term(subtract, {{1}, term(shift_right, {wide(1), {30}})});
      case 3: return term(subtract, {{2}, term(divide, {wide(2), {quarter}})});
      case 4: return term(choose, {sign_test(), {dice_.between(0, 3)}, {dice_.between(0, 3)}});
      case 5: return term(maximum, {term(minimum, {wide(2), {3}}), {1}});
      case 6: return term(bit_and, {term(add, {term(add, {value_of(0), {most}}), {most}}), {3}});
      default: return term(bit_and, {wide(2), {3}});
    }
  }

  void use_as_bounds(Condition& condition) {
    for (Comparison& comparison : condition.comparisons) {
      if (dice_.percent(45)) comparison.bound = narrow();
    }
  }

  /// The word takes only a few values.
  void change_word(Edge& edge) {
    const auto apply = [&](Operator op, int operand) {
      edge.updates.push_back(assign(word_, term(op, {word_, {operand}}), Statement::Spelling::compact));
    };
    switch (dice_.below(6)) {
      case 0: return apply(add, dice_.one_of({quarter, least}));
      case 1: return apply(multiply, dice_.one_of({-1, 65536}));
      case 2: return apply(shift_left, dice_.one_of({16, 31}));
      case 3: edge.guard.tests.push_back(test(word_, Relation::greater, {most - 2})); return apply(add, 1);
      case 4: edge.guard.tests.push_back(test(word_, Relation::less, {least + 2})); return apply(subtract, 1);
      default:
        edge.updates.push_back(
            assign(word_, {.op = dice_.one_of({add, subtract}), .operands = {large(), value_of(0)}}));
    }
  }

  Network& network_;
  Dice& dice_;
  Term word_;
};

}  // namespace

void add_wrapping(Network& network, Dice& dice) {
  WrappingMaker maker(network, dice);
  for (Process& process : network.processes) maker.dress(process);
}

}  // namespace lazyta::oracle
