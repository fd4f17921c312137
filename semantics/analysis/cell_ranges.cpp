#include "semantics/analysis/cell_ranges.hpp"

#include <algorithm>
#include <utility>

namespace lazyta::semantics {
namespace {

// A cell is widened by the number of rounds in which it has grown.
constexpr int exact_rounds = 3;
constexpr int rounds_to_nearest_threshold = 5;
constexpr int rounds_with_thresholds = 9;

}  // namespace

CellRanges::CellRanges(const frontend::Network& network, StopFlag stop)
    : network_(network), stop_(stop), ranges_(initial_ranges()), growth_(network.cells.size()) {}

std::vector<Range> CellRanges::initial_ranges() const {
  std::vector<Range> ranges;
  ranges.reserve(network_.cells.size());
  for (const frontend::Cell& cell : network_.cells) {
    stop_.check();
    ranges.push_back(cell.is_local() ? Range{} : Range::only(cell.initial));
  }
  for (const frontend::Process& process : network_.processes)
    ranges[process.location_cell] = Range::between(0, std::ssize(process.locations) - 1);
  return ranges;
}

Range CellRanges::load(const Range& addresses) {
  if (addresses.single()) return ranges_[addresses.min];
  const auto [entry, fresh] = loads_.try_emplace(addresses);
  Range& values = entry->second;
  if (fresh) addresses.for_each([&](std::int64_t cell) { values = values.joined(ranges_[cell]); });
  return values;
}

void CellRanges::store(const Range& addresses, const Range& values) {
  if (addresses.single()) return store(static_cast<Address>(addresses.min), values);
  Range& stored = stores_[addresses];
  stored = stored.joined(values);
}

void CellRanges::store(Address cell, const Range& values) {
  const frontend::Cell& declared = network_.cells[cell];
  if (!declared.assignable()) return;
  Range& range = narrowed_.empty() ? ranges_[cell] : narrowed_[cell];
  const Range before = std::exchange(range, range.joined(values.within(declared.min, declared.max)));
  if (range == before || !narrowed_.empty()) return;
  Grown& grown = growth_[cell];
  if (!grown.listed) grown_.push_back(cell);
  grown.listed = true;
  grown.down = grown.down || range.min < before.min;
  grown.up = grown.up || range.max > before.max;
}

void CellRanges::finish_stores() {
  for (const auto& store : stores_) {
    stop_.check();
    store.first.for_each([&](Address cell) { this->store(cell, store.second); });
  }
  stores_.clear();
  loads_.clear();
}

void CellRanges::add_thresholds(Address cell, const Range& values) {
  if (values.empty() || growth_[cell].rounds == 0) return;
  for (const std::int64_t end : {values.min, values.max}) thresholds_[cell].insert({end - 1, end, end + 1});
}

bool CellRanges::widen(bool patience) {
  finish_stores();
  for (const Address cell : grown_) widen(cell, patience);
  return !std::exchange(grown_, {}).empty();
}

void CellRanges::widen(Address cell, bool patience) {
  const int rounds = std::min(growth_[cell].rounds + 1, rounds_with_thresholds + 1);
  const Grown grown = std::exchange(growth_[cell], {.rounds = static_cast<std::uint8_t>(rounds)});
  if (patience && rounds <= exact_rounds) return;

  const frontend::Cell& declared = network_.cells[cell];
  const auto known = thresholds_.find(cell);
  Range& range = ranges_[cell];
  if (!patience || rounds > (known == thresholds_.end() ? rounds_to_nearest_threshold : rounds_with_thresholds)) {
    range = Range::between(grown.down ? declared.min : range.min, grown.up ? declared.max : range.max);
    has_widened_ = true;
    return;
  }
  if (known == thresholds_.end()) return;

  const std::set<std::int64_t>& thresholds = known->second;
  const bool nearest = rounds <= rounds_to_nearest_threshold;
  std::int64_t min = range.min;
  std::int64_t max = range.max;
  if (grown.down && *thresholds.begin() < min)
    min = nearest ? *std::prev(thresholds.upper_bound(min)) : *thresholds.begin();
  if (grown.up && *thresholds.rbegin() > max) max = nearest ? *thresholds.lower_bound(max) : *thresholds.rbegin();
  if (min != range.min || max != range.max) {
    range = Range::between(min, max).within(declared.min, declared.max);
    has_widened_ = true;
  }
}

void CellRanges::widen_all() {
  for (Address cell = 0; cell < ranges_.size(); ++cell) {
    const frontend::Cell& declared = network_.cells[cell];
    if (declared.assignable()) ranges_[cell] = Range::between(declared.min, declared.max);
  }
}

bool CellRanges::narrow() {
  finish_stores();
  const bool changed = narrowed_ != ranges_;
  ranges_ = std::exchange(narrowed_, {});
  return changed;
}

}  // namespace lazyta::semantics
