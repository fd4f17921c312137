#include "certifier/graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "certifier/edges.hpp"

namespace lazyta::certifier {
namespace {

/// A certificate spells a discrete state as columns of values: locations, variables, then sides of differences.
class Columns {
 public:
  explicit Columns(const semantics::PlainState& state) : values_(state.packed().size()) {
    const frontend::Network& network = state.network();
    const auto add_cell = [&](frontend::Address address, const std::string& name) {
      const frontend::Cell& cell = network.cells[address];
      columns_.push_back({std::min(cell.min, cell.initial), std::max(cell.max, cell.initial), name});
    };
    for (const frontend::Process& process : network.processes) {
      add_cell(process.location_cell, "the location of " + process.name);
    }
    for (const frontend::Named& variable : network.variables) add_cell(variable.cell, variable.name);
    for (const semantics::Difference& difference : state.differences().all()) {
      columns_.push_back({0, std::ssize(difference.cuts),
                          fmt::format("the side of {} - {}", network.clocks[difference.left - 1].name,
                                      network.clocks[difference.right - 1].name)});
    }
  }

  const Graph::Packed& read_state(Reader& reader) {
    using Limits = std::numeric_limits<std::int32_t>;
    reader.sparse_list("a column", std::ssize(columns_), [&](std::int64_t column) {
      values_[column] = static_cast<semantics::Word>(reader.signed_number("a value", Limits::min(), Limits::max()));
    });
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      const auto value = static_cast<std::int32_t>(values_[column]);
      if (value < columns_[column].min || value > columns_[column].max) {
        throw Refusal(fmt::format("{} cannot be {} in this model", columns_[column].name, value));
      }
    }
    return values_;
  }

 private:
  struct Column {
    std::int64_t min;
    std::int64_t max;
    std::string name;
  };

  std::vector<Column> columns_;
  Graph::Packed values_;
};

void check_invariants(semantics::PlainState& state) {
  std::vector<semantics::Atom> atoms;
  for (std::uint32_t process = 0; process < state.process_count(); ++process) {
    if (!state.collect(state.location(process).invariant, atoms)) {
      throw Refusal("its state breaks the invariant of " + state.network().processes[process].name);
    }
  }
}

/// The index of an item that is either spelt out here, or named by its number.
template <class Item, class ReadItem>
std::size_t read_reference(Reader& reader, std::vector<Item>& known, const ReadItem& read_item) {
  const std::int64_t number = reader.number("a reference", std::ssize(known));
  if (number != 0) return number - 1;
  read_item(known.emplace_back());
  return known.size() - 1;
}

}  // namespace

semantics::Differences read_differences(Reader& reader, const frontend::Network& network) {
  constexpr std::int64_t most = semantics::max_difference_cuts;
  constexpr Bound largest_cut = at_most(semantics::max_clock_constant);
  std::vector<semantics::Difference> differences;
  std::int64_t cuts_left = most;
  for (std::int64_t left = reader.number("the number of differences", most); left > 0; --left) {
    semantics::Difference& difference = differences.emplace_back();
    difference.left = reader.number("a clock", std::ssize(network.clocks));
    difference.right = reader.number("a clock", std::ssize(network.clocks));
    if (difference.left == 0 || difference.left >= difference.right) reader.damaged("a clock");
    for (std::int64_t cuts = reader.number("the number of cuts", cuts_left); cuts > 0; --cuts, --cuts_left) {
      const Bound least = difference.cuts.empty() ? 1 - largest_cut : difference.cuts.back() + 1;
      difference.cuts.push_back(reader.signed_number("a cut", least, largest_cut));
    }
  }
  return semantics::Differences(std::move(differences));
}

