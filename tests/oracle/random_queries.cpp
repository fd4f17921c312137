// Draws queries about a network, shaped so that both verdicts are common.
#include "oracle/dice.hpp"
#include "oracle/random_network.hpp"

namespace lazyta::oracle {
namespace {

Formula negated(Formula part) { return {Formula::Kind::negation, {std::move(part)}}; }
Formula all_of(std::vector<Formula> parts) { return {Formula::Kind::conjunction, std::move(parts)}; }
Formula any_of(std::vector<Formula> parts) { return {Formula::Kind::disjunction, std::move(parts)}; }
Formula deadlock() { return {Formula::Kind::deadlock}; }

class QueryMaker {
 public:
  QueryMaker(std::uint64_t seed, const Network& network)
      : dice_(seed * 31 + 7), network_(network), differences_(has_differences(network)) {}

  std::vector<Query> make(Topic topic) {
    using enum Query::Kind;
    switch (topic) {
      case Topic::reachability:
        return {{possibly, at(0, network_.processes[0].locations.size() - 1)},
                {invariantly, negated(all_of({location(), discrete()}))},
                {possibly, all_of({location(), comparison(), comparison()})},
                {invariantly, any_of({negated(location()), timed(2)})}};
      case Topic::deadlock:
        return {{invariantly, negated(deadlock())},
                {possibly, all_of({location(), deadlock()})},
                {possibly, all_of({location(), comparison(), dice_.percent(50) ? deadlock() : negated(deadlock())})},
                {invariantly, any_of({negated(location()), deadlock(), timed(1)})}};
      case Topic::liveness:
        return {{eventually, any_of({location(), discrete()})},
                {potentially_always, dice_.percent(40) ? any_of({at(0, 0), timed(2)}) : timed(2)},
                {eventually, dice_.percent(30) ? any_of({deadlock(), timed(1)}) : timed(1)},
                {leads_to, location(), dice_.percent(50) ? negated(location()) : discrete()},
                {leads_to, all_of({location(), timed(1)}), dice_.percent(15) ? deadlock() : timed(2)}};
      case Topic::extrema:
        return {extremum(sup, true), extremum(inf, true), extremum(bounds, true),
                extremum(dice_.one_of({sup, inf, bounds}), network_.variables.empty())};
      case Topic::offsets: return {with_offset(sup), with_offset(inf), with_offset(dice_.one_of({sup, inf}))};
    }
    return {};
  }

 private:
  static Formula at(int process, std::size_t number) {
    return {.kind = Formula::Kind::location, .process = process, .location = static_cast<int>(number)};
  }

  Formula location() {
    const int process = dice_.percent(40) ? 0 : dice_.below(network_.processes.size());
    return at(process, dice_.below(network_.processes[process].locations.size()));
  }

  int variable() {
    for (;;) {
      const int number = dice_.below(network_.variables.size());
      if (!network_.variables[number].hidden) return number;
    }
  }

  Formula discrete() {
    if (network_.variables.empty() || dice_.percent(50)) return location();
    const int number = variable();
    const Term constant{dice_.between(0, std::min(network_.variables[number].max, 4))};
    return {.kind = Formula::Kind::test, .test = test(value_of(number), relation(), constant)};
  }

  Relation relation() { return static_cast<Relation>(dice_.between(0, static_cast<int>(Relation::not_equal))); }

  Formula comparison() {
    Comparison made{{dice_.below(network_.clocks)}, relation(), {dice_.between(0, network_.clocks == 4 ? 2 : 4)}};
    if (differences_ && dice_.percent(40)) {
      made.minus = {(made.clock.constant + dice_.between(1, network_.clocks - 1)) % network_.clocks};
      made.bound = {dice_.between(-2, 2)};
    }
    if (!network_.variables.empty() && dice_.percent(10)) made.bound = {dice_.between(-1, 1), 0};
    if (network_.clock_array && !network_.variables.empty() && network_.variables[0].max < network_.clocks &&
        dice_.percent(20)) {
      made.clock = {0, 0};
    }
    return {.kind = Formula::Kind::comparison, .comparison = made};
  }

  Formula timed(int depth) {
    if (depth == 0 || dice_.percent(25)) return dice_.percent(65) ? comparison() : discrete();
    std::vector<Formula> parts{timed(depth - 1), timed(depth - 1)};
    const Formula made = dice_.percent(50) ? all_of(std::move(parts)) : any_of(std::move(parts));
    return dice_.percent(20) ? negated(made) : made;
  }

  Query extremum(Query::Kind kind, bool of_clock) {
    std::vector<Formula> parts;
    if (dice_.percent(85)) parts.push_back(location());
    if (dice_.percent(45)) parts.push_back(timed(1));
    if (dice_.percent(10)) parts.push_back(dice_.percent(50) ? deadlock() : negated(deadlock()));
    const int measured = of_clock ? dice_.below(network_.clocks) : variable();
    return {kind, all_of(std::move(parts)), {}, of_clock, measured};
  }

  Query with_offset(Query::Kind kind) {
    Query made = extremum(kind, true);
    made.offset = {dice_.between(-3, 3), network_.variables.empty() || dice_.percent(40) ? none : variable()};
    return made;
  }

  Dice dice_;
  const Network& network_;
  bool differences_;
};

}  // namespace

bool has_differences(const Network& network) {
  bool found = false;
  const auto scan = [&](const Condition& condition) {
    for (const Comparison& comparison : condition.comparisons) found = found || comparison.minus.has_value();
  };
  for (const Process& process : network.processes) {
    for (const Location& location : process.locations) scan(location.invariant);
    for (const Edge& edge : process.edges) scan(edge.guard);
  }
  return found;
}

std::vector<Query> random_queries(std::uint64_t seed, const Network& network, Topic topic) {
  return QueryMaker(seed, network).make(topic);
}

std::vector<std::string> random_formulas(std::uint64_t seed, Family family, Topic topic) {
  const Network network = random_network(seed, family);
  std::vector<std::string> formulas;
  for (const Query& query : random_queries(seed, network, topic)) formulas.push_back(to_text(network, query));
  return formulas;
}

}  // namespace lazyta::oracle
