// The graph here merges only equal profiles, since subsumption invents cycles. Each step has a twin that *ticks*: it
// needs the checker's own clock to have reached some period, and resets it. That clock stops with the measured one.
// Unless time passes with a stopped clock, every path of the graph has a real run, so a cycle with a tick can be taken
// for as long a time as one likes; and a run with more ticks than there are nodes has one.
#include "checker/extrema/unbounded.hpp"

#include <algorithm>
#include <bit>
#include <set>
#include <unordered_map>

namespace lazyta::checker {
namespace {

class TickGraph {
 public:
  TickGraph(const Question& question, const Reading& reading, std::int32_t period, semantics::StateSpace space)
      : question_(question),
        reading_(reading),
        period_(period),
        store_(std::move(space), Store::Zones::profiles, question.budget),
        zone_graph_(store_) {
    store_.own_clock_stops_with = reading.clock;
  }

  /// Whether the effort was enough for the whole graph.
  bool explore(std::uint64_t effort);
  [[nodiscard]] bool approximate() const { return store_.approximate; }
  [[nodiscard]] bool has_ticking_cycle_before_goal() const;

 private:
  /// A step that leaves the clock alone, as its target lists it.
  struct Arrival {
    std::uint32_t source;
    bool ticks;
  };

  std::uint32_t intern(const Successor& successor);
  void expand(std::uint32_t node);

  const Question& question_;
  Reading reading_;
  std::int32_t period_;
  Store store_;
  ZoneGraph zone_graph_;
  std::unordered_map<std::uint64_t, std::uint32_t> numbers_;
  std::vector<SymbolicId> nodes_;
  std::vector<std::vector<Arrival>> arrivals_;
  std::vector<std::uint32_t> goals_;
};

std::uint32_t TickGraph::intern(const Successor& successor) {
  const SymbolicId node = zone_graph_.keep(successor);
  const auto [entry, fresh] = numbers_.try_emplace(std::bit_cast<std::uint64_t>(node), nodes_.size());
  if (fresh) {
    nodes_.push_back(node);
    arrivals_.emplace_back();
  }
  return entry->second;
}

bool TickGraph::explore(std::uint64_t effort) {
  const semantics::Measure& measure = question_.compiled.measures[reading_.measure];
  semantics::Machine& machine = zone_graph_.state.machine;
  intern(zone_graph_.initial());
  for (std::uint32_t node = 0; node < nodes_.size() && node < effort; ++node) {
    question_.budget.check();
    zone_graph_.enter(nodes_[node]);
    try {
      if (find_satisfying_part(zone_graph_, question_.property()) &&
          static_cast<ClockId>(machine.run(measure.value)) == reading_.clock &&
          machine.run(measure.offset) == reading_.offset) {
        goals_.push_back(node);
      }
      expand(node);
    } catch (const Fault&) {
      // The search for the value reports it.
    }
  }
  return nodes_.size() <= effort;
}

void TickGraph::expand(std::uint32_t node) {
  const ClockId own = question_.own_clock();
  const auto arrive = [&](const Successor& successor, bool keeps_clock, bool ticks) {
    const std::uint32_t target = intern(successor);
    if (keeps_clock) arrivals_[target].push_back({node, ticks});
  };
  const SymbolicState& source = zone_graph_.source;
  if (delays_endlessly(source)) {
    // Waiting until every running clock is past all its bounds.
    std::vector<semantics::Assignment> far;
    for (ClockId clock = 1; clock <= own; ++clock) {
      if (!std::ranges::binary_search(source.clocks.stopped, clock))
        far.push_back({clock, semantics::max_clock_constant + 1});
    }
    Successor later{nodes_[node].state, false, source.clocks};
    later.zone = zone_graph_.post.after({}, far, later.clocks);
    arrive(later, true, !std::ranges::binary_search(source.clocks.stopped, own));
  }
  for (const Transition& step : zone_graph_.transitions()) {
    const bool keeps_clock =
        std::ranges::find(step.assignments, reading_.clock, &semantics::Assignment::clock) == step.assignments.end();
    Successor next = zone_graph_.successor(step);
    arrive(next, keeps_clock, false);

    std::vector<Atom> guard(step.guard.begin(), step.guard.end());
    guard.push_back({own, Atom::Relation::greater_equal, period_});
    if (!keeps_clock || !source.enables(guard)) continue;
    std::vector<semantics::Assignment> assignments(step.assignments.begin(), step.assignments.end());
    assignments.push_back({own, 0});
    next.zone =
        zone_graph_.zone_after({.guard = guard, .assignments = assignments, .renaming = step.renaming}, next.clocks);
    arrive(next, true, true);
  }
}

/// Gabow's strongly connected components, backwards from the goals, with a stack of its own.
bool TickGraph::has_ticking_cycle_before_goal() const {
  constexpr std::uint32_t unseen = 0;
  constexpr std::uint32_t closed = ~std::uint32_t{0};
  struct Root {
    std::uint32_t position;
    bool entered_by_tick;
  };
  std::vector<std::uint32_t> positions(nodes_.size(), unseen);  // In `open`, from 1.
  std::vector<std::uint32_t> open;
  std::vector<Root> roots;
  std::vector<std::pair<std::uint32_t, std::size_t>> stack;
  const auto enter = [&](std::uint32_t node, bool ticks) {
    open.push_back(node);
    positions[node] = open.size();
    roots.push_back({positions[node], ticks});
    stack.emplace_back(node, 0);
  };
  for (const std::uint32_t goal : goals_) {
    if (positions[goal] == unseen) enter(goal, false);
    while (!stack.empty()) {
      const std::uint32_t node = stack.back().first;
      if (const std::size_t next = stack.back().second++; next < arrivals_[node].size()) {
        auto [source, ticks] = arrivals_[node][next];
        if (positions[source] == unseen) {
          enter(source, ticks);
        } else if (positions[source] != closed) {
          for (; roots.back().position > positions[source]; roots.pop_back()) ticks |= roots.back().entered_by_tick;
          if (ticks) return true;
        }
        continue;
      }
      stack.pop_back();
      if (roots.back().position != positions[node]) continue;
      for (; open.size() >= roots.back().position; open.pop_back()) positions[open.back()] = closed;
      roots.pop_back();
    }
  }
  return false;
}

}  // namespace

Growth find_growth(const Question& question, const Reading& reading, std::uint64_t effort) {
  // Any period will do. A long one suits long cycles, and a short one short cycles beside a large constant.
  for (const std::int32_t period :
       std::set<std::int32_t, std::greater<>>{std::max(question.space.bounds.largest_constant(), 1), 1}) {
    semantics::StateSpace space = question.space;
    space.bounds.require({.clock = question.own_clock(), .lower = period});
    TickGraph graph(question, reading, period, std::move(space));
    const bool complete = graph.explore(effort);
    if (graph.has_ticking_cycle_before_goal())
      return graph.approximate() ? Growth::unbounded_if_approximated : Growth::unbounded;
    if (complete) break;
  }
  return Growth::not_shown;
}

}  // namespace lazyta::checker
