#include "certifier/graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

namespace lazyta::certifier {
namespace {

/// A certificate spells a discrete state as columns of values: locations, variables, then sides of differences.
class Columns {
 public:
  explicit Columns(const semantics::Product& product) : product_(product), memory_(product.program.bytecode.memory) {
    const frontend::Network& network = product.program.network;
    const auto add_cell = [&](frontend::Address cell, const std::string& name) {
      // The value of a meta variable that is no part of the state does not matter.
      const bool matters = network.cells[cell].role != frontend::Cell::Role::meta ||
                           std::ranges::binary_search(product.program.state_variables, cell);
      columns_.push_back(
          {cell, matters ? product.program.ranges.of_cell(cell) : semantics::Range::any_integer(), name});
    };
    for (const frontend::Process& process : network.processes) {
      add_cell(process.location_cell, "the location of " + process.name);
    }
    for (const frontend::Named& variable : network.variables) add_cell(variable.cell, variable.name);

    for (const semantics::Difference& difference : product.differences.all()) {
      columns_.push_back({static_cast<frontend::Address>(memory_.size()),
                          {0, std::ssize(difference.cuts), 1},
                          fmt::format("the side of {} - {}", network.clocks[difference.left - 1].name,
                                      network.clocks[difference.right - 1].name)});
      memory_.push_back(0);
    }
  }

  Graph::Packed read_state(Reader& reader) {
    using Limits = std::numeric_limits<std::int32_t>;
    reader.sparse_list("a column", std::ssize(columns_), [&](std::int64_t column) {
      columns_[column].value = reader.signed_number("a value", Limits::min(), Limits::max());
    });
    for (const Column& column : columns_) {
      const std::int64_t value = column.value;
      if (column.range.within(value, value).empty()) {
        throw Refusal(fmt::format("{} cannot be {} in this model", column.name, value));
      }
      memory_[column.cell] = static_cast<std::int32_t>(value);
    }
    return product_.codec.pack(memory_);
  }

 private:
  struct Column {
    frontend::Address cell;
    semantics::Range range;
    std::string name;
    std::int64_t value = 0;
  };

  const semantics::Product& product_;
  std::vector<Column> columns_;
  std::vector<std::int32_t> memory_;
};

void check_invariants(semantics::State& state) {
  std::vector<semantics::Atom> atoms;
  for (std::uint32_t process = 0; process < state.process_count(); ++process) {
    if (!state.collect(state.location(process).invariant, atoms)) {
      throw Refusal("its state breaks the invariant of " + state.product().program.network.processes[process].name);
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

std::vector<semantics::Difference> read_differences(Reader& reader, const frontend::Network& network) {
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
  return differences;
}

Graph::Graph(Reader& reader, const semantics::Product& product) {
  Columns columns(product);
  semantics::State state(product);
  while (reader.number("the mark of a node", 1) == 1) {
    try {
      auto& [packed, nodes] = *states_.try_emplace(columns.read_state(reader)).first;
      state.enter(packed);
      if (nodes.empty()) check_invariants(state);
      nodes.push_back(&read_node(reader, std::ssize(product.program.network.clocks), state.may_delay()));
      entries_.push_back({&packed, nodes.back()});
    } catch (const std::runtime_error& cause) {
      throw Refusal(fmt::format("node {}: {}", entries_.size() + 1, cause.what()));
    }
  }
  zones_ = {};
}

const Node& Graph::read_node(Reader& reader, std::int64_t clocks, bool may_delay) {
  const std::size_t bounds = read_reference(reader, bounds_, [&](std::vector<ClockBounds>& list) {
    list.emplace_back();
    reader.sparse_list("a clock", clocks + 1, [&](std::int64_t clock) {
      if (clock == 0) reader.damaged("a clock");
      const std::int64_t lower = reader.signed_number("a bound L", -1, max_bound / 2);
      const std::int64_t upper = reader.signed_number("a bound U", -1, max_bound / 2);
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

std::span<const Node*> Graph::at(std::span<const semantics::Word> state) {
  key_.assign(state.begin(), state.end());
  const auto found = states_.find(key_);
  return found == states_.end() ? std::span<const Node*>() : found->second;
}

}  // namespace lazyta::certifier
