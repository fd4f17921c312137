#include "semantics/steps/listeners.hpp"

#include <algorithm>

namespace lazyta::semantics {

std::optional<std::vector<frontend::Address>> writes_of_listener(const frontend::Network& network,
                                                                 std::uint32_t process, Footprints& footprints) {
  const frontend::Process& listener = network.processes[process];
  const auto is_plain = [](const frontend::Location& location) {
    return location.invariant.empty() && location.rates.empty();
  };
  const auto is_urgent = [](const frontend::Template::Location& location) {
    return location.urgent || location.committed;
  };
  if (!std::ranges::all_of(listener.locations, is_plain) ||
      std::ranges::any_of(network.template_of(listener).locations, is_urgent) ||
      std::ranges::count(listener.edges, frontend::Sync::send, &frontend::Edge::sync) > 0)
    return std::nullopt;
  footprints.spend(network.processes.size() + network.channels.size());
  if (network.before_update != frontend::no_expr || network.after_update != frontend::no_expr ||
      std::ranges::any_of(network.channels, &frontend::Channel::priority) ||
      std::ranges::any_of(network.processes, [&](const auto& other) { return other.priority != listener.priority; }))
    return std::nullopt;

  Footprint all;
  for (const frontend::Edge& edge : listener.edges) {
    Range channels;
    all.add(footprints.of(edge.channel, &channels));
    bool is_handshake = false;
    channels.within(0, std::ssize(network.channels) - 1).for_each([&](std::int64_t channel) {
      is_handshake |= !network.channels[channel].broadcast;
    });
    if (is_handshake) return std::nullopt;
    all.add(footprints.of(edge.guard));
    all.add(footprints.of(edge.update));
    if (all.may_fault) return std::nullopt;
  }
  return std::move(all.writes);
}

std::vector<frontend::Address> read_by_conditions(const frontend::Network& network,
                                                  std::span<const std::uint32_t> absent, Footprints& footprints) {
  std::vector<frontend::Address> cells;
  const auto add = [&](const frontend::Conjunction& conjunction) {
    const Footprint footprint = footprints.of(conjunction);
    cells.insert(cells.end(), footprint.reads.begin(), footprint.reads.end());
  };
  for (std::uint32_t process = 0; process < network.processes.size(); ++process) {
    if (std::ranges::binary_search(absent, process)) continue;
    for (const frontend::Location& location : network.processes[process].locations) add(location.invariant);
    for (const frontend::Edge& edge : network.processes[process].edges) add(edge.guard);
  }
  make_set(cells);
  return cells;
}

}  // namespace lazyta::semantics
