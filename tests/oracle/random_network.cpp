// Draws networks. Constants are tiny and labels sparse: most edges can then be taken, but not from every zone.
#include "oracle/random_network.hpp"

#include <algorithm>
#include <utility>

#include "oracle/additions.hpp"
#include "oracle/replicas.hpp"

namespace lazyta::oracle {
namespace {

/// A new family leaves the networks of the others as they are.
constexpr std::uint64_t most_families = 64;

/// Puts the same statements on each copy of a clock.
std::vector<Statement> on_all_copies(const std::vector<Statement>& statements, int clocks, int copies) {
  std::vector<Statement> all;
  for (Statement statement : statements) {
    statement.body = on_all_copies(statement.body, clocks, copies);
    statement.otherwise = on_all_copies(statement.otherwise, clocks, copies);
    for (int copy = 0; copy < (statement.kind == Statement::Kind::assign_clock ? copies : 1); ++copy) {
      all.emplace_back(statement).target.constant += copy * clocks;
    }
  }
  return all;
}

class NetworkMaker {
 public:
  NetworkMaker(std::uint64_t seed, const Features& features) : dice_(seed), with_(features) {}

  Network make() {
    network_.clocks = with_.funnel ? dice_.between(3, 4) : dice_.one_of({2, 2, 3, 3, 3, 4});
    // Computed bounds are to be the largest ones, and they make many regions.
    const bool computes = with_.data == Features::Data::counters || with_.data == Features::Data::wrapping;
    if (computes) network_.clocks = std::max(2, network_.clocks - 1);
    network_.clock_array = with_.clock_arrays;
    largest_ = network_.clocks == 4 || computes ? 2 : dice_.between(2, 4);
    for (int n = with_.variables ? dice_.between(1, 2) : 0; n > 0; --n) {
      network_.variables.push_back({dice_.between(1, 2)});
    }
    const bool synchronises = with_.handshakes || with_.broadcast;
    for (int n = synchronises ? dice_.between(1, 2) : 0; n > 0; --n) network_.channels.push_back(channel());
    const bool needs_company = synchronises || with_.process_priorities;
    processes_ = needs_company ? dice_.between(2, 3) : with_.funnel ? 1 : dice_.between(1, 3);
    int priority = 0;
    for (current_ = 0; current_ < processes_; ++current_) {
      network_.processes.push_back(with_.funnel && current_ == 0 ? funnel() : tangle());
      if (with_.process_priorities && dice_.percent(60)) ++priority;
      network_.processes.back().priority = priority;
    }
    add_features();
    return network_;
  }

 private:
  void add_features() {
    if (with_.data == Features::Data::counters) add_counters(network_, dice_);
    if (with_.data == Features::Data::wrapping) add_wrapping(network_, dice_);
    if (with_.data == Features::Data::metas) add_metas(network_, dice_, with_.invalid_updates);
    if (with_.invalid_guards) add_invalid_guards(network_, dice_);
    if (with_.stopwatches) add_stopwatches(network_, dice_);
    if (with_.clock_starts) add_clock_starts(network_, dice_);
    if (with_.branch_points) add_branch_points(network_, dice_);
  }

  Channel channel() {
    Channel made;
    made.broadcast = with_.broadcast && (!with_.handshakes || dice_.percent(70));
    made.urgent = with_.urgent_channels && dice_.percent(60);
    made.priorities.resize(with_.channel_arrays && dice_.percent(60) ? 2 : 1);
    for (int& priority : made.priorities) priority = with_.channel_priorities ? dice_.between(-1, 2) : 0;
    return made;
  }

  /// A variable, the edge's select variable, or `none` if there is neither.
  int variable() {
    if (selecting_ && (network_.variables.empty() || dice_.percent(60))) return selected;
    return network_.variables.empty() ? none : dice_.below(network_.variables.size());
  }

  [[nodiscard]] int size_of(int number) const { return number == selected ? 2 : network_.variables[number].max + 1; }

  /// A term that is always below `size`, and not a constant if that can be.
  Term index(int size) {
    const int number = variable();
    if (number == none || size_of(number) > size) return {dice_.below(size)};
    return {dice_.between(0, size - size_of(number)), number};
  }