Graph::Graph(Reader& reader, semantics::PlainState& state, const ClaimedReductions& reductions, Zones zones) {
  Columns columns(state);
  while (reader.number("the mark of a node", 1) == 1) {
    try {
      state.enter(columns.read_state(reader));
      auto& [packed, nodes] = *states_.try_emplace({state.packed().begin(), state.packed().end()}).first;
      if (nodes.empty()) check_invariants(state);
      nodes.push_back(&read_node(reader, std::ssize(state.network().clocks),
                                 zones == Zones::closed_under_delays && state.may_delay()));
      Entry entry{&packed, nodes.back()};
      read_reductions(reader, state.network(), reductions, entry);
      entries_.push_back(std::move(entry));
    } catch (const std::runtime_error& cause) {
      throw Refusal(fmt::format("node {}: {}", entries_.size() + 1, cause.what()));
    }
  }
  zones_ = {};
}

void Graph::read_reductions(Reader& reader, const frontend::Network& network, const ClaimedReductions& reductions,
                            Entry& entry) {
  for (std::int64_t left = reductions.generators.all().empty() ? 0 : reader.number("the number of words"); left > 0;
       --left)
    entry.words.push_back(
        read_reference(reader, words_, [&](GeneratorWord& word) { word = reductions.generators.read_word(reader); }));
  for (std::int64_t left = reductions.stubborn_check ? reader.number("the number of held edges") : 0; left > 0;
       --left) {
    const std::size_t edge =
        read_reference(reader, edges_, [&](semantics::EdgeRef& ref) { ref = read_edge(reader, network); });
    entry.stubborn.held.push_back(edges_[edge]);
  }
  if (entry.stubborn.held.empty()) return;
  const auto clock = static_cast<semantics::ClockId>(reader.number("a clock", std::ssize(network.clocks)));
  const auto constant = static_cast<std::int32_t>(reader.number("an instant", semantics::max_clock_constant));
  if (clock != 0) entry.stubborn.instant = {clock, semantics::Atom::Relation::greater_equal, constant};
}

const Node& Graph::read_node(Reader& reader, std::int64_t clocks, bool may_delay) {
  const std::size_t bounds = read_reference(reader, bounds_, [&](std::vector<ClockBounds>& list) {
    list.emplace_back();
    reader.sparse_list("a clock", clocks + 1, [&](std::int64_t clock) {
      if (clock == 0) reader.damaged("a clock");
      const std::int64_t lower = reader.signed_number("a bound L", -1, highest_bound);
      const std::int64_t upper = reader.signed_number("a bound U", -1, highest_bound);
      if (lower >= 0 || upper >= 0) list.push_back({static_cast<semantics::ClockId>(clock), lower, upper});
    });
  });
  const std::size_t zone = read_reference(reader, zones_, [&](std::vector<Constraint>& list) {
    reader.sparse_list("a pair of clocks", (clocks + 1) * (clocks + 1), [&](std::int64_t position) {
      list.push_back({static_cast<std::size_t>(position / (clocks + 1)),
                      static_cast<std::size_t>(position % (clocks + 1)),
                      reader.signed_number("a bound of a zone", -max_bound, max_bound)});
    });
  });

  const auto [entry, fresh] = nodes_.try_emplace({zone, bounds, may_delay});
  Node& node = entry->second;
  if (!fresh) return node;
  node.bounds = bounds_[bounds];
  node.zone = Zone(Zone(), node.bounds.size() - 1);
  for (const Constraint& given : zones_[zone]) {
    const Constraint constraint{node.row_of(given.left), node.row_of(given.right), given.bound};
    const bool has_rows = (constraint.left != 0 || given.left == 0) && (constraint.right != 0 || given.right == 0);
    if (has_rows && !node.zone.constrain(constraint)) throw Refusal("its zone is empty");
  }
  if (may_delay) node.zone.delay();
  return node;
}

void Graph::withdraw_all() {
  for (auto& [state, nodes] : states_) nodes.clear();
}

std::span<const Node*> Graph::at(std::span<const semantics::Word> state) {
  key_.assign(state.begin(), state.end());
  const auto found = states_.find(key_);
  return found == states_.end() ? std::span<const Node*>() : found->second;
}

}  // namespace lazyta::certifier
