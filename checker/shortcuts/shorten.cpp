// Each cut is a guess, which is kept only if a replay still meets the goal. The replay is lenient: it moves a delay
// into the interval that its step now has, and passes over a step that has become impossible. So cutting the first step
// of a detour often removes the rest.
#include "checker/shortcuts/shorten.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>

#include "checker/shortcuts/terrain.hpp"

namespace lazyta::checker {
namespace {

struct TimedAction {
  std::int64_t delay = 0;
  std::span<const semantics::EdgeRef> edges;
};
using TimedActions = std::vector<TimedAction>;

/// The valuations that no guard can tell from the run's: the same whole parts, and the same order of the fractions.
zones::Conjunction region_of(const Run& run, std::size_t clock_count) {
  const auto whole = [&](ClockId clock) {
    return static_cast<std::int64_t>(run.clock(clock).ticks / run.ticks_per_unit());
  };
  const auto fraction = [&](ClockId clock) { return run.clock(clock).ticks % run.ticks_per_unit(); };
  std::vector<ClockId> clocks(clock_count + 1);
  std::iota(clocks.begin(), clocks.end(), 0);
  std::ranges::stable_sort(clocks, {}, fraction);
  zones::Conjunction region{{clocks.back(), 0, zones::below(whole(clocks.back()) + 1)}};
  for (std::size_t index = 1; index < clocks.size(); ++index) {
    const ClockId first = clocks[index - 1];
    const ClockId second = clocks[index];
    const bool are_level = fraction(first) == fraction(second);
    const std::int64_t difference = whole(first) - whole(second);
    region.push_back({first, second, are_level ? zones::at_most(difference) : zones::below(difference)});
    if (are_level) region.push_back({second, first, zones::at_most(-difference)});
  }
  return region;
}

class Shortener {
 public:
  Shortener(const Path& walked, const Question& question, const semantics::Program& whole)
      : question_(question), terrain_(question, whole) {
    for (const Path::Visit& visit : walked.visits) {
      if (!visit.edges.empty()) actions_.push_back({visit.delay, visit.edges});
    }
  }

  Path run() {
    cut_all_cycles();
    for (std::size_t before = actions_.size() + 1; actions_.size() < before && has_work_left();) {
      before = actions_.size();
      cut_processes();
      for (std::size_t size = std::bit_floor(actions_.size()); size > 0; size /= 2) cut_stretches(size);
    }
    hurry();
    return path();
  }

 private:
  /// Whether the action was taken. It then has the delay that was used.
  bool take(Run& run, TimedAction& action) {
    const std::span<const Run::Option> options = terrain_.options(run, action.edges);
    const auto nearest_delay = [&](const Run::Option& option) {
      return std::clamp<WideTicks>(action.delay, option.delays.earliest(), option.delays.latest());
    };
    const auto shift = [&](const Run::Option& option) {
      return std::abs(static_cast<std::int64_t>(nearest_delay(option)) - action.delay);
    };
    if (options.empty()) return false;
    const Run::Option& option = *std::ranges::min_element(options, {}, shift);
    action.delay = static_cast<std::int64_t>(nearest_delay(option));
    guard_ = option.step.guard;
    run.wait(action.delay);
    run.take(option.step);
    return true;
  }

  /// Puts `rest` in the place of the actions from `first` on, if that leads from `run` to the goal.
  bool try_rest(std::size_t first, Run run, TimedActions rest) {
    std::size_t taken = 0;
    try {
      for (std::size_t next = 0; !terrain_.arrival(run); rest[taken++] = rest[next++]) {
        for (; next < rest.size() && !take(run, rest[next]); ++next) {
          if (next + 1 < rest.size()) rest[next + 1].delay += rest[next].delay;
        }
        if (next == rest.size()) return false;
      }
    } catch (const Fault&) {
      return false;
    }
    actions_.resize(first);
    actions_.insert(actions_.end(), rest.data(), rest.data() + taken);
    return true;
  }

  /// From each discrete state, goes on as after its last visit.
  void cut_all_cycles() {
    std::map<std::vector<Word>, std::size_t> last_visits;
    std::vector<const std::size_t*> last_visit_of;
    Run run = terrain_.start();
    for (std::size_t index = 0; index <= actions_.size(); ++index) {
      last_visit_of.push_back(&(last_visits[{run.packed().begin(), run.packed().end()}] = index));
      if (index < actions_.size()) take(run, actions_[index]);
    }
    TimedActions direct;
    for (std::size_t index = *last_visit_of[0]; index < actions_.size(); index = *last_visit_of[index + 1])
      direct.push_back(actions_[index]);
    try_rest(0, terrain_.start(), std::move(direct));
  }

