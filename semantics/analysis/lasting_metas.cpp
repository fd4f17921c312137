#include "semantics/analysis/lasting_metas.hpp"

#include <algorithm>
#include <optional>

namespace lazyta::semantics {
namespace {

bool is_meta(const frontend::Cell& cell) { return cell.role == frontend::Cell::Role::meta; }

/// Collects many sets of cells without losing precision, and without going through an array for each of them.
class CellUnion {
 public:
  explicit CellUnion(const frontend::Network& network) : network_(network), ends_(network.cells.size()) {}

  void add(const CellSet& cells) {
    for (const auto [first, last] : cells.intervals()) ends_[first] = std::max(ends_[first], last + 1);
  }

  void add_metas_to(MetaSet& metas) const {
    frontend::Address end = 0;
    for (frontend::Address cell = 0; cell < ends_.size(); ++cell) {
      end = std::max(end, ends_[cell]);
      if (cell < end && is_meta(network_.cells[cell])) metas[cell] = true;
    }
  }

 private:
  const frontend::Network& network_;
  std::vector<frontend::Address> ends_;  ///< By cell: the end of the longest interval that starts there.
};

}  // namespace

bool has_metas(const frontend::Network& network) { return std::ranges::any_of(network.cells, is_meta); }

void add_metas(const frontend::Network& network, const CellSet& cells, MetaSet& metas) {
  cells.for_each([&](frontend::Address cell) {
    if (is_meta(network.cells[cell])) metas[cell] = true;
  });
}

MetaSet metas_in_conditions(const frontend::Network& network, const AccessAnalysis& accesses) {
  CellUnion read(network);
  for (const frontend::Process& process : network.processes) {
    for (const frontend::Location& location : process.locations) read.add(accesses.of(location).may_read);
    for (const frontend::Edge& edge : process.edges) {
      read.add(accesses.of(edge.guard).may_read);
      read.add(accesses.of(edge.channel).may_read);
    }
  }
  MetaSet metas(network.cells.size());
  read.add_metas_to(metas);
  return metas;
}

/// A step runs `before_update`, the update of its internal or sending edge, those of the receivers, and `after_update`.
MetaSet lasting_metas(const frontend::Network& network, const AccessAnalysis& accesses) {
  const Accesses before = accesses.of(network.before_update);
  CellUnion exposed(network);
  exposed.add(before.read_before_written);
  const auto expose = [&](const CellSet& cells) { exposed.add(cells.without(before.surely_written)); };

  std::optional<SureCellSet> written_in_every_step;
  const std::vector<std::optional<SureCellSet>> written_by_senders = accesses.written_by_senders();
  for (const frontend::Process& process : network.processes) {
    for (const frontend::Edge& edge : process.edges) {
      if (edge.sync == frontend::Sync::receive) continue;
      const Accesses update = accesses.of(edge.update);
      expose(update.read_before_written);
      keep_common(written_in_every_step, update.surely_written);
    }
  }
  for (const frontend::Process& process : network.processes) {
    for (const frontend::Edge& edge : process.edges) {
      if (edge.sync != frontend::Sync::receive) continue;
      const CellSet read = accesses.of(edge.update).read_before_written;
      if (read.empty()) continue;
      accesses.ranges().channels(edge.channel).for_each([&](std::int64_t channel) {
        if (written_by_senders[channel]) expose(read.without(*written_by_senders[channel]));
      });
    }
  }
  if (written_in_every_step)
    expose(accesses.of(network.after_update).read_before_written.without(*written_in_every_step));

  MetaSet metas = metas_in_conditions(network, accesses);
  exposed.add_metas_to(metas);
  return metas;
}

}  // namespace lazyta::semantics
