// A depth-first search under the static bounds. Subsumption is used only in the two directions that simulation allows:
//  - a node that is inside a finished one has no maximal path either;
//  - a node that is around one on the stack can repeat the steps between them for ever.
// A node inside one on the stack proves nothing, and is searched. Finished nodes stay finished, so all the p-states of
// p --> q share one search.
#include "checker/liveness/liveness.hpp"

#include <algorithm>

#include "checker/liveness/confinement.hpp"

namespace lazyta::checker {
namespace {

class MaximalPaths {
 public:
  using Start = std::function<void(const Confinement::Visit&)>;

  MaximalPaths(const semantics::StateSpace& space, semantics::Property property, bool timed, Budget& budget)
      : store_(space, Store::Zones::profiles, budget), confinement_(store_, property, timed) {}
  ~MaximalPaths() { store_.budget.report(confinement_.zone_graph.progress); }

  /// Whether there is one from the nodes that `start` visits.
  bool search(const Start& start);
  /// After a successful search: appends its path. The first visit is also the last of `path`, if that has any.
  void extend(Path& path, const Start& start);
  Confinement& confinement() { return confinement_; }
  [[nodiscard]] bool approximate() const { return store_.approximate; }
  [[nodiscard]] std::optional<Fault> fault() const { return end_.fault; }

 private:
  /// A node as its discrete state lists it.
  struct Visited {
    ZoneId zone;
    bool finished;
    std::uint32_t level;  ///< Its place on the stack, until it is finished.
  };
  struct Level {
    SymbolicId node;
    std::size_t first_pending;
  };

  bool visit(SymbolicId node);
  void finish(SymbolicId node);