  /// Leaves out all that one process starts.
  void cut_processes() {
    for (std::uint32_t process = 0; process < terrain_.state().process_count() && has_work_left(); ++process) {
      TimedActions others;
      std::int64_t carried = 0;
      for (const auto& [delay, edges] : actions_) {
        carried += delay;
        if (edges[0].process != process) others.push_back({std::exchange(carried, 0), edges});
      }
      if (others.size() < actions_.size()) try_rest(0, terrain_.start(), std::move(others));
    }
  }

  /// A stretch goes either with its time, as a cycle does, or without, as the steps of a bystander do.
  void cut_stretches(std::size_t size) {
    Run run = terrain_.start();
    for (std::size_t first = 0; first + size < actions_.size() && has_work_left();) {
      const std::span<TimedAction> stretch(&actions_[first], size);
      const TimedActions rest(stretch.data() + size, actions_.data() + actions_.size());
      TimedActions as_late = rest;
      for (const TimedAction& action : stretch) as_late[0].delay += action.delay;
      if (try_rest(first, run, rest) || (as_late[0].delay > rest[0].delay && try_rest(first, run, std::move(as_late))))
        continue;
      for (TimedAction& action : stretch) take(run, action);
      first += size;
    }
  }

  /// Takes each step as early as the goal allows, which mostly makes the delays whole numbers.
  void hurry() {
    TimedActions at_once = actions_;
    for (TimedAction& action : at_once) action.delay = 0;
    if (try_rest(0, terrain_.start(), std::move(at_once))) return;
    allowed_ = terrain_.work() + tuning::work_for_shortening / 2;
    Run run = terrain_.start();
    for (std::size_t index = 0; index < actions_.size() && has_work_left(); ++index) {
      const std::int64_t delay = actions_[index].delay;
      for (const std::int64_t sooner : {std::int64_t{0}, delay - delay % run.ticks_per_unit()}) {
        TimedActions rest(actions_.data() + index, actions_.data() + actions_.size());
        rest[0].delay = sooner;
        if (sooner == delay || try_rest(index, run, std::move(rest))) break;
      }
      if (index < actions_.size()) take(run, actions_[index]);
    }
  }

  Path path() {
    Path path{.ticks_per_unit = tuning::walk_ticks_per_unit};
    Run run = terrain_.start();
    for (TimedAction& action : actions_) {
      if (!take(run, action)) throw std::logic_error("a walk cannot be repeated");
      path.visits.push_back({.edges = {action.edges.begin(), action.edges.end()}, .delay = action.delay});
      path.visits.back().finish(conjunction_of(guard_));
    }
    const std::optional<Terrain::Arrival> arrival = terrain_.arrival(run);
    if (!arrival) throw std::logic_error("a walk no longer meets its goal");
    run.wait(arrival->delay);
    path.visits.push_back({.delay = arrival->delay});
    path.visits.back().finish(question_.compiled.formula.mentions_deadlock
                                  ? region_of(run, terrain_.state().network().clocks.size())
                                  : arrival->where);

    const auto is_round = [](const Path::Visit& visit) { return visit.delay % 10 == 0; };
    for (std::int64_t& ticks = *path.ticks_per_unit; ticks > 1 && std::ranges::all_of(path.visits, is_round);
         ticks /= 10) {
      for (Path::Visit& visit : path.visits) visit.delay /= 10;
    }
    return path;
  }

  [[nodiscard]] bool has_work_left() const { return terrain_.work() < allowed_; }

  const Question& question_;
  Terrain terrain_;
  TimedActions actions_;  ///< They always lead to the goal.
  Atoms guard_;           ///< Of the step that was taken last.
  Work allowed_ = tuning::work_for_shortening;
};

}  // namespace

Path shortened(const Path& walked, const Question& question, const semantics::Program& whole) {
  assert(walked.ticks_per_unit == tuning::walk_ticks_per_unit);
  return Shortener(walked, question, whole).run();
}

}  // namespace lazyta::checker
