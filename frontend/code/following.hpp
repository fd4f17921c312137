// Which doubles and strings are *followed*, that is, computed.
//
// The state holds none. So a variable outside functions is followed only if it keeps its first value, and assignments
// to any other are dropped. A function's variable is followed unless one of its assignments depends on something that
// is not. What is not followed has an *obstacle*: the reason that is given if it ever steers the behaviour.
//
// A function's body is lowered again for as long as that reveals more obstacles. A call with an argument that is not
// followed runs a version of the function of its own.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <unordered_map>

#include "frontend/code/code.hpp"
#include "frontend/syntax/syntax.hpp"

namespace lazyta::frontend {

/// Stands for all the followed variables outside functions.
inline constexpr Holders outer_holders = 1;

/// What is known of the parameters, the result and the variables of the function being lowered.
class Following {
 public:
  /// The variable that `name` declares. The last bit serves all the variables from there on.
  Holders holder(const Node& name) {
    const std::size_t bit = std::min(holders_.size() + 1, obstacles_.size() - 1);
    return holders_.try_emplace(&name, Holders{1} << bit).first->second;
  }

  [[nodiscard]] Holders followed(Holders holders) const { return holders & ~given_up_; }
  /// Null if they are all followed.
  [[nodiscard]] const char* obstacle(Holders holders) const {
    holders &= given_up_;
    return holders == 0 ? nullptr : obstacles_[std::countr_zero(holders)];
  }

  /// Whether that is news. A variable keeps its first obstacle.
  bool give_up(Holders holders, const char* why) {
    const Holders fresh = followed(holders);
    for (Holders rest = fresh; rest != 0; rest &= rest - 1) obstacles_[std::countr_zero(rest)] = why;
    given_up_ |= fresh;
    return fresh != 0;
  }

  Holders assigned = 0;  ///< By the text alone.

 private:
  std::unordered_map<const Node*, Holders> holders_;
  std::array<const char*, 64> obstacles_{};
  Holders given_up_ = 0;
};

}  // namespace lazyta::frontend
