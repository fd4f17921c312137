#include "semantics/analysis/idle_metas.hpp"

#include <algorithm>
#include <cassert>
#include <unordered_map>

#include "frontend/network/limits.hpp"

namespace lazyta::semantics {

using frontend::Address;
using frontend::ExprId;

namespace {

/// `Network` may be const.
template <class Network, class Visit>
void for_each_update(Network& network, const Visit& visit) {
  visit(network.before_update);
  for (auto& process : network.processes) {
    for (auto& edge : process.edges) visit(edge.update);
  }
  visit(network.after_update);
}

std::vector<Address> cells_in(const MetaSet& metas) {
  std::vector<Address> cells;
  for (Address cell = 0; cell < metas.size(); ++cell) {
    if (metas[cell]) cells.push_back(cell);
  }
  return cells;
}

/// Adds the cells of `more` that are not in `excluded`, and tells whether any is new.
bool grow(MetaSet& metas, const MetaSet& more, const MetaSet& excluded) {
  bool grown = false;
  for (std::size_t cell = 0; cell < metas.size(); ++cell) {
    if (more[cell] && !excluded[cell] && !metas[cell]) metas[cell] = grown = true;
  }
  return grown;
}

}  // namespace

template <class Replace>
void IdleMetas::walk_updates(StaleValues& walk, const MetaSet& stale, const Replace& replace) const {
  const std::vector<Address> cells = cells_in(stale);
  const auto has_stale_cell = [&](const CellInterval& read) {
    const auto next = std::ranges::lower_bound(cells, read.first);
    return next != cells.end() && *next <= read.last;
  };
  if (cells.empty()) return;
  for_each_update(network_, [&](ExprId update) {
    const CellSet read = accesses_->of(update).read_before_written;
    if (std::ranges::none_of(read.intervals(), has_stale_cell)) return;
    if (const ExprId rest = walk.strip(update); rest != update) replace(update, rest);
  });
}

IdleMetas::IdleMetas(const frontend::Network& network, StopFlag stop) : network_(network), stop_(stop) {
  if (!has_metas(network)) return;
  accesses_.emplace(network, ranges_.emplace(Ranges::declared(network, stop)), stop);
  lasting_ = lasting_metas(network, *accesses_);
  steering_ = metas_in_conditions(network, *accesses_);
  idle_ = settle(steering_);
}

std::vector<Address> IdleMetas::settle(MetaSet& steering) const try {
  std::uint64_t budget = frontend::limits::meta_analysis_steps.most;
  for (MetaSet stale;;) {
    if (stale.empty()) {
      stale.resize(steering.size());
      grow(stale, lasting_, steering);
    }
    StaleValues walk(network_, stale, steering, budget, stop_);
    bool changes_code = false;
    walk_updates(walk, stale, [&](ExprId, ExprId) { changes_code = true; });

    if (grow(steering, walk.steering(), steering)) {
      stale.clear();  // The values of these variables count from here on, and so does what is computed from them.
    } else if (!grow(stale, walk.left_stale(), steering)) {
      return changes_code ? cells_in(stale) : std::vector<Address>();
    }
  }
} catch (const TooMuchWork&) {
  steering.assign(steering.size(), true);
  return {};
}

std::vector<Address> IdleMetas::of(const frontend::Query& query) const {
  if (idle_.empty()) return {};
  MetaSet steering = steering_;
  add_metas(network_, accesses_->of(query).may_read, steering);
  return steering == steering_ ? idle_ : settle(steering);
}

frontend::Network IdleMetas::without(const std::vector<Address>& idle) const {
  MetaSet stale(network_.cells.size());
  for (const Address cell : idle) stale[cell] = true;
  const MetaSet none(stale.size());
  std::uint64_t budget = UINT64_MAX;  // The same walk has ended before.
  StaleValues walk(network_, stale, none, budget, stop_);
  std::unordered_map<ExprId, ExprId> replacements;
  walk_updates(walk, stale, [&](ExprId update, ExprId rest) { replacements.emplace(update, rest); });
  assert(walk.steering() == none);

  frontend::Network rest = network_;
  walk.add_code_to(rest);
  for_each_update(rest, [&](ExprId& update) {
    if (const auto found = replacements.find(update); found != replacements.end()) update = found->second;
  });
  return rest;
}

}  // namespace lazyta::semantics
