// Definite assignment: what a piece of code is sure to write, and what it may read before it has written it. The
// first tells where a clock is dead; both together tell which meta variables need no room in the state.
#pragma once

#include <set>
#include <vector>

#include "frontend/network/network.hpp"
#include "semantics/analysis/ranges.hpp"
#include "semantics/steps/step.hpp"

namespace lazyta::semantics {

struct Effect {
  std::set<ClockId> assigned_clocks;
  std::set<frontend::Address> written_metas;
  std::set<frontend::Address> exposed_metas;  ///< May be read before they are written.
};

class Effects {
 public:
  Effects(const frontend::Network& network, const Ranges& ranges, StopFlag stop);

  [[nodiscard]] Effect of(frontend::ExprId expression) const;
  /// The meta cells that may carry a value from one action to a later one, or to a guard or a query.
  [[nodiscard]] std::set<frontend::Address> lasting_metas() const;

 private:
  struct Walk;
  void walk(frontend::ExprId id, Walk& state) const;
  void read(frontend::ExprId address, std::int32_t count, Walk& state) const;
  void write(frontend::ExprId address, std::int32_t count, Walk& state) const;

  const frontend::Network& network_;
  const Ranges& ranges_;
  StopFlag stop_;
  std::set<frontend::Address> metas_;
  std::vector<Effect> functions_;
};

}  // namespace lazyta::semantics
