// What some queries cannot depend on. Leaving it out keeps their answers, and every fault of the model.
#pragma once

#include <span>

#include "frontend/network/network.hpp"
#include "semantics/steps/hiding.hpp"
#include "semantics/steps/stop_flag.hpp"

namespace lazyta::semantics {

struct Irrelevant {
  Hiding::Cells variables;
  std::vector<std::uint32_t> processes;  ///< Listeners, ascending.
};

/// Throws TooMuchWork. The code that runs is that of `searched`, which may lack what `written` has for idle meta
/// variables.
[[nodiscard]] Irrelevant find_irrelevant(const frontend::Network& written, const frontend::Network& searched,
                                         std::span<const frontend::Query* const> queries, bool may_drop_processes,
                                         StopFlag stop);

}  // namespace lazyta::semantics
