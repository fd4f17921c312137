#include "zones/profile.hpp"

#include <algorithm>
#include <cassert>

namespace lazyta::zones {
namespace {

template <class Entry>
void write_as(std::byte* data, std::size_t index, Bound bound) {
  assert(bound < std::numeric_limits<Entry>::max());  // A profile has no infinite entry.
  const auto entry = static_cast<Entry>(std::max<Bound>(bound, std::numeric_limits<Entry>::min()));
  std::memcpy(data + index * sizeof entry, &entry, sizeof entry);
}

void write_entry(std::byte* data, Width width, std::size_t index, Bound bound) {
  switch (width) {
    case Width::narrow: return write_as<std::int8_t>(data, index, bound);
    case Width::medium: return write_as<std::int16_t>(data, index, bound);
    case Width::wide: return write_as<std::int32_t>(data, index, bound);
  }
}

template <class Entry>
void write_maximum(const Matrix& first, const Matrix& second, std::byte* result) {
  const auto* const entries = reinterpret_cast<const Entry*>(first.data);
  std::transform(entries, entries + first.bytes() / sizeof(Entry), reinterpret_cast<const Entry*>(second.data),
                 reinterpret_cast<Entry*>(result), [](Entry a, Entry b) { return std::max(a, b); });
}

}  // namespace

Conjunction constraints_of(const Matrix& matrix, const Axis& rows, const Axis& columns) {
  assert(matrix.has_axes(rows, columns));
  Conjunction constraints;
  for (std::uint32_t column = 0; column < columns.size; ++column) {
    const ClockId x = columns.clocks[column];
    const Bound least = matrix.at(0, column);
    if (columns.bounds[column] < 0) continue;
    if (least < at_most(-columns.bounds[column])) {
      constraints.push_back({0, x, below(-columns.bounds[column])});
      continue;
    }
    if (least < at_most(0)) constraints.push_back({0, x, least});
    for (std::uint32_t row = 1; row < rows.size; ++row) {
      const Bound bound = matrix.at(row, column);
      if (rows.clocks[row] != x && bound < ceiling(least, rows.bounds[row]))
        constraints.push_back({rows.clocks[row], x, bound});
    }
  }
  return constraints;
}

void write_profile(const Dbm& zone, const Axis& rows, const Axis& columns, Width width, std::byte* result) {
  assert(!zone.empty() && rows.clocks[0] == 0 && columns.clocks[0] == 0);
  std::memset(result, 0, Matrix{result, rows.size, columns.size, width}.bytes());
  for (std::uint32_t column = 0; column < columns.size; ++column) {
    const ClockId x = columns.clocks[column];
    const Bound least = zone.at(0, x);
    const bool within_upper = least >= at_most(-columns.bounds[column]);
    for (std::uint32_t row = 0; row < rows.size; ++row) {
      write_entry(result, width, row * std::size_t{columns.size} + column,
                  within_upper ? std::min(zone.at(rows.clocks[row], x), ceiling(least, rows.bounds[row])) : beyond);
    }
  }
}

void delay_with_stopped(const Axis& rows, const Axis& columns, std::span<const ClockId> stopped, Width width,
                        std::byte* profile) {
  const Matrix matrix{profile, rows.size, columns.size, width};
  assert(matrix.has_axes(rows, columns) && std::ranges::is_sorted(stopped));
  // For clocks that are asked about in ascending order.
  const auto stop_test = [&] {
    return [next = stopped.begin(), end = stopped.end()](ClockId clock) mutable {
      while (next != end && *next < clock) ++next;
      return next != end && *next == clock;
    };
  };
  auto column_stops = stop_test();
  for (std::uint32_t column = 0; column < columns.size; ++column) {
    const Bound least = matrix.at(0, column);
    if (least < at_most(-columns.bounds[column]) || (column != 0 && !column_stops(columns.clocks[column]))) continue;
    auto row_stops = stop_test();
    for (std::uint32_t row = 1; row < rows.size; ++row) {
      if (row_stops(rows.clocks[row])) continue;
      write_entry(profile, width, row * std::size_t{columns.size} + column, ceiling(least, rows.bounds[row]));
    }
  }
}

void write_hull(const Matrix& first, const Matrix& second, std::byte* result) {
  assert(first.rows == second.rows && first.columns == second.columns && first.width == second.width);
  switch (first.width) {
    case Width::narrow: return write_maximum<std::int8_t>(first, second, result);
    case Width::medium: return write_maximum<std::int16_t>(first, second, result);
    case Width::wide: return write_maximum<std::int32_t>(first, second, result);
  }
}

bool is_universal(const Matrix& matrix, const Axis& rows, const Axis& columns) {
  assert(matrix.has_axes(rows, columns));
  for (std::uint32_t row = 0; row < rows.size; ++row) {
    if (rows.bounds[row] < 0) continue;
    const Bound free = row == 0 ? at_most(0) : ceiling(at_most(0), rows.bounds[row]);
    for (std::uint32_t column = 0; column < columns.size; ++column) {
      if (matrix.at(row, column) < free && columns.bounds[column] >= 0 && rows.clocks[row] != columns.clocks[column])
        return false;
    }
  }
  return true;
}

}  // namespace lazyta::zones