  std::optional<Term> any_test() {
    const int number = variable();
    if (number == none) return std::nullopt;
    const Relation relation = dice_.one_of({Relation::equal, Relation::not_equal, Relation::less_equal});
    return test(value_of(number), relation, {dice_.below(size_of(number))});
  }

  Term clock() {
    if (with_.clock_arrays && dice_.percent(30)) return index(network_.clocks);
    if (with_.shared_clocks || with_.funnel || processes_ > network_.clocks) return {dice_.below(network_.clocks)};
    return {current_ + processes_ * dice_.below((network_.clocks - current_ + processes_ - 1) / processes_)};
  }

  Relation upper() { return with_.closed || dice_.percent(70) ? Relation::less_equal : Relation::less; }
  Relation lower() { return with_.closed || dice_.percent(60) ? Relation::greater_equal : Relation::greater; }
  Relation any_relation() { return dice_.percent(15) ? Relation::equal : dice_.percent(50) ? upper() : lower(); }

  /// Adds a comparison with a bound of at least `least`, unless the condition compares that clock likewise already.
  void compare(Condition& condition, Relation relation, int least) {
    if (relation == Relation::less) least = std::max(least, 1);
    Comparison made{clock(), relation, {dice_.between(least, largest_)}};
    if (with_.differences && dice_.percent(40)) {
      made.minus = clock();
      made.bound.constant = dice_.between(least > 0 ? least : -2, 2);
      if (*made.minus == made.clock) made.minus.reset();
    }
    if (with_.variable_bounds && dice_.percent(35)) made.bound = {dice_.between(least > 0 ? 1 : -1, 1), variable()};
    if (std::none_of(condition.comparisons.begin(), condition.comparisons.end(), [&](const Comparison& other) {
          return other.clock == made.clock && other.relation == made.relation;
        })) {
      condition.comparisons.push_back(made);
    }
  }

  /// The initial state always satisfies the invariant of an initial location.
  Location location(bool initial, int invariant_chance) {
    Location made;
    std::vector<Comparison>& comparisons = made.invariant.comparisons;
    if (with_.invariants && dice_.percent(invariant_chance)) {
      compare(made.invariant, upper(), initial || dice_.percent(85) ? 1 : 0);
      if (with_.variable_bounds && dice_.percent(25)) comparisons.back().when = any_test();
      if (dice_.percent(15)) compare(made.invariant, upper(), 1);
    }
    if (initial) return made;
    if (with_.lower_invariants && dice_.percent(12)) compare(made.invariant, lower(), 0);
    if (with_.invariants && with_.variables && dice_.percent(6))
      made.invariant.tests.push_back(any_test().value_or(Term{}));
    made.urgent = with_.instant_locations && dice_.percent(10);
    made.committed = with_.instant_locations && !made.urgent && dice_.percent(10);
    return made;
  }

  Statement reset(Term target) {
    Statement made = assign_clock(std::move(target));
    if (with_.clock_values && dice_.percent(20)) made.value = {dice_.between(1, 2)};
    if (with_.clock_values && with_.variable_bounds && dice_.percent(15)) made.value = {0, variable()};
    if (with_.invalid_updates && dice_.percent(3)) made.value = {-1, variable()};
    if (with_.invalid_updates && with_.clock_arrays && dice_.percent(5)) made.target = {1, variable()};
    const std::optional<Term> condition = with_.conditional_resets && dice_.percent(35) ? any_test() : std::nullopt;
    return condition ? when(*condition, {made}) : made;
  }

  Statement change() {
    const int target = dice_.below(network_.variables.size());
    if (dice_.percent(50)) return assign(value_of(target), index(size_of(target)));
    const Term next{1, variable()};
    const bool cycles = !with_.invalid_updates || dice_.percent(50);
    return assign(value_of(target), cycles ? term(Operator::remainder, {next, {size_of(target)}}) : next);
  }

