#include "oracle/replicas.hpp"

#include "oracle/additions.hpp"

namespace lazyta::oracle {
namespace {

class ReplicaMaker {
 public:
  ReplicaMaker(std::uint64_t seed, bool alike) : dice_(seed * 977 + 5), alike_(alike) {}

  Network make() {
    count_ = dice_.percent(alike_ ? 45 : 70) ? 3 : 2;
    first_id_ = dice_.below(2);
    shares_ = alike_ ? dice_.one_of({25, 50}) : dice_.one_of({0, 10, 30});
    faults_ = dice_.percent(25);
    timed_ = dice_.percent(30) ? 40 : 100;
    declare_all();
    const std::uint64_t pattern = dice_.below(1 << 30);
    for (int process = 0; process < count_; ++process)
      network_.processes.push_back(replica(Dice(alike_ ? pattern : pattern + process), process));
    if (dice_.percent(55)) network_.processes.push_back(dice_.percent(45) ? listener() : controller());
    if (alike_ && dice_.percent(40)) add_flaw();
    if (dice_.percent(10)) network_.processes.back().priority = 1;
    return network_;
  }

 private:
  enum Channels : std::uint8_t { by_id, common, broadcast, hurry };

  void declare_all() {
    network_.merges_processes = true;
    network_.clocks = count_ + (count_ == 2 ? dice_.below(2) : 0);
    network_.clock_array = dice_.percent(50);
    lock_ = declare(network_, {.max = count_ - 1 + first_id_});
    passed_ = declare(network_, {.max = 2, .hidden = dice_.percent(70)});
    tally_ = declare(network_, {.max = 2, .hidden = dice_.percent(85)});
    const bool is_hidden = dice_.percent(70);
    for (int process = 0; process < count_; ++process) declare(network_, {.max = 1, .hidden = is_hidden});
    network_.array_size = dice_.percent(50) ? count_ : 0;
    const int priority = dice_.percent(20) ? dice_.one_of({-1, 1}) : 0;
    network_.channels = {{.priorities = std::vector(count_, 0)},
                         {.priorities = {priority}},
                         {.urgent = false, .broadcast = true, .priorities = {0}},
                         {.urgent = true, .broadcast = dice_.percent(60), .priorities = {dice_.percent(15) ? 1 : 0}}};
  }

  [[nodiscard]] Term own(int process) const { return value_of(3 + process); }
  [[nodiscard]] Term id(int process) const { return {process + first_id_}; }
  [[nodiscard]] Term count_up(Dice& dice) const {
    const Term more = term(Operator::add, {tally_, {1}});
    return faults_ && dice.percent(40) ? more : term(Operator::remainder, {more, {3}});
  }
  /// The variable of the process that has the lock, which may be none.
  [[nodiscard]] Term holders() const { return term(Operator::element, {{-first_id_, lock_.variable}}); }

  /// The dice must roll alike for each process.
  Process replica(Dice dice, int process) const {
    Process made;
    made.locations.resize(dice.between(2, 3));
    std::vector<int> deadlines;
    for (Location& location : made.locations) {
      const bool is_first = deadlines.empty();
      const int deadline =
          deadlines.emplace_back(dice.percent(55 * timed_ / 100) ? dice.between(is_first ? 1 : 0, 2) : none);
      if (deadline != none) location.invariant.comparisons.push_back({{process}, Relation::less_equal, {deadline}});
      location.urgent = deadline == none && dice.percent(45 * timed_ / 100);
      location.committed = deadline == none && !location.urgent && !is_first && dice.percent(35 * timed_ / 100);
    }
    const int locations = static_cast<int>(made.locations.size());
    for (int number = dice.between(locations, locations + 2); number-- > 0;) {
      Edge& edge = made.edges.emplace_back();
      edge.source = number % locations;
      edge.target = number < locations ? (number + 1) % locations : dice.below(locations);
      add_channel(dice, process, edge);
      if (edge.channel != hurry) add_clock_guard(dice, process, deadlines[edge.source], edge);
      add_tests(dice, process, edge);
      add_updates(dice, process, edge);
    }
    return made;
  }

  void add_channel(Dice& dice, int process, Edge& edge) const {
    if (!dice.percent(10 + shares_ / 2)) return;
    edge.channel = dice.one_of({by_id, common, broadcast, broadcast, hurry});
    edge.sends = dice.percent(edge.channel == hurry ? 80 : 50);
    if (edge.channel != by_id) return;
    edge.channel_index = edge.sends && dice.percent(30) && (first_id_ == 0 || faults_)
                             ? Term{-first_id_, lock_.variable}
                             : Term{process};
  }

  void add_clock_guard(Dice& dice, int process, int deadline, Edge& edge) const {
    if (deadline != none && dice.percent(65)) {
      edge.guard.comparisons.push_back(
          {{process}, dice.one_of({Relation::greater_equal, Relation::equal}), {deadline}});
    } else if (dice.percent(30 * timed_ / 100)) {
      const int clock = network_.clocks > count_ && dice.percent(40) ? count_ : process;
      edge.guard.comparisons.push_back({{clock}, static_cast<Relation>(dice.below(5)), {dice.between(1, 2)}});
    }
  }