  Store store_;
  Confinement confinement_;
  std::vector<Level> stack_;
  std::vector<SymbolicId> pending_;
  Confinement::End end_{Trace::Ending::loop};
  std::size_t loop_start_ = 0;
};

bool MaximalPaths::search(const Start& start) {
  start([&](SymbolicId node, const Step*, const Confinement::Route&) {
    pending_.push_back(node);
    return false;
  });
  while (!pending_.empty() || !stack_.empty()) {
    store_.budget.check();
    if (!stack_.empty() && stack_.back().first_pending == pending_.size()) {
      finish(stack_.back().node);
      stack_.pop_back();
      continue;
    }
    const SymbolicId node = pending_.back();
    pending_.pop_back();
    if (visit(node)) return true;
  }
  return false;
}

bool MaximalPaths::visit(SymbolicId node) {
  const zones::Matrix zone = store_.zone(node.zone, store_.clocks(node.state));
  const std::span<Visited> members = store_.members<Visited>(node.state);
  for (const Visited& member : members) {
    const zones::Inclusion inclusion = store_.kernels.compare(zone.data, store_.entries(member.zone), zone.bytes());
    if (member.finished && inclusion.inside) return false;
    if (!member.finished && inclusion.around) {
      loop_start_ = member.level;
      stack_.push_back({node, pending_.size()});
      return true;
    }
  }
  stack_.push_back({node, pending_.size()});
  ZoneGraph& zone_graph = confinement_.zone_graph;
  store_.add_member(node.state, members.size(),
                    Visited{node.zone, false, static_cast<std::uint32_t>(stack_.size() - 1)}, zone_graph.allocators);
  ++zone_graph.progress.stored;
  if (++zone_graph.progress.visited == tuning::visits_between_reports) store_.budget.report(zone_graph.progress);

  const auto end = confinement_.expand(node, [&](SymbolicId next, const Step*, const Confinement::Route&) {
    pending_.push_back(next);
    return false;
  });
  if (end) end_ = *end;
  return end.has_value();
}

/// The node replaces the finished ones inside it.
void MaximalPaths::finish(SymbolicId node) {
  const zones::Matrix zone = store_.zone(node.zone, store_.clocks(node.state));
  const std::span<Visited> members = store_.members<Visited>(node.state);
  const auto end = std::remove_if(members.begin(), members.end(), [&](const Visited& member) {
    return member.zone == node.zone ||
           (member.finished && store_.kernels.compare(zone.data, store_.entries(member.zone), zone.bytes()).around);
  });
  confinement_.zone_graph.progress.stored -= members.end() - end - 1;
  store_.add_member(node.state, end - members.begin(), Visited{node.zone, true}, confinement_.zone_graph.allocators);
}

void MaximalPaths::extend(Path& path, const Start& start) {
  Confinement::Route route;
  std::size_t level = 0;
  const auto follow = [&](SymbolicId node, const Step* step, const Confinement::Route& way) {
    if (node != stack_[level].node) return false;
    if (step != nullptr) path.visits.back().leave(*step, store_.space);
    route = way;
    return true;
  };
  start(follow);
  // After a prefix, the confined part begins at some instant within its last state.
  if (path.visits.empty()) {
    path.first_renaming = confinement_.zone_graph.first_renaming();
  } else {
    route.emplace(route.begin());
    path.visits.pop_back();
  }
  path.ending = end_.ending;
  path.loop_start = path.visits.size() + loop_start_;
  for (;;) {
    const SymbolicId node = stack_[level].node;
    confinement_.zone_graph.enter(node);
    path.enter(confinement_.zone_graph).waypoints = route;
    if (++level == stack_.size()) break;
    confinement_.expand(node, follow);
  }
  path.visits.back().finish(end_.where);
  if (!end_.onward) return;
  const auto& [departure, arrival] = *end_.onward;
  path.visits.back().assignments = departure.assignments;
  path.visits.back().edges = departure.edges;
  path.visits.back().renaming = departure.renaming;
  path.visits.push_back(arrival.visits.front());
  path.approximate |= arrival.approximate;
}

}  // namespace

Outcome find_maximal_path(const Question& question) {
  const bool leads_to = question.query.kind == frontend::Query::Kind::leads_to;
  const semantics::Query& query = question.compiled;
  const bool timed = query.formula.timed || query.consequence.timed;
  semantics::StateSpace space = question.space;
  if (timed) space.bounds.make_symmetric();

  question.budget.start_graph();
  MaximalPaths paths(space, leads_to ? semantics::Property{&query.consequence, true} : question.property(), timed,
                     question.budget);
  Witness witness;
  if (!leads_to) {
    const MaximalPaths::Start start = [&](const Confinement::Visit& visit) { paths.confinement().start(visit); };
    try {
      if (!paths.search(start)) return {.approximate = paths.approximate()};
    } catch (const Fault& fault) {
      witness = {fault, paths.confinement().visit_with(fault)};  // In the initial state.
      witness.path.first_renaming = paths.confinement().zone_graph.first_renaming();
      return {std::move(witness)};
    }
    if (wants_path(question)) paths.extend(witness.path, start);
  } else {
    assert(!space.has_stubborn_sets);
    Search reachable(space, question.solo(Engine::static_bounds), question.budget);
    ZoneGraph* at_premise = nullptr;
    const MaximalPaths::Start start = [&](const Confinement::Visit& visit) {
      paths.confinement().start(*at_premise, question.property(), visit);
    };
    const auto in_node = [&](ZoneGraph& zone_graph, std::uint32_t, Finding& here) {
      at_premise = &zone_graph;
      try {
        const bool found = paths.search(start);
        paths.confinement().zone_graph.progress.discrete = 0;  // The outer search counts them.
        return found ? Goal::Then::stop : Goal::Then::expand;
      } catch (const Fault& fault) {
        // `deadlock` has the faults of the steps, and the trace must go on to where that step is enabled.
        if (const Step* const step = step_with(fault, zone_graph)) here.where = conjunction_of(step->guard);
        throw;
      }
    };
    const std::optional<Finding> finding = reachable.run({.in_node = in_node});
    if (!finding) return {.approximate = paths.approximate() || reachable.store().approximate};
    witness = witness_of(*finding, reachable, question);  // Which leaves the zone graph at the finding.
    if (finding->fault) return {std::move(witness)};
    if (wants_path(question)) paths.extend(witness.path, start);
  }
  witness.fault = paths.fault();
  return {std::move(witness)};
}

}  // namespace lazyta::checker
