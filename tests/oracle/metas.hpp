// Which `meta` variables are no part of the state.
#pragma once

#include <bitset>
#include <vector>

#include "oracle/network.hpp"

namespace lazyta::oracle {

struct Metas {
  using Set = std::bitset<max_variables>;

  Metas(const Network& network, const std::vector<Query>& queries);

  /// They steer nothing: their values flow only into one another, and what an earlier step has left in them is never
  /// an index, a divisor, a shift count or a condition.
  Set idle;
  /// Those, and the ones that only updates read, each after its own edge has written them.
  Set transient;
};

[[nodiscard]] bool reads_any(const Term& value, const Metas::Set& variables);

}  // namespace lazyta::oracle
