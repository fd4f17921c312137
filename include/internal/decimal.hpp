// Times are whole numbers of ticks, so that they are exact, and they are printed exactly too.
#pragma once

#include <cassert>
#include <cstdint>
#include <string>

namespace lazyta {

/// Holds any product of a 32-bit clock constant and the ticks in a unit, which may not fit in 64 bits.
__extension__ using WideTicks = __int128;

/// "2.5" for 250 ticks of a hundredth, and "3" for 300. `ticks_per_unit` is a power of ten.
[[nodiscard]] inline std::string decimal(WideTicks ticks, std::int64_t ticks_per_unit) {
  assert(ticks >= 0 && ticks_per_unit > 0);
  std::string text = std::to_string(static_cast<std::uint64_t>(ticks / ticks_per_unit));
  auto rest = static_cast<std::int64_t>(ticks % ticks_per_unit);
  if (rest != 0) text += '.';
  for (std::int64_t digit = ticks_per_unit / 10; rest != 0; digit /= 10) {
    text += static_cast<char>('0' + rest / digit);
    rest %= digit;
  }
  return text;
}

}  // namespace lazyta