  /// An edge with all but its clock guards and resets.
  Edge edge(int source, int target, int sync_chance) {
    Edge made{source, target};
    selecting_ = made.selects = with_.selects && dice_.percent(20);
    if (!network_.channels.empty() && dice_.percent(sync_chance)) {
      made.channel = dice_.below(network_.channels.size());
      const Channel& used = network_.channels[made.channel];
      made.channel_index = index(static_cast<int>(used.priorities.size()));
      made.sends = dice_.percent(used.broadcast ? 40 : 50);
    }
    if (with_.variables && dice_.percent(20)) made.guard.tests.push_back(any_test().value_or(Term{}));
    if (with_.variables && dice_.percent(35)) made.updates.push_back(change());
    return made;
  }

  void add(Process& process, Edge made) {
    if (made.channel != none && network_.channels[made.channel].urgent) made.guard.comparisons.clear();
    if (dice_.percent(50)) std::reverse(made.updates.begin(), made.updates.end());
    process.edges.push_back(std::move(made));
    selecting_ = false;
  }

  /// A path through all locations, and more edges anywhere.
  Process tangle() {
    Process made;
    const int size = with_.funnel ? dice_.between(1, 2) : dice_.between(2, processes_ == 3 ? 3 : 5);
    const int invariant_chance = dice_.one_of({25, 40, 90});
    for (int i = 0; i < size; ++i) made.locations.push_back(location(i == 0, invariant_chance));
    for (int i = 0, count = size + dice_.between(0, 3); i < count; ++i) {
      const int source = i < size ? i : dice_.below(size);
      Edge next = edge(source, i + 1 < size ? i + 1 : dice_.below(size), with_.broadcast ? 55 : 35);
      for (int n = dice_.one_of({0, 0, 1, 1, 1, 2}); n > 0; --n) compare(next.guard, any_relation(), 0);
      for (int n = dice_.one_of({0, 0, 1, 1, 1, 2}); n > 0; --n) next.updates.push_back(reset(clock()));
      // Without a free way out, many networks never leave their initial state.
      if (i == 0 && dice_.percent(50)) {
        next.guard = {};
        next.channel = none;
      }
      add(made, next);
    }
    return made;
  }

  Process funnel() {
    Process made;
    const int mouth = dice_.between(1, 2);
    const int end = mouth + dice_.between(1, 3);
    const int exits = dice_.between(1, 3);
    for (int i = 0; i <= end + exits; ++i) made.locations.push_back(location(i == 0, 15));
    for (int i = 0; i < mouth; ++i) {
      for (int n = dice_.between(2, 3); n > 0; --n) {
        Edge way_in = edge(i, dice_.percent(80) ? i + 1 : dice_.between(i + 1, end), 10);
        if (dice_.percent(20)) compare(way_in.guard, any_relation(), 0);
        for (int x = 0; x < network_.clocks; ++x) {
          if (dice_.percent(45)) way_in.updates.push_back(reset({x}));
        }
        add(made, way_in);
      }
    }
    for (int i = mouth; i < end; ++i) {
      Edge corridor = edge(i, i + 1, 20);
      if (dice_.percent(55)) compare(corridor.guard, dice_.percent(60) ? upper() : lower(), 0);
      if (dice_.percent(25)) corridor.updates.push_back(reset(clock()));
      add(made, corridor);
    }
    for (int i = 1; i <= exits; ++i) {
      const int source = dice_.percent(70) ? end : dice_.between(mouth, end);
      Edge way_out = edge(source, dice_.percent(85) ? end + i : 0, 20);
      if (dice_.percent(85)) compare(way_out.guard, upper(), 0);
      if (dice_.percent(90)) compare(way_out.guard, lower(), 0);
      add(made, way_out);
      // A loop keeps the exit from being a deadlock, so that those of the corridor decide.
      if (dice_.percent(70)) add(made, {end + i, end + i});
    }
    return made;
  }

