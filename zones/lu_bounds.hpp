// The LU bounds of one node, packed like its zone: L for each row of the matrix, then U for each column.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "zones/matrix.hpp"

namespace lazyta::zones {

/// A view of someone else's bytes. A negative entry is minus infinity; those of clock 0 are always 0.
class LuBounds {
 public:
  LuBounds() = default;
  LuBounds(std::byte* data, const Matrix& zone)
      : data_(data), rows_(zone.rows), columns_(zone.columns), width_(zone.width) {}

  /// With room to read the last entries as a whole vector.
  static std::size_t bytes(const Matrix& zone) {
    return (zone.rows + padded(zone.columns)) * static_cast<std::size_t>(zone.width);
  }

  [[nodiscard]] std::byte* data() const { return data_; }
  [[nodiscard]] std::int32_t lower(std::uint32_t row) const { return get(lower_index(row)); }
  [[nodiscard]] std::int32_t upper(std::uint32_t column) const { return get(upper_index(column)); }

  // Each `raise` returns whether anything has changed.
  bool raise_lower(std::uint32_t row, std::int32_t constant) { return raise(lower_index(row), constant); }
  bool raise_upper(std::uint32_t column, std::int32_t constant) { return raise(upper_index(column), constant); }
  bool raise_to(const LuBounds& other) {
    assert(rows_ == other.rows_ && columns_ == other.columns_ && width_ == other.width_);
    return width_ == Width::narrow   ? raise_all<std::int8_t>(other)
           : width_ == Width::medium ? raise_all<std::int16_t>(other)
                                     : raise_all<std::int32_t>(other);
  }

  /// Lowers them all to minus infinity.
  void clear() {
    std::memset(data_, 0xff, (rows_ + columns_) * static_cast<std::size_t>(width_));
    raise_lower(0, 0);
    raise_upper(0, 0);
  }

  /// Raises them to the static bounds.
  void set(const Axis& rows, const Axis& columns) {
    assert(rows_ == rows.size && columns_ == columns.size);
    for (std::uint32_t row = 1; row < rows_; ++row) raise_lower(row, rows.bounds[row]);
    for (std::uint32_t column = 1; column < columns_; ++column) raise_upper(column, columns.bounds[column]);
  }

  /// Whether they have reached the static bounds.
  [[nodiscard]] bool equal(const Axis& rows, const Axis& columns) const {
    assert(rows_ == rows.size && columns_ == columns.size);
    for (std::uint32_t row = 1; row < rows_; ++row) {
      if (lower(row) != rows.bounds[row]) return false;
    }
    for (std::uint32_t column = 1; column < columns_; ++column) {
      if (upper(column) != columns.bounds[column]) return false;
    }
    return true;
  }

 private:
  [[nodiscard]] std::size_t lower_index(std::uint32_t row) const {
    assert(row < rows_);
    return row;
  }
  [[nodiscard]] std::size_t upper_index(std::uint32_t column) const {
    assert(column < columns_);
    return rows_ + column;
  }

  template <class Entry>
  [[nodiscard]] Entry* entries() const {
    return reinterpret_cast<Entry*>(data_);
  }

  [[nodiscard]] std::int32_t get(std::size_t index) const {
    return width_ == Width::narrow   ? entries<std::int8_t>()[index]
           : width_ == Width::medium ? entries<std::int16_t>()[index]
                                     : entries<std::int32_t>()[index];
  }

  bool raise(std::size_t index, std::int32_t constant) {
    if (get(index) >= constant) return false;
    assert(width_for(constant) <= width_);
    switch (width_) {
      case Width::narrow: entries<std::int8_t>()[index] = static_cast<std::int8_t>(constant); break;
      case Width::medium: entries<std::int16_t>()[index] = static_cast<std::int16_t>(constant); break;
      case Width::wide: entries<std::int32_t>()[index] = constant; break;
    }
    return true;
  }

  template <class Entry>
  bool raise_all(const LuBounds& other) {
    Entry* const mine = entries<Entry>();
    const Entry* const theirs = other.entries<Entry>();
    const std::size_t size = rows_ + columns_;
    Entry changed = 0;
    for (std::size_t index = 0; index < size; ++index) {
      changed |= static_cast<Entry>(theirs[index] > mine[index]);
      mine[index] = std::max(mine[index], theirs[index]);
    }
    return changed != 0;
  }

  std::byte* data_ = nullptr;
  std::uint32_t rows_ = 0;
  std::uint32_t columns_ = 0;
  Width width_ = Width::wide;
};

}  // namespace lazyta::zones
