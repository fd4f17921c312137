#include "semantics/steps/dependencies.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "frontend/network/traversal.hpp"

namespace lazyta::semantics {
namespace {

using frontend::Op;
using frontend::Sync;

void append(std::vector<std::uint32_t>& to, const std::vector<std::uint32_t>& more, Footprints& footprints) {
  footprints.spend(more.size());
  to.insert(to.end(), more.begin(), more.end());
}

}  // namespace

bool overlap(std::span<const std::uint32_t> first, std::span<const std::uint32_t> second) {
  return std::ranges::any_of(first, [&](std::uint32_t item) { return std::ranges::binary_search(second, item); });
}

bool Dependencies::can_describe(const frontend::Network& network) {
  const auto has_difference = [](const frontend::Conjunction& conjunction) {
    return std::ranges::any_of(conjunction,
                               [](const auto& part) { return part.comparison.right != frontend::no_expr; });
  };
  const auto is_odd = [&](const frontend::Location& location) {
    return !location.rates.empty() || has_difference(location.invariant);
  };
  return std::ranges::none_of(network.processes, [&](const frontend::Process& process) {
    return std::ranges::any_of(process.locations, is_odd) ||
           std::ranges::any_of(process.edges, has_difference, &frontend::Edge::guard);
  });
}

Dependencies::Dependencies(const frontend::Network& network, Footprints& footprints,
                           std::span<const std::uint32_t> absent)
    : network_(network), senders_(network.channels.size()), receivers_(network.channels.size()) {
  for (const frontend::Process& process : network.processes) {
    first_location_.push_back(network.cells.size() + invariants_.size());
    for (const frontend::Location& location : process.locations)
      invariants_.push_back(footprints.of(location.invariant));
  }

  Footprint hooks = footprints.of(network.before_update);
  hooks.add(footprints.of(network.after_update));
  for (std::uint32_t process = 0; process < network.processes.size(); ++process) {
    first_edge_.push_back(edges_.size());
    if (std::ranges::binary_search(absent, process)) continue;
    std::vector<bool> can_synchronise(network.processes[process].locations.size());
    for (std::uint32_t edge = 0; edge < network.processes[process].edges.size(); ++edge) {
      add_edge({process, edge}, hooks, footprints);
      if (edges_.back().sync != Sync::none) can_synchronise[edges_.back().source] = true;
    }
    for (Edge& edge : std::span(edges_).subspan(first_edge_.back())) {
      if (edge.from_committed && edge.source != edge.target && can_synchronise[edge.source])
        edge.leaves_committed_partner = true;
    }
  }
  add_invariants(footprints);
  add_broadcasts(footprints);
  add_priorities(footprints);
  add_delays(footprints);
}

void Dependencies::add_edge(EdgeRef ref, const Footprint& hooks, Footprints& footprints) {
  const frontend::Edge& written = network_.processes[ref.process].edges[ref.edge];
  const auto& locations = network_.template_of(network_.processes[ref.process]).locations;
  Edge edge{.ref = ref,
            .source = written.source,
            .target = written.target,
            .sync = written.sync,
            .is_urgent = written.sync != Sync::none,
            .from_committed = locations[written.source].committed,
            .to_committed = locations[written.target].committed};

  Range channels;
  const Footprint channel = footprints.of(written.channel, &channels);
  channels.within(0, std::ssize(network_.channels) - 1).for_each([&](std::uint32_t number) {
    footprints.spend(1);
    edge.channels.push_back(number);
    edge.may_broadcast |= network_.channels[number].broadcast;
    edge.is_urgent &= network_.channels[number].urgent;
    (edge.sync == Sync::send ? senders_ : receivers_)[number].push_back(edges_.size());
  });

  Footprint guard;
  Footprint comparisons;
  for (const frontend::Conjunct& conjunct : written.guard) {
    const Footprint own = footprints.of(conjunct);
    guard.add(own);
    if (conjunct.test == frontend::no_expr) comparisons.add(own);
    edge.test_causes.push_back(guard.may_fault ? guard.reads : own.reads);
    footprints.spend(guard.reads.size());
  }
  guard.add(channel);
  edge.guard_may_fault = guard.may_fault;
  edge.guard_reads = guard.reads;
  edge.clock_cause = guard.may_fault ? guard.reads : comparisons.reads;

  Footprint action = footprints.of(written.update);
  action.add(hooks);
  action.add(invariants_[in(ref.process, edge.target) - first_location_[0]]);
  edge.action_may_fault = action.may_fault;
  action.add(guard);
  action.add({.reads = {in(ref.process, edge.source)}});
  if (edge.source != edge.target) {
    const auto [first, second] = std::minmax(edge.source, edge.target);
    action.add({.writes = {in(ref.process, first), in(ref.process, second)}});
  }
  footprints.spend(action.reads.size() + action.writes.size());
  edge.reads = std::move(action.reads);
  edge.writes = std::move(action.writes);
  edges_.push_back(std::move(edge));
}

void Dependencies::add_invariants(Footprints& footprints) {
  std::map<Resource, std::vector<Resource>> locations_reading;
  for (std::size_t index = 0; index < invariants_.size(); ++index) {
    for (const Resource cell : invariants_[index].reads) locations_reading[cell].push_back(first_location_[0] + index);
  }
  for (Edge& edge : edges_) {
    const Resource own = in(edge.ref.process, 0);
    Resources exposed;
    for (const Resource cell : edge.writes) {
      if (const auto found = locations_reading.find(cell); found != locations_reading.end())
        append(exposed, found->second, footprints);
    }
    make_set(exposed);
    for (const Resource location : exposed) {
      if (location >= own && location - own < network_.processes[edge.ref.process].locations.size()) continue;
      const Footprint& invariant = invariants_[location - first_location_[0]];
      edge.reads.push_back(location);
      append(edge.reads, invariant.reads, footprints);
      edge.action_may_fault |= invariant.may_fault;
    }
    make_set(edge.reads);
  }
}

void Dependencies::add_broadcasts(Footprints& footprints) {
  for (Edge& sender : edges_) {
    if (sender.sync != Sync::send || !sender.may_broadcast) continue;
    for (const std::uint32_t channel : sender.channels) {
      for (const EdgeId id : receivers_[channel]) {
        const Edge& receiver = edges_[id];
        footprints.spend(1);
        if (receiver.ref.process == sender.ref.process) continue;
        sender.reads.push_back(in(receiver.ref.process, receiver.source));
        append(sender.reads, receiver.guard_reads, footprints);
      }
    }
    make_set(sender.reads);
  }
}

Dependencies::Priority Dependencies::priority_of(const Step& step) const {
  const Edge& first = edges_[id_of(step.edges[0])];
  Priority priority = first.least_priority;
  for (const std::uint32_t channel : first.channels)
    priority.first = std::max(priority.first, network_.channels[channel].priority);
  for (const EdgeRef ref : step.edges)
    priority.second = std::max(priority.second, network_.processes[ref.process].priority);
  return priority;
}

void Dependencies::add_priorities(Footprints& footprints) {
  int top_process = INT32_MIN;
  for (const frontend::Process& process : network_.processes) top_process = std::max(top_process, process.priority);
  const auto span_of = [&](const Edge& edge) {
    const int own = network_.processes[edge.ref.process].priority;
    if (edge.channels.empty()) return std::pair(Priority{0, own}, Priority{0, own});
    const auto [least, most] =
        std::ranges::minmax(edge.channels, {}, [&](auto number) { return network_.channels[number].priority; });
    return std::pair(Priority{network_.channels[least].priority, own},
                     Priority{network_.channels[most].priority, top_process});
  };

  std::map<Priority, Resources> read_at;
  for (Edge& edge : edges_) read_at[edge.least_priority = span_of(edge).first];
  if (read_at.empty()) return;
  const Priority lowest = read_at.begin()->first;
  for (const Edge& edge : edges_) {
    if (span_of(edge).second > lowest) append(read_at[span_of(edge).second], edge.reads, footprints);
  }
  for (auto& [priority, reads] : read_at) make_set(reads);
  for (Edge& edge : edges_) {
    if (edge.sync == Sync::receive) continue;
    for (auto higher = read_at.upper_bound(edge.least_priority); higher != read_at.end(); ++higher)
      append(edge.read_by_higher, higher->second, footprints);
    make_set(edge.read_by_higher);
  }
}

void Dependencies::add_delays(Footprints& footprints) {
  for (const frontend::Named& clock : network_.clocks) clocks_.push_back(clock.cell);
  make_set(clocks_);

  Resources limit_delays = clocks_;
  for (std::uint32_t process = 0; process < network_.processes.size(); ++process) {
    const auto& locations = network_.template_of(network_.processes[process]).locations;
    for (std::uint32_t location = 0; location < locations.size(); ++location) {
      const bool has_deadline = overlap(invariant_reads(process, location), clocks_);
      if (has_deadline) append(limit_delays, invariant_reads(process, location), footprints);
      if (has_deadline || locations[location].urgent || locations[location].committed)
        limit_delays.push_back(in(process, location));
    }
  }
  for (const Edge& edge : edges_) {
    if (std::ranges::none_of(edge.channels, [&](auto number) { return network_.channels[number].urgent; })) continue;
    limit_delays.push_back(in(edge.ref.process, edge.source));
    append(limit_delays, edge.guard_reads, footprints);
  }
  make_set(limit_delays);

  // To leave a location sooner only lifts a limit.
  for (Edge& edge : edges_) {
    edge.commutes_with_delays =
        !overlap(edge.reads, clocks_) && std::ranges::none_of(edge.writes, [&](Resource resource) {
          return resource != in(edge.ref.process, edge.source) && std::ranges::binary_search(limit_delays, resource);
        });
  }
}

bool Dependencies::may_hide_fault(const Edge& edge, const Edge& watcher) const {
  const bool is_receiver = watcher.sync == Sync::receive;
  if (edge.leaves_committed_partner && (is_receiver || !watcher.from_committed)) return true;
  if (edge.from_committed && is_receiver && watcher.may_broadcast) return true;
  return overlap(edge.writes, watcher.guard_reads) ||
         std::ranges::binary_search(edge.writes, in(watcher.ref.process, watcher.source));
}

/// Only a query's own expressions read locations, and each names its cell outright. `P.A` reads "in A" alone.
Dependencies::Resources Dependencies::read_by(const frontend::Query& query, Footprints& footprints) const {
  std::map<frontend::Address, std::uint32_t> processes;
  for (std::uint32_t index = 0; index < network_.processes.size(); ++index)
    processes[network_.processes[index].location_cell] = index;
  const Footprint footprint = footprints.of(query);
  Resources reads = footprint.reads;
  // Whether a fault is met may depend on `not deadlock`, which any step can spoil.
  if (footprint.may_fault && (query.formula.has_deadlock(true) || query.formula.has_deadlock(false))) {
    reads.resize(resource_count());
    std::iota(reads.begin(), reads.end(), 0);
    return reads;
  }
  const auto add_locations = [&](const frontend::Expr& load, Range locations) {
    if (load.op != Op::load || network_[load.operands[0]].op != Op::constant) return false;
    const auto found = processes.find(network_[load.operands[0]].value);
    if (found == processes.end()) return false;
    locations.within(0, std::ssize(network_.processes[found->second].locations) - 1).for_each([&](auto location) {
      reads.push_back(in(found->second, location));
    });
    return true;
  };

  std::vector<frontend::ExprId> open;
  for_each_expression(query, [&](frontend::ExprId id) { open.push_back(id); });
  while (!open.empty()) {
    const frontend::Expr& expr = network_[open.back()];
    open.pop_back();
    footprints.spend(1);
    const bool tests_constant =
        (expr.op == Op::equal || expr.op == Op::not_equal) && network_[expr.operands[1]].op == Op::constant;
    if (tests_constant && add_locations(network_[expr.operands[0]], Range::only(network_[expr.operands[1]].value)))
      continue;
    add_locations(expr, Range::any_integer());
    open.insert(open.end(), expr.operands.begin(), expr.operands.end());
  }
  make_set(reads);
  return reads;
}

}  // namespace lazyta::semantics
