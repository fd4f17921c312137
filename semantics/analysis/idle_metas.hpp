// The `meta` variables that steer nothing, such as a counter of events that no guard looks at.
//
// Two states that differ only in meta variables are the same state. So the value that an earlier step has left in one
// is *stale*: no search can rely on it. If a stale value can steer (see stale_values.hpp), its variable is kept in the
// state like any other. Otherwise the variable is *idle*, and the code that passes its stale value on is taken out,
// since with a wrong value it could overflow where no real run does.
#pragma once

#include <optional>
#include <vector>

#include "frontend/network/network.hpp"
#include "semantics/analysis/lasting_metas.hpp"
#include "semantics/analysis/stale_values.hpp"

namespace lazyta::semantics {

class IdleMetas {
 public:
  explicit IdleMetas(const frontend::Network& network, StopFlag stop = {});
  IdleMetas(const IdleMetas&) = delete;
  IdleMetas& operator=(const IdleMetas&) = delete;

  /// The idle meta cells, given that all which the query reads steer. Ascending, and empty if no code is to be taken
  /// out.
  [[nodiscard]] std::vector<frontend::Address> of(const frontend::Query& query) const;
  /// The network without the code that depends on the stale values of `idle`, which `of` has given. Only the updates
  /// differ. A query that reads one of these cells has no meaning in it.
  [[nodiscard]] frontend::Network without(const std::vector<frontend::Address>& idle) const;

 private:
  /// Adds to `steering` until no stale value steers, and gives the cells that are then stale.
  [[nodiscard]] std::vector<frontend::Address> settle(MetaSet& steering) const;
  /// Gives the walk each update that may read a stale value, and calls `replace(old, new)` for those that it changes.
  template <class Replace>
  void walk_updates(StaleValues& walk, const MetaSet& stale, const Replace& replace) const;

  const frontend::Network& network_;
  StopFlag stop_;
  // The rest is empty if the network has no meta variable.
  std::optional<Ranges> ranges_;
  std::optional<AccessAnalysis> accesses_;
  MetaSet lasting_;
  MetaSet steering_;                     ///< Whatever the query.
  std::vector<frontend::Address> idle_;  ///< For a query that reads no other meta variable.
};

}  // namespace lazyta::semantics
