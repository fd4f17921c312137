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
  struct Arc {
    static constexpr std::uint32_t endless_delay = UINT32_MAX;

    std::uint32_t source = 0;
    std::uint32_t target = 0;
    std::uint32_t step = 0;  ///< Among the source's transitions.
    bool ticks = false;
  };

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
  /// One that ticks, on a cycle that keeps the clock and from which a goal is reached without assigning it.
  [[nodiscard]] std::optional<Arc> find_tick_on_cycle() const;
  /// To that cycle, round it, and on to the goal.
  [[nodiscard]] Path path_through(const Arc& tick);

 private:
  std::uint32_t intern(const Successor& successor, const Arc& from);
  void expand(std::uint32_t node);
  /// The fewest arcs that keep the clock from a node to one of some others.
  [[nodiscard]] std::vector<Arc> way(std::uint32_t from, std::span<const std::uint32_t> to) const;
  [[nodiscard]] Step ticking(const Step& step);

  const Question& question_;
  Reading reading_;
  std::int32_t period_;
  Store store_;
  ZoneGraph zone_graph_;
  std::unordered_map<std::uint64_t, std::uint32_t> numbers_;
  std::vector<SymbolicId> nodes_;
  std::vector<Arc> first_arrivals_;
  std::vector<std::vector<Arc>> arrivals_;  ///< Those that leave the clock alone.
  std::vector<std::uint32_t> goals_;
  std::vector<Atom> guard_;  ///< Of the last ticking step, like the next.
  std::vector<semantics::Assignment> assignments_;
};

std::uint32_t TickGraph::intern(const Successor& successor, const Arc& from) {
  const SymbolicId node = zone_graph_.keep(successor);
  const auto [entry, fresh] = numbers_.try_emplace(std::bit_cast<std::uint64_t>(node), nodes_.size());
  if (fresh) {
    nodes_.push_back(node);
    arrivals_.emplace_back();
    first_arrivals_.push_back(from);
  }
  return entry->second;
}

bool TickGraph::explore(std::uint64_t effort) {
  const semantics::Measure& measure = question_.compiled.measures[reading_.measure];
  semantics::Machine& machine = zone_graph_.state.machine;
  intern(zone_graph_.initial(), {});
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
  const auto arrive = [&](const Successor& successor, std::uint32_t step, bool keeps_clock, bool ticks) {
    Arc arc{node, 0, step, ticks};
    arc.target = intern(successor, arc);
    if (keeps_clock) arrivals_[arc.target].push_back(arc);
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
    arrive(later, Arc::endless_delay, true, !std::ranges::binary_search(source.clocks.stopped, own));
  }
  const std::span<const Transition> steps = zone_graph_.transitions();
  for (std::uint32_t index = 0; index < steps.size(); ++index) {
    const bool keeps_clock =
        std::ranges::count(steps[index].assignments, reading_.clock, &semantics::Assignment::clock) == 0;
    Successor next = zone_graph_.successor(steps[index]);
    arrive(next, index, keeps_clock, false);

    const Step twin = ticking(steps[index]);
    if (!keeps_clock || !source.enables(twin.guard)) continue;
    next.zone = zone_graph_.zone_after(twin, next.clocks);
    arrive(next, index, true, true);
  }
}

Step TickGraph::ticking(const Step& step) {
  guard_.assign(step.guard.begin(), step.guard.end());
  guard_.push_back({question_.own_clock(), Atom::Relation::greater_equal, period_});
  assignments_.assign(step.assignments.begin(), step.assignments.end());
  assignments_.push_back({question_.own_clock(), 0});
  return {guard_, assignments_, step.target, step.edges, nullptr, step.renaming};
}

/// Gabow's strongly connected components, backwards from the goals, with a stack of its own.
std::optional<TickGraph::Arc> TickGraph::find_tick_on_cycle() const {
  constexpr std::uint32_t unseen = 0;
  constexpr std::uint32_t closed = ~std::uint32_t{0};
  struct Root {
    std::uint32_t position;
    const Arc* entered_by_tick;
  };
  std::vector<std::uint32_t> positions(nodes_.size(), unseen);  // In `open`, from 1.
  std::vector<std::uint32_t> open;
  std::vector<Root> roots;
  std::vector<std::pair<std::uint32_t, std::size_t>> stack;
  const auto enter = [&](std::uint32_t node, const Arc* tick) {
    open.push_back(node);
    positions[node] = open.size();
    roots.push_back({positions[node], tick});
    stack.emplace_back(node, 0);
  };
  for (const std::uint32_t goal : goals_) {
    if (positions[goal] == unseen) enter(goal, nullptr);
    while (!stack.empty()) {
      const std::uint32_t node = stack.back().first;
      if (const std::size_t next = stack.back().second++; next < arrivals_[node].size()) {
        const Arc& arc = arrivals_[node][next];
        const std::uint32_t source = arc.source;
        const Arc* tick = arc.ticks ? &arc : nullptr;
        if (positions[source] == unseen) {
          enter(source, tick);
        } else if (positions[source] != closed) {
          for (; roots.back().position > positions[source]; roots.pop_back())
            tick = tick != nullptr ? tick : roots.back().entered_by_tick;
          if (tick != nullptr) return *tick;
        }
        continue;
      }
      stack.pop_back();
      if (roots.back().position != positions[node]) continue;
      for (; open.size() >= roots.back().position; open.pop_back()) positions[open.back()] = closed;
      roots.pop_back();
    }
  }
  return std::nullopt;
}