  void add_tests(Dice& dice, int process, Edge& edge) const {
    std::vector<Term>& tests = edge.guard.tests;
    if (dice.percent(15)) tests.push_back(test(own(process), Relation::equal, {dice.below(2)}));
    if (!dice.percent(shares_)) return;
    switch (dice.below(6)) {
      case 0: tests.push_back(test(lock_, Relation::equal, {0})); break;
      case 1: tests.push_back(test(passed_, Relation::less, {2})); break;
      case 2:
        for (int other = 0; other < count_; ++other) {
          if (other != process) tests.push_back(test(own(other), Relation::equal, {0}));
        }
        break;
      case 3:
        if (network_.array_size > 0 && (first_id_ == 0 || faults_)) tests.push_back(holders());
        break;
      default: tests.push_back(test(lock_, dice.one_of({Relation::equal, Relation::not_equal}), id(process)));
    }
  }

  void add_updates(Dice& dice, int process, Edge& edge) const {
    std::vector<Statement>& updates = edge.updates;
    if (dice.percent(55 * timed_ / 100)) updates.push_back(assign_clock({process}, {dice.percent(10) ? 1 : 0}));
    if (network_.clocks > count_ && dice.percent(10)) updates.push_back(assign_clock({count_}));
    if (dice.percent(25)) updates.push_back(assign(own(process), {dice.below(2)}));
    if (dice.percent(5 + shares_ / 3)) updates.push_back(assign(tally_, count_up(dice)));
    if (!dice.percent(shares_)) return;
    switch (dice.below(6)) {
      case 0: updates.push_back(assign(lock_, {0})); break;
      case 1: updates.push_back(assign(passed_, {dice.between(1, 2)})); break;
      case 2: updates.push_back(assign(own(process), faults_ ? passed_ : test(passed_, Relation::equal, {1}))); break;
      case 3:
        updates.push_back(when(test(lock_, Relation::equal, id(process)), {assign(passed_, own(process))}));
        break;
      default: updates.push_back(assign(lock_, id(process)));
    }
  }

  Process listener() {
    Process made{.locations = {{}, {}}};
    for (const int source : {0, 1}) {
      Edge& edge = made.edges.emplace_back(Edge{source, 1 - source});
      if (dice_.percent(80)) edge.channel = broadcast;
      if (dice_.percent(30)) edge.guard.tests.push_back(test(lock_, Relation::equal, {0}));
      if (dice_.percent(25)) edge.guard.comparisons.push_back({{network_.clocks - 1}, Relation::greater_equal, {1}});
      if (dice_.percent(40)) edge.updates.push_back(assign(tally_, count_up(dice_)));
      if (dice_.percent(15)) edge.updates.push_back(assign_clock({network_.clocks - 1}));
    }
    if (dice_.percent(15)) made.locations[1].invariant.comparisons.push_back({{0}, Relation::less_equal, {1}});
    return made;
  }

  /// It serves each id by an edge of its own.
  Process controller() {
    Process made{.locations = {{}, {.urgent = dice_.percent(40)}}};
    const bool takes_lock = dice_.percent(60);
    const bool sends = dice_.percent(50);
    for (int process = 0; process < count_; ++process) {
      made.edges.push_back({.source = 0, .target = 1, .channel = by_id, .channel_index = {process}, .sends = sends});
      if (takes_lock) made.edges.back().updates.push_back(assign(lock_, id(process)));
    }
    made.edges.push_back({.source = 1,
                          .target = 0,
                          .channel = dice_.one_of<int>({none, common, broadcast, hurry}),
                          .sends = dice_.percent(50)});
    return made;
  }

  void add_flaw() {
    const int victim = dice_.below(count_);
    const std::size_t position = dice_.below(network_.processes[0].edges.size());
    const int kind = dice_.below(7);
    if (kind == 0) network_.variables[own(victim).variable].initial = 1;
    if (kind == 1) network_.variables[lock_.variable].initial = id(victim).constant;
    if (kind == 2) {
      network_.starts.resize(network_.clocks);
      network_.starts[victim] = 1;
    }
    for (int process = 0; process < count_; ++process) {
      Edge& edge = network_.processes[process].edges[position];
      if (kind == 3) edge.guard.tests.push_back(test(lock_, Relation::less_equal, id(process)));
      if (kind == 4) edge.guard.tests.push_back(test(lock_, Relation::not_equal, id(victim)));
      if (kind == 5) edge.updates.push_back(assign(passed_, {process == victim ? 2 : 0}));
      if (kind == 6) edge.updates.push_back(assign(own((process + 1) % count_), {1}));
    }
  }

  Dice dice_;
  bool alike_;
  Network network_;
  int count_ = 0;
  int first_id_ = 0;  ///< If it is 1, a lock of 0 is free.
  int shares_ = 0;    ///< The percentage of edges that use a shared variable.
  int timed_ = 100;   ///< Scales, in percent, the chance of all that has to do with time.
  bool faults_ = false;
  Term lock_;
  Term passed_;
  Term tally_;
};

}  // namespace

Network replicated_network(std::uint64_t seed, bool alike) { return ReplicaMaker(seed, alike).make(); }

}  // namespace lazyta::oracle
