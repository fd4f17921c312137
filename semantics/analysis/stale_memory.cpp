#include "semantics/analysis/stale_memory.hpp"

#include <algorithm>

namespace lazyta::semantics {
namespace {

bool may_overlap(const Range& a, const Range& b) {
  return !a.within(b.min, b.max).empty() && !b.within(a.min, a.max).empty() &&
         (a.stride != b.stride || a.single() || (a.min - b.min) % a.stride == 0);
}

/// Visits the entries of a map by address that are at one of the addresses.
template <class Map, class Visit>
void for_each_at(Map& cells, const Range& addresses, const Visit& visit) {
  for (auto next = cells.lower_bound(addresses.min); next != cells.end() && next->first <= addresses.max; ++next) {
    if (!addresses.within(next->first, next->first).empty()) visit(next->second);
  }
}

}  // namespace

InitialMemory::Summary InitialMemory::summary(const Range& addresses) {
  using Role = frontend::Cell::Role;
  if (const auto known = summaries_.find(addresses); known != summaries_.end()) return known->second;
  Summary all;
  addresses.for_each([&](frontend::Address address) {
    const frontend::Cell& cell = network_.cells[address];
    all.has_state |= cell.role == Role::variable || (cell.role == Role::meta && steering_[address]);
    if (stale_[address]) {
      all.value.sources.add({address, address});
    } else {
      all.value.fresh = all.value.fresh.joined(DeclaredRanges::of(cell));
    }
  });
  if (!addresses.single()) summaries_.emplace(addresses, all);
  return all;
}

TaintedValue StaleMemory::load(const Range& addresses) const {
  TaintedValue value;
  std::int64_t known = 0;
  for_each_at(cells_, addresses, [&](const Content& content) {
    value.join(content.value);
    ++known;
  });
  if (known == addresses.size()) return value;
  value.join(initial_->load(addresses));
  for (const auto& [written, given] : arrays_) {
    if (may_overlap(written, addresses)) value.join(given);
  }
  return value;
}

void StaleMemory::store(const Range& addresses, const TaintedValue& value, std::uint64_t write) {
  if (addresses.empty()) return;
  if (addresses.single()) {
    const frontend::Cell& cell = initial_->network().cells[addresses.min];
    if (!initial_->has_state(addresses))
      cells_[addresses.min] = {{value.sources, value.fresh.within(cell.min, cell.max)}, write};
    return;
  }
  arrays_[addresses].join(value);
  for_each_at(cells_, addresses, [&](Content& content) {
    content.value.join(value);
    content.write = write;
  });
}

void StaleMemory::join(const StaleMemory& other, const CellSet& choosers, std::uint64_t write) {
  for (const auto& entry : other.cells_) {
    if (!cells_.contains(entry.first)) cells_.emplace(entry.first, Content{load(Range::only(entry.first))});
  }
  for (auto& [cell, content] : cells_) {
    const auto theirs = other.cells_.find(cell);
    content.value.join(other.load(Range::only(cell)));
    if (theirs != other.cells_.end() && theirs->second.write == content.write) continue;
    content.value.sources.add(choosers);
    content.write = write;
  }
  for (const auto& [addresses, value] : other.arrays_) arrays_[addresses].join(value);
}

void StaleMemory::widen(const StaleMemory& earlier) {
  const auto widened = [](const TaintedValue& value, const Range& before, const Range& widest) {
    return value.fresh == before || value.stale() ? before : widest;
  };
  for (auto& [cell, content] : cells_) {
    content.value.fresh = widened(content.value, earlier.load(Range::only(cell)).fresh,
                                  DeclaredRanges::of(initial_->network().cells[cell]));
  }
  for (auto& [addresses, value] : arrays_) {
    const auto before = earlier.arrays_.find(addresses);
    if (before != earlier.arrays_.end()) value.fresh = widened(value, before->second.fresh, Range::any_integer());
  }
}

bool StaleMemory::same_values(const StaleMemory& other) const {
  return arrays_ == other.arrays_ && std::ranges::equal(cells_, other.cells_, [](const auto& a, const auto& b) {
           return a.first == b.first && a.second.value == b.second.value;
         });
}

}  // namespace lazyta::semantics