std::vector<TickGraph::Arc> TickGraph::way(std::uint32_t from, std::span<const std::uint32_t> to) const {
  std::vector<bool> is_reached(nodes_.size());
  std::vector<const Arc*> onward(nodes_.size());
  std::vector<std::uint32_t> queue(to.begin(), to.end());
  for (const std::uint32_t node : to) is_reached[node] = true;
  for (std::size_t next = 0; !is_reached[from]; ++next) {
    for (const Arc& arc : arrivals_[queue.at(next)]) {
      if (is_reached[arc.source]) continue;
      is_reached[arc.source] = true;
      onward[arc.source] = &arc;
      queue.push_back(arc.source);
    }
  }
  std::vector<Arc> arcs;
  for (const Arc* arc = onward[from]; arc != nullptr; arc = onward[arc->target]) arcs.push_back(*arc);
  return arcs;
}

/// A cycle with an endless delay need not be repeated, since that alone makes the clock as large as one likes.
Path TickGraph::path_through(const Arc& tick) {
  std::vector<Arc> prefix;
  for (std::uint32_t node = tick.source; node != 0; node = prefix.back().source)
    prefix.push_back(first_arrivals_[node]);
  std::ranges::reverse(prefix);
  std::vector<Arc> cycle = way(tick.target, {&tick.source, 1});
  cycle.insert(cycle.begin(), tick);
  const std::vector<Arc> suffix = way(tick.source, goals_);

  Path path{.visits = {{}}, .first_renaming = zone_graph_.first_renaming()};
  const auto follow = [&](const Arc& arc) {
    Path::Visit& visit = path.visits.back();
    if (arc.step == Arc::endless_delay) {
      for (ClockId clock = 1; clock <= question_.own_clock(); ++clock)
        visit.finish({{0, clock, zones::below(-store_.space.bounds.largest_constant())}});
      return;
    }
    zone_graph_.enter(nodes_[arc.source]);
    const Transition& step = zone_graph_.transitions()[arc.step];
    const Successor next =
        zone_graph_.successor(step);  // This settles the ties of its renaming, as the next line does.
    if (arc.ticks) zone_graph_.zone_after(ticking(step), next.clocks);
    visit.leave(arc.ticks ? ticking(step) : Step(step), store_.space);
    visit.ticks = arc.ticks;
    path.visits.emplace_back();
  };
  std::ranges::for_each(prefix, follow);
  const std::size_t loop_start = path.visits.size() - 1;
  std::ranges::for_each(cycle, follow);
  if (std::ranges::count(cycle, Arc::endless_delay, &Arc::step) == 0) {
    path.ending = Trace::Ending::loop;
    path.loop_start = loop_start;
    path.loop_end = path.visits.size() - 1;
  }
  std::ranges::for_each(suffix, follow);
  zone_graph_.enter(nodes_[suffix.empty() ? tick.source : suffix.back().target]);
  path.visits.back().finish(find_satisfying_part(zone_graph_, question_.property()).value_or(zones::Conjunction()));
  return path;
}

}  // namespace

std::optional<Growth> find_growth(const Question& question, const Reading& reading, std::uint64_t effort,
                                  bool wants_path) {
  // Any period will do. A long one suits long cycles, and a short one short cycles beside a large constant.
  for (const std::int32_t period :
       std::set<std::int32_t, std::greater<>>{std::max(question.space.bounds.largest_constant(), 1), 1}) {
    semantics::StateSpace space = question.space;
    space.bounds.require({.clock = question.own_clock(), .lower = period});
    if (question.compiled.formula.mentions_deadlock) space.bounds.make_symmetric();
    TickGraph graph(question, reading, period, std::move(space));
    const bool complete = graph.explore(effort);
    if (const std::optional<TickGraph::Arc> tick = graph.find_tick_on_cycle())
      return Growth{graph.approximate(), wants_path ? graph.path_through(*tick) : Path()};
    if (complete) break;
  }
  return std::nullopt;
}

}  // namespace lazyta::checker
