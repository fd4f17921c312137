#include "checker/reach/reachability.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <new>

namespace lazyta::checker {
namespace {

/// A deadlock in the exact zone of the path is real, and spares the search a fresh start with larger bounds.
Witness confirm(const Finding& finding, Search& search, const Question& question) {
  if (!finding.unconfirmed) return witness_of(finding, search, question);
  Path path = search.path_to(finding);
  const zones::Dbm exact = path.exact_zone(question.space);
  bool real = false;
  try {
    const auto end_there = [&](const zones::Dbm&, const zones::Conjunction& cut) {
      path.visits.back().finish(cut);
      return real = true;
    };
    if (!exact.empty()) for_each_piece(search.zone_graph(), exact, question.property(), end_there);
  } catch (const Fault&) {
    // It may lie outside the exact zone.
  }
  if (!real) search.store().doubts.settle();
  return {.path = std::move(path)};
}

/// A search of its own that passes faults by. Its nodes count as visited, but not as stored.
class SideSearch {
 public:
  SideSearch(const Question& question, Strategy::Priority priority)
      : question_(question),
        counts_(question.budget, SavedCounts::Visits::added),
        search_(question.space,
                {.engine = question.strategy.engine,
                 .zones = question.strategy.zones,
                 .priority = priority,
                 .skips_faults = true,
                 .follows_all_steps = priority == Strategy::Priority::fewest_steps},
                question.budget) {}

  std::optional<Witness> run(const Goal& goal, std::uint64_t visits) {
    const std::optional<Finding> finding = search_.run(goal, visits);
    cut_short_ = !finding && !search_.complete();
    if (!finding || finding->fault) return std::nullopt;
    return confirm(*finding, search_, question_);
  }
  [[nodiscard]] bool cut_short() const { return cut_short_; }

 private:
  const Question& question_;
  SavedCounts counts_;
  Search search_;
  bool cut_short_ = false;
};

/// UPPAAL searches breadth first, so it answers wherever the goal is nearer than every fault. This search goes as deep
/// as the nearest fault, and a little further, since an answer is of more use than an error.
Witness prefer_goal(const Question& question, Witness failure) {
  Goal goal = goal_of(question);
  std::uint32_t fault_depth = std::numeric_limits<std::uint32_t>::max();
  std::uint64_t visits = 0;
  goal.in_node = [&, meets = goal.in_node](ZoneGraph& zone_graph, std::uint32_t depth, Finding& here) {
    if (meets && meets(zone_graph, depth, here) == Goal::Then::stop) return Goal::Then::stop;
    if (++visits > tuning::visits_past_fault && depth > fault_depth) return Goal::Then::prune;
    if (std::ranges::any_of(zone_graph.transitions(), &Step::fault)) fault_depth = std::min(fault_depth, depth);
    return Goal::Then::expand;
  };

  const auto cut_short = [&](const std::string& cause) {
    failure.remark = "The breadth-first search for a goal that is nearer than this was cut short. " + cause;
  };
  bool exhausted = false;
  try {
    {
      SideSearch search(question, Strategy::Priority::fewest_steps);
      if (auto witness = search.run(goal, tuning::visits_before_fault)) return *witness;
      exhausted = !search.cut_short();
      if (!exhausted) cut_short(fmt::format("It has visited its limit of {} nodes", tuning::visits_before_fault));
    }
    if (question.options.order != Order::automatic) return failure;
    if (auto witness =
            SideSearch(question, Strategy::Priority::newest).run(goal_of(question), tuning::visits_past_fault))
      return *witness;
  } catch (const semantics::Interrupted&) {
    if (!exhausted) cut_short(question.budget.explain());
  } catch (const std::bad_alloc&) {
    if (!exhausted) cut_short("Out of memory");
  }
  return failure;
}

}  // namespace

Goal goal_of(const Question& question) {
  if (!question.compiled.formula.timed) return {.in_state = question.property()};
  return {.in_node = [&question](ZoneGraph& zone_graph, std::uint32_t, Finding& here) {
    try {
      std::optional<zones::Conjunction> where = find_satisfying_part(zone_graph, question.property());
      if (!where) return Goal::Then::expand;
      here.where = std::move(*where);
    } catch (const NeedsSymmetricBounds&) {
      here.unconfirmed = true;
    }
    return Goal::Then::stop;
  }};
}

Witness witness_for(const Finding& finding, Search& search, const Question& question) {
  Witness witness = confirm(finding, search, question);
  if (!witness.fault || witness.fault->kind == Fault::Kind::limit || question.is_constant()) return witness;
  return prefer_goal(question, std::move(witness));
}

}  // namespace lazyta::checker
