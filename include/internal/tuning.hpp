// Every constant that trades one cost for another, with its reason. None of them can change an answer.
#pragma once

#include <cstddef>
#include <cstdint>

namespace lazyta::tuning {

// Loading and analysis.

// Steps and the model's code.

// Storage.

// The search.

}  // namespace lazyta::tuning
