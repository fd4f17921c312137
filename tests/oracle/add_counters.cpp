// Counters whose types are wider than their values, and which bound clocks. Only guards and conditions keep them small,
// and often what a condition said is no longer true where it would be used.
#include "oracle/additions.hpp"

namespace lazyta::oracle {
namespace {

class CounterMaker {
 public:
  CounterMaker(Network& network, Dice& dice) : network_(network), dice_(dice) {
    const int min = dice.one_of({0, -9});
    const int max = dice.one_of({7, 12, 40});
    first_ = declare(network, {max, min, dice.one_of({0, 0, 1})});
    second_ = declare(network, {max, min, dice.one_of({0, 1, 2})});
    if (dice.percent(25)) network.array_size = 2;
  }

  void dress(Process& process) {
    for (Location& location : process.locations) {
      use_as_bounds(location.invariant, 1);
      if (dice_.percent(8)) location.invariant.tests.push_back(test(first_, Relation::less_equal, {3}));
    }
    for (Edge& edge : process.edges) {
      use_as_bounds(edge.guard, -1);
      // Both partners read their guards before either counts.
      if (dice_.percent(edge.channel == none ? 45 : 85)) count(edge);
    }
  }

 private:
  using Spelling = Statement::Spelling;
  using Statements = std::vector<Statement>;

  Term counter() {
    if (network_.array_size > 0 && dice_.percent(40)) {
      return term(Operator::element, {term(Operator::bit_and, {dice_.percent(50) ? first_ : second_, {1}})});
    }
    return dice_.percent(75) ? first_ : second_;
  }

  [[nodiscard]] Term other_than(const Term& n) const { return n == second_ ? first_ : second_; }
  static Term plus(const Term& n, int constant) { return constant == 0 ? n : term(Operator::add, {n, {constant}}); }

  void use_as_bounds(Condition& condition, int least) {
    for (Comparison& comparison : condition.comparisons) {
      const Term n = counter();
      if (dice_.percent(55)) comparison.bound = plus(n, dice_.between(least, 1));
      if (!comparison.when && dice_.percent(8)) comparison.when = below(n);
    }
  }

  /// A test that holds only for small values of `n`.
  Term below(const Term& n) {
    const int limit = dice_.between(1, 3);
    Term plain = test(n, Relation::less, {limit});
    switch (dice_.below(16)) {
      case 0: return test({limit}, Relation::greater, n);
      case 1: return test(n, Relation::less_equal, {limit - 1});
      case 2: return term(Operator::logical_not, {test(n, Relation::greater_equal, {limit})});
      case 3: return test(plus(n, 1), Relation::less_equal, {limit});
      case 4: return test(n, Relation::equal, {limit - 1});
      case 5: return term(Operator::logical_not, {n});
      case 6: return term(Operator::call, {plain});
      case 7: return term(Operator::logical_or, {test(n, Relation::equal, {limit}), plain});
      case 8: return term(Operator::logical_and, {test(n, Relation::not_equal, {limit}), test(n, Relation::less, {4})});
      case 9: return term(Operator::choose, {other_than(n), plain, test(n, Relation::less, {1})});
      case 10: return test(n, Relation::less, term(Operator::minimum, {plus(other_than(n), 1), {3}}));
      case 11: return test(term(Operator::subtract, {{limit}, n}), Relation::greater, {0});
      default: return plain;
    }
  }

  Statement step(const Term& n, Operator op = Operator::add) {
    const Term next = term(op, {n, {dice_.one_of({1, 1, 1, 2})}});
    return assign(n, next,
                  dice_.one_of({Spelling::plain, Spelling::compact, Spelling::compact, Spelling::by_reference}));
  }

  /// What may follow a test that `n` is small.
  Statements rise(const Term& n) {
    const Term other = other_than(n);
    switch (dice_.below(12)) {
      case 0: return {step(n), step(n)};
      case 1: return {step(n), assign(other, n)};
      case 2: return {assign(n, {dice_.between(2, 3)}), step(n)};
      case 3: return {assign(other, plus(n, 1))};
      case 4:
        return {{.kind = Statement::Kind::repeat,
                 .value = {2},
                 .body = {step(n)},
                 .spelling = dice_.one_of({Spelling::plain, Spelling::compact})}};
      case 5: return {step(n), when(test(n, Relation::greater, {1}), {assign(other, plus(n, 1))})};
      default: return {step(n)};
    }
  }

  Statement conditional(const Term& n) {
    Statement made = {.kind = Statement::Kind::when, .value = below(n), .body = rise(n)};
    if (dice_.percent(50)) made.otherwise = {dice_.percent(60) ? assign(n, {0}) : assign(other_than(n), n)};
    if (dice_.percent(25)) {
      made.value = term(Operator::logical_not, {made.value});
      std::swap(made.body, made.otherwise);
    }
    made.spelling = dice_.one_of({Spelling::plain, Spelling::compact, Spelling::early_return, Spelling::in_condition});
    return made;
  }

  Statement loop(const Term& n) {
    Statement made{.kind = Statement::Kind::loop, .value = below(n), .body = {step(n)}};
    if (dice_.percent(40)) made.body.push_back(assign(other_than(n), n));
    return made;
  }

  void count(Edge& edge) {
    const Term n = counter();
    const auto behind = [&](const Term& guard, const Statements& updates) {
      (dice_.percent(80) ? edge.guard.tests : edge.guard.late_tests).push_back(guard);
      edge.updates.insert(dice_.percent(50) ? edge.updates.begin() : edge.updates.end(), updates.begin(),
                          updates.end());
    };
    switch (dice_.below(12)) {
      case 0: edge.updates.push_back(assign(n, {dice_.between(0, 3)})); break;
      case 1: behind(test(n, Relation::greater, {1}), {step(n, Operator::subtract)}); break;
      case 2: edge.updates.push_back(loop(dice_.percent(75) ? first_ : second_)); break;
      case 3:
      case 4:
      case 5: edge.updates.push_back(conditional(n)); break;
      default: {
        const Term guard = below(n);
        behind(guard, rise(n));
      }
    }
    if (dice_.percent(6)) edge.updates.push_back(assign_clock({dice_.below(network_.clocks)}, n));
  }

  Network& network_;
  Dice& dice_;
  Term first_;
  Term second_;
};

}  // namespace

void add_counters(Network& network, Dice& dice) {
  CounterMaker maker(network, dice);
  for (Process& process : network.processes) maker.dress(process);
}

}  // namespace lazyta::oracle
