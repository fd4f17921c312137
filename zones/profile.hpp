// Between packed matrices and exact zones.
#pragma once

#include <span>

#include "zones/dbm.hpp"
#include "zones/matrix.hpp"

namespace lazyta::zones {

/// Constraints for a zone that contains the one the matrix was made from, and is inside its aLU.
[[nodiscard]] Conjunction constraints_of(const Matrix& matrix, const Axis& rows, const Axis& columns);

/// Writes the profile of a zone into a buffer of the matrix's `capacity()`.
void write_profile(const Dbm& zone, const Axis& rows, const Axis& columns, Width width, std::byte* result);

/// Lets time pass in a profile while some clocks, which are ascending, stand still. Only `running - stopped` grows.
void delay_with_stopped(const Axis& rows, const Axis& columns, std::span<const ClockId> stopped, Width width,
                        std::byte* profile);

/// Writes the entrywise maximum of two matrices over the same axes. For closed DBMs that is the least zone around both.
void write_hull(const Matrix& first, const Matrix& second, std::byte* result);

/// Whether aLU of the matrix holds every valuation.
[[nodiscard]] bool is_universal(const Matrix& matrix, const Axis& rows, const Axis& columns);

}  // namespace lazyta::zones
