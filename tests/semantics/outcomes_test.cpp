// An outcome that is remembered gives the steps that running the action gives.
#include <gtest/gtest.h>

#include <set>

#include "frontend/load.hpp"
#include "oracle/random_network.hpp"
#include "oracle/seeds.hpp"
#include "semantics/code/state.hpp"

namespace lazyta::semantics {
namespace {

struct ClocksAt : Filter {
  bool admits(Atoms conjunction) const override {
    return std::ranges::all_of(conjunction, [&](const Atom& atom) { return atom.holds_at(value); });
  }
  std::int32_t value = 0;
};

std::vector<std::int64_t> spelt_out(std::span<const Step> steps) {
  std::vector<std::int64_t> numbers;
  for (const Step& step : steps) {
    numbers.insert(numbers.end(), {-1, step.fault != nullptr, std::ssize(step.guard), std::ssize(step.assignments)});
    for (const Atom& atom : step.guard)
      numbers.insert(numbers.end(), {atom.clock, static_cast<int>(atom.relation), atom.constant, atom.origin});
    for (const auto [clock, value] : step.assignments) numbers.insert(numbers.end(), {clock, value});
    for (const auto [process, edge] : step.edges) numbers.insert(numbers.end(), {process, edge});
    numbers.insert(numbers.end(), step.target.begin(), step.target.end());
  }
  return numbers;
}

/// Lists the steps of the first states again and again, and compares them with those of a first listing. Returns the
/// rounds of code that the last pass has run.
std::uint64_t compare_with_first_listings(const std::string& xta) {
  const frontend::Network network = frontend::parse(xta);
  const Program program(network);
  const Product product(program, nullptr, 1000);
  State state(product);
  ClocksAt filter;
  std::vector<std::vector<Word>> states{{state.packed().begin(), state.packed().end()}};
  std::set<std::vector<Word>> seen(states.begin(), states.end());
  std::vector<std::vector<std::int64_t>> expected;
  while (expected.size() < std::min<std::size_t>(states.size(), 60)) {
    state.enter(states[expected.size()]);
    filter.value = static_cast<std::int32_t>(expected.size() % 4);
    Successors first(state);
    const std::span<const Step> steps = first.list(filter);
    expected.push_back(spelt_out(steps));
    for (const Step& step : steps) {
      if (step.fault == nullptr && seen.emplace(step.target.begin(), step.target.end()).second)
        states.emplace_back(step.target.begin(), step.target.end());
    }
  }

  Successors seasoned(state);
  std::uint64_t rounds_before = 0;
  for (int pass = 0; pass < tuning::firings_before_outcomes + 2 && !::testing::Test::HasFailure(); ++pass) {
    rounds_before = state.machine.rounds_run();
    for (std::size_t index = 0; index < expected.size(); ++index) {
      state.enter(states[index]);
      filter.value = static_cast<std::int32_t>(index % 4);
      EXPECT_EQ(spelt_out(seasoned.list(filter)), expected[index]) << xta;
    }
  }
  return state.machine.rounds_run() - rounds_before;
}

/// Q gives n and m all their values, whatever P does.
std::string beside_a_scrambler(const std::string& rest) {
  return R"(int[0,2] n, m; clock x, y; chan c;
    process Q() { state A; init A; trans A -> A { assign n = (n + 1) % 3; }, A -> A { assign m = (m + 1) % 3; }; })" +
         rest;
}

TEST(Outcomes, SpareTheCode) { EXPECT_EQ(compare_with_first_listings(beside_a_scrambler("system Q;")), 0U); }

TEST(Outcomes, DependOnAllThatDecidesThem) {
  for (const char* const rest : {
           // A store that changes nothing the first time, and one that happens only sometimes.
           "process P() { state A; init A; trans A -> A { assign n = 0; }; } system Q, P;",
           R"(void f() { if (m == 1) n = 2; }
              process P() { state A; init A; trans A -> A { assign f(); }; } system Q, P;)",
           "int[0,1] a[3]; process P() { state A; init A; trans A -> A { assign a[n] = 1; }; } system Q, P;",
           // The invariants of the target, and of a process that stays.
           "process P() { state A, B { x <= n && m != 1 }; init A; trans A -> B { }, B -> A { }; } system Q, P;",
           "process P() { state A, B { n + m < 3 }; init A; trans A -> B { }, B -> A { }; } system Q, P;",
           R"(process P() { state A; init A; trans A -> A { assign x = 5; }; }
              process R() { state A, B { x <= 3 }; init A; trans A -> B { }, B -> A { }; } system Q, P, R;)",
           // A receiver reads what the sender has written.
           R"(process P() { state A; init A; trans A -> A { sync c!; assign n = m; }; }
              process R() { state A; init A; trans A -> A { sync c?; assign m = 2 - n, y = 0; }; } system Q, P, R;)",
       })
    compare_with_first_listings(beside_a_scrambler(rest));
  compare_with_first_listings(beside_a_scrambler("int[0,4] k; after_update { k = n + m } system Q;"));
}

TEST(Outcomes, AgreeOnRandomNetworks) {
  for (std::uint64_t seed = 0; seed < oracle::seeds(200) && !HasFailure(); ++seed)
    compare_with_first_listings(oracle::random_xta(seed, oracle::families[seed % oracle::families.size()]));
}

}  // namespace
}  // namespace lazyta::semantics
