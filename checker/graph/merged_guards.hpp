// Guards that complement one another. Where `G && x < 5` or `G && x >= 5` holds, G does, whatever x is; so ruling out a
// deadlock needs no bound on x.
#pragma once

#include <span>
#include <vector>

#include "checker/storage/state_record.hpp"

namespace lazyta::checker {

/// Drops atoms from each conjunction for as long as the union of all stays the same.
void merge_guards(std::span<std::vector<Atom>> guards);

}  // namespace lazyta::checker
