#include "semantics/reduce/dead/dead_variables.hpp"

#include <numeric>
#include <optional>

#include "semantics/steps/footprints.hpp"

namespace lazyta::semantics {
namespace {

/// By location.
std::vector<CellSet> live_cells(const Program& program, const frontend::Process& process,
                                std::span<const std::optional<SureCellSet>> by_senders) {
  struct Predecessor {
    std::uint32_t location;
    SureCellSet written;
  };
  std::vector<CellSet> live;
  for (const frontend::Location& location : process.locations) live.push_back(program.accesses.of(location).may_read);
  std::vector<std::vector<Predecessor>> predecessors(live.size());
  for (const frontend::Edge& edge : process.edges) {
    live[edge.source].add(program.accesses.of(edge.guard).may_read);
    live[edge.source].add(program.accesses.of(edge.channel).may_read);
    std::optional<SureCellSet> received = SureCellSet();
    if (edge.sync == frontend::Sync::receive) {
      received.reset();
      program.ranges.channels(edge.channel).for_each([&](std::int64_t channel) {
        if (by_senders[channel]) keep_common(received, *by_senders[channel]);
      });
    }
    if (!received) continue;  // Nobody sends.
    const Accesses update = program.accesses.of(edge.update);
    live[edge.source].add(update.read_before_written.without(*received));
    received->add(update.surely_written);
    if (edge.source != edge.target) predecessors[edge.target].push_back({edge.source, std::move(*received)});
  }

  std::vector<std::uint32_t> grown(live.size());
  std::iota(grown.begin(), grown.end(), 0);
  std::vector<bool> is_listed(live.size(), true);
  while (!grown.empty()) {
    program.stop.check();
    const std::uint32_t location = grown.back();
    grown.pop_back();
    is_listed[location] = false;
    for (const Predecessor& predecessor : predecessors[location]) {
      if (!live[predecessor.location].add(live[location].without(predecessor.written)) ||
          is_listed[predecessor.location])
        continue;
      is_listed[predecessor.location] = true;
      grown.push_back(predecessor.location);
    }
  }
  return live;
}

}  // namespace

Hiding find_dead_variables(const Program& program, const CellSet& observed) {
  const frontend::Network& network = program.network;
  std::vector<bool> is_optional(network.cells.size());
  for (const frontend::Address cell : program.state_variables) is_optional[cell] = true;
  const auto keep_always = [&](const CellSet& cells) {
    cells.for_each([&](frontend::Address cell) { is_optional[cell] = false; });
  };
  keep_always(observed);
  for (const frontend::ExprId hook : {network.before_update, network.after_update})
    keep_always(program.accesses.of(hook).read_before_written);

  const std::vector<std::optional<SureCellSet>> by_senders = program.accesses.written_by_senders();
  std::vector<std::vector<CellSet>> live;
  for (const frontend::Process& process : network.processes) {
    const std::vector<CellSet>& by_location = live.emplace_back(live_cells(program, process, by_senders));
    CellSet everywhere = by_location.front();
    for (const CellSet& cells : by_location) everywhere = everywhere.intersection(cells);
    keep_always(everywhere);
  }

  Hiding hiding;
  std::ranges::copy_if(program.state_variables, std::back_inserter(hiding.optional),
                       [&](frontend::Address cell) { return is_optional[cell]; });
  std::size_t entries = 0;
  for (const std::vector<CellSet>& by_location : live) {
    std::vector<Hiding::Cells>& lists = hiding.live.emplace_back();
    for (const CellSet& cells : by_location) {
      program.stop.check();
      Hiding::Cells& list = lists.emplace_back();
      for (const auto [first, last] : cells.intervals())
        list.insert(list.end(), std::ranges::lower_bound(hiding.optional, first),
                    std::ranges::upper_bound(hiding.optional, last));
      if ((entries += list.size()) > tuning::most_live_entries) throw TooMuchWork();
    }
  }
  return hiding;
}

}  // namespace lazyta::semantics
