// Whether some pieces of code have the same effect in any order, judged by a log of what each may do.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "frontend/network/network.hpp"

namespace lazyta::semantics {

struct Access {
  static constexpr frontend::Address no_cell = ~frontend::Address{0};
  enum class Kind : std::uint8_t {
    read,
    write,
    set,       ///< A write of the constant `value`.
    increase,  ///< `n += e` where e is not negative, or n cannot overflow. Its value is not used.
    decrease,
    fault,  ///< The code may have one, or never end. This and the next have no cell.
    leave,
  };
  Kind kind = Kind::read;
  frontend::Address cell = 0;
  std::int32_t value = 0;
  /// For a function's variable that is read or changed: how long the log was when it was last surely assigned.
  std::size_t assigned_at = 0;
};

/// A stretch of the log.
struct Piece {
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// If the pieces commute, gives the function's variables in which their order may still show; nothing may read those
/// afterwards. With `may_stop`, a piece can keep the later ones from running, as the operands of `&&` do.
[[nodiscard]] std::optional<std::vector<frontend::Address>> commute(std::span<const Access> log,
                                                                    std::span<const Piece> pieces, bool may_stop,
                                                                    const frontend::Network& network);

}  // namespace lazyta::semantics
