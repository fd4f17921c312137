// What a stubborn set promises, tried at each integer point that its node stands for. A missing bound seldom changes a
// verdict, but it lets in a point where time can pass or the key is disabled. No read or write sets are used here: the
// steps are really taken, in both orders.
#include <algorithm>
#include <set>
#include <sstream>

#include "certifier/graph.hpp"
#include "certifier/hiding.hpp"
#include "certifier/support.hpp"
#include "frontend/load.hpp"
#include "oracle/random_network.hpp"
#include "oracle/seeds.hpp"

namespace lazyta::certifier {
namespace {

using Action = std::vector<semantics::EdgeRef>;
using Actions = std::vector<Action>;

struct Valuation {
  bool operator==(const Valuation&) const = default;
  bool operator<(const Valuation& other) const { return std::tie(state, clocks) < std::tie(other.state, other.clocks); }
  [[nodiscard]] bool satisfies(semantics::Atoms atoms) const {
    return std::ranges::all_of(atoms, [&](const semantics::Atom& atom) { return atom.holds_at(clocks[atom.clock]); });
  }

  Graph::Packed state;
  std::vector<std::int32_t> clocks;  ///< By number.
};

bool is_in(const Node& node, const Valuation& point) {
  Zone simulators = node.zone;
  for (std::size_t row = 1; row < node.bounds.size(); ++row) {
    const auto [clock, lower, upper] = node.bounds[row];
    const std::int64_t value = point.clocks[clock];
    if (!simulators.constrain({0, row, value > lower ? below(-lower) : at_most(-value)}) ||
        (value <= upper && !simulators.constrain({row, 0, at_most(value)})))
      return false;
  }
  return true;
}

/// The network at single valuations. An action without edges is a delay of one unit.
class Instant : semantics::Filter {
 public:
  struct Transition {
    Action action;
    bool is_held;
    Valuation target;
    bool uses_clocks = false;
  };

  Instant(semantics::PlainState& state, const StubbornClaim& claim)
      : state_(state), successors_(state), claim_(claim) {}

  std::vector<Transition> transitions(const Valuation& from) {
    state_.enter(from.state);
    at_ = &from;
    std::vector<Transition> found;
    for (const semantics::Step& step : successors_.list(*this)) {
      if (!from.satisfies(step.guard)) continue;
      EXPECT_EQ(step.fault, nullptr);
      Valuation target{{step.target.begin(), step.target.end()}, from.clocks};
      for (const semantics::Assignment& assigned : step.assignments) target.clocks[assigned.clock] = assigned.value;
      found.push_back({{step.edges.begin(), step.edges.end()},
                       claim_.follows(step),
                       target,
                       !step.guard.empty() || !step.assignments.empty()});
    }
    Valuation later = from;
    for (std::size_t clock = 1; clock < later.clocks.size(); ++clock) ++later.clocks[clock];
    if (may_wait(from) && later.satisfies(state_.invariant())) found.push_back({{}, false, later});
    return found;
  }

  std::optional<Valuation> after(Valuation point, const Action& first, const Actions& rest) {
    for (std::size_t index = 0; index <= rest.size(); ++index) {
      const std::vector<Transition> possible = transitions(point);
      const auto taken = std::ranges::find(possible, index == 0 ? first : rest[index - 1], &Transition::action);
      if (taken == possible.end()) return std::nullopt;
      point = taken->target;
    }
    return point;
  }

  bool may_wait(const Valuation& point) {
    state_.enter(point.state);
    return state_.may_delay() && std::ranges::none_of(state_.invariant(), [&](const semantics::Atom& atom) {
             return atom.upper() && point.clocks[atom.clock] == atom.constant;
           });
  }

 private:
  [[nodiscard]] bool admits(semantics::Atoms atoms) const override { return at_->satisfies(atoms); }