  Dice dice_;
  Features with_;
  Network network_;
  int largest_ = 0;  ///< Of the constants.
  int processes_ = 0;
  int current_ = 0;         ///< The process being drawn.
  bool selecting_ = false;  ///< The edge being drawn has a select variable.
};

}  // namespace

std::string_view to_string(Family family) {
  constexpr std::array names{"plain",    "funnel",   "data",    "broadcast",  "urgent",       "priority",
                             "diagonal", "faulty",   "mixed",   "partial",    "branching",    "meta",
                             "wrapping", "counting", "started", "replicated", "simultaneous", "stopwatch"};
  return names.at(static_cast<std::size_t>(family));
}

Features random_features(std::uint64_t seed, Family family) {
  Dice dice(~seed * most_families + static_cast<std::uint64_t>(family));
  // The families from `mixed` on borrow the features of those before it.
  const int borrowed = family == Family::mixed ? 45 : family > Family::mixed ? 20 : 0;
  const auto in = [&](Family home, int chance) { return dice.percent(family == home ? chance : borrowed); };
  Features with;
  with.funnel = family == Family::funnel || dice.percent(30);
  with.invariants = dice.percent(80);
  with.lower_invariants = dice.percent(30);
  with.instant_locations = dice.percent(60);
  with.clock_values = dice.percent(40);
  with.shared_clocks = dice.percent(60);
  if (family == Family::funnel) return with;

  using Data = Features::Data;
  with.data = family == Family::counting   ? Data::counters
              : family == Family::wrapping ? Data::wrapping
              : family == Family::meta     ? Data::metas
              : family == Family::mixed
                  ? dice.one_of({Data::plain, Data::plain, Data::counters, Data::wrapping, Data::metas})
                  : Data::plain;
  with.stopwatches = family == Family::stopwatch;
  with.closed = with.stopwatches && dice.percent(70);
  with.invalid_guards = family == Family::partial;
  with.invalid_updates = family == Family::faulty || ((family == Family::meta || with.stopwatches) && dice.percent(20));
  with.branch_points = in(Family::branching, 100);
  with.clock_starts = in(Family::started, 100);
  with.variables = family == Family::data || with.invalid_updates || with.invalid_guards ||
                   with.data >= Data::wrapping || dice.percent(with.data == Data::counters ? 15 : 50);
  with.selects = in(Family::data, 50);
  with.variable_bounds = in(Family::data, 70);
  with.channel_arrays = in(with.invalid_guards ? family : Family::data, 60);
  with.clock_arrays = in(with.invalid_updates || with.invalid_guards ? family : Family::data, 40);
  with.conditional_resets = in(Family::data, 60);
  with.urgent_channels = in(Family::urgent, 100);
  with.broadcast = in(Family::broadcast, 100) || ((with.urgent_channels || with.invalid_updates) && dice.percent(30));
  with.channel_priorities = in(Family::priority, 70);
  with.process_priorities = in(Family::priority, with.channel_priorities ? 40 : 100);
  with.handshakes = with.urgent_channels || with.channel_priorities || dice.percent(65);
  with.differences = in(Family::diagonal, 100) || (with.data == Data::counters && dice.percent(25));
  return with;
}

Network random_network(std::uint64_t seed, const Features& features) { return NetworkMaker(seed, features).make(); }

Network random_network(std::uint64_t seed, Family family) {
  if (family == Family::replicated || family == Family::simultaneous) {
    return replicated_network(seed, family == Family::replicated);
  }
  return random_network(seed * most_families + static_cast<std::uint64_t>(family), random_features(seed, family));
}

Network with_clock_copies(Network network, int copies) {
  Dice dice(copies);
  const auto spread = [&](Condition& condition) {
    for (const Comparison& original : std::exchange(condition.comparisons, {})) {
      const int surely = dice.below(copies);
      for (int copy = 0; copy < copies; ++copy) {
        if (copy != surely && dice.percent(original.minus ? 100 : 25)) continue;
        Comparison& made = condition.comparisons.emplace_back(original);
        made.clock.constant += copy * network.clocks;
      }
    }
  };
  for (Process& process : network.processes) {
    for (Location& location : process.locations) spread(location.invariant);
    for (Edge& edge : process.edges) {
      spread(edge.guard);
      edge.updates = on_all_copies(edge.updates, network.clocks, copies);
    }
  }
  const std::vector<int> starts = network.starts;
  for (int copy = 1; copy < copies; ++copy) network.starts.insert(network.starts.end(), starts.begin(), starts.end());
  network.clocks *= copies;
  return network;
}

std::string random_xta(std::uint64_t seed, Family family) { return to_xta(random_network(seed, family)); }

}  // namespace lazyta::oracle
