// Which `meta` variables are no part of the state.
#pragma once

#include <bitset>
#include <vector>

#include "oracle/network.hpp"

namespace lazyta::oracle {

struct Metas {
  using Set = std::bitset<max_variables>;

  Metas(const Network& network, const std::vector<Query>& queries);

  [[nodiscard]] bool reads_idle(const Term& value) const;

  Set idle;       ///< They steer nothing: their values flow only into one another.
  Set transient;  ///< Those, and the ones that only updates read, each after its own edge has written them.
};

}  // namespace lazyta::oracle