  semantics::PlainState& state_;
  semantics::PlainSuccessors successors_;
  const StubbornClaim& claim_;
  const Valuation* at_ = nullptr;
};

/// Goes through the runs without a held step. What is wrong with them, or nothing.
std::string broken_promise(Instant& network, const Valuation& start) {
  constexpr std::size_t most_runs = 20;
  Actions keys;
  bool uses_clocks = false;
  for (const Instant::Transition& transition : network.transitions(start)) {
    if (transition.is_held) keys.push_back(transition.action);
    uses_clocks |= transition.is_held && transition.uses_clocks;
  }
  std::vector<std::pair<Valuation, Actions>> runs{{start, {}}};
  std::set<Valuation> seen{start};
  for (std::size_t next = 0; next < std::min(runs.size(), most_runs); ++next) {
    const auto [end, actions] = runs[next];
    if (uses_clocks && network.may_wait(end)) return "time can pass";
    std::erase_if(keys, [&, &actions = actions](const Action& key) { return !network.after(start, key, actions); });
    if (keys.empty()) return "no held step can come before every run";
    for (const auto& [action, is_held, target, ignored] : network.transitions(end)) {
      if (is_held && network.after(start, action, actions) != target) return "a held step does not move to the front";
      if (!is_held && seen.insert(target).second) runs.emplace_back(target, actions).second.push_back(action);
    }
  }
  return "";
}

/// Counts in base `largest + 1`. False after the last.
bool advance(std::vector<std::int32_t>& clocks, std::int32_t largest) {
  for (std::size_t clock = 1; clock < clocks.size(); ++clock) {
    if (++clocks[clock] <= largest) return true;
    clocks[clock] = 0;
  }
  return false;
}

struct Tried {
  int points = 0;
  int with_delays = 0;
};

void check_points(semantics::PlainState& state, const Graph::Entry& entry, Tried& tried) {
  constexpr std::int32_t above_all_constants = 3;
  const std::optional<semantics::Atom>& instant = entry.stubborn.instant;
  Instant network(state, entry.stubborn);
  Valuation point{*entry.state, std::vector<std::int32_t>(state.network().clocks.size() + 1)};
  do {
    state.enter(point.state);
    if (!point.satisfies(state.invariant()) || !is_in(*entry.node, point)) continue;
    ++tried.points;
    if (instant && !point.satisfies({&*instant, 1})) {
      for (const Instant::Transition& transition : network.transitions(point)) EXPECT_TRUE(transition.action.empty());
    } else {
      tried.with_delays += network.may_wait(point) ? 1 : 0;
      EXPECT_EQ(broken_promise(network, point), "") << testing::PrintToString(point.clocks);
    }
  } while (advance(point.clocks, above_all_constants) && !testing::Test::HasFailure());
}

void check_some_nodes(const std::string& text, const std::string& formula, Tried& tried) {
  constexpr int most_nodes = 6;
  std::stringbuf buffer(encode(certificate_of(text, formula, {.threads = 1, .reductions = Reductions{.order = true}})));
  Reader reader(buffer);
  if (reader.claim().evidence == Evidence::run) return;
  frontend::Network network = frontend::parse(text, {formula});
  for (const char* const count : {"processes", "variables", "clocks"}) EXPECT_GE(reader.number(count), 0);
  const semantics::Hiding hiding = read_hiding(reader, network);
  semantics::PlainState state(network, read_differences(reader, network));
  state.hide(hiding);
  remove_absent_processes(reader, hiding, network);
  ClaimedReductions reductions{Generators(reader, state, hiding)};
  if (reader.number("the mark of stubborn sets") == 0) return;
  reductions.stubborn_check = std::make_unique<StubbornCheck>(
      reader, state, semantics::PlainProperty{&network.queries[0].formula, true}, reductions.generators);

  const Graph graph(reader, state, reductions);
  std::vector<const Graph::Entry*> reduced;
  for (const Graph::Entry& entry : graph.entries()) {
    if (!entry.stubborn.held.empty()) reduced.push_back(&entry);
  }
  for (std::size_t index = 0; index < reduced.size(); index += 1 + reduced.size() / most_nodes)
    check_points(state, *reduced[index], tried);
}

TEST(StubbornSets, KeepTheirPromisesAtEachPoint) {
  Tried tried;
  for (std::uint64_t seed = 0; seed < oracle::seeds(300) && !HasFailure(); ++seed) {
    const std::string text =
        oracle::random_xta(seed, seed % 3 == 0 ? oracle::Family::replicated : oracle::Family::simultaneous);
    if (Verifier(Model::parse(text, {"A[] true"})).verify(0).verdict == Verdict::error) continue;
    SCOPED_TRACE(text);
    check_some_nodes(text, seed % 4 == 0 ? "A[] not deadlock" : "A[] true", tried);
  }
  EXPECT_GT(tried.points, 2000);
  EXPECT_GT(tried.with_delays, 200);
}

}  // namespace
}  // namespace lazyta::certifier
