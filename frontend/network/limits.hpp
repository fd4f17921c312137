// How large a model may be. The limits bound the time, the memory and the stack that loading takes, whatever the input.
#pragma once

#include <cstdint>

namespace lazyta::frontend {

struct Limit {
  std::uint64_t most;
  const char* what;  ///< Completes "The limit of 1000 ... is exceeded".
};

namespace limits {

// A fuzzer should meet the limits often, and not spend seconds on the way to each.
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
inline constexpr std::uint64_t million = 5'000;
#else
inline constexpr std::uint64_t million = 1'000'000;
#endif

inline constexpr Limit file_size{64 << 20, "bytes in a file"};
inline constexpr Limit name_length{4'000, "characters in a name"};
inline constexpr Limit syntax_nodes{4 * million, "names, numbers and constructs in a file"};
inline constexpr Limit nesting{1'000, "levels of nesting"};
inline constexpr Limit code_depth{2'000, "levels of operations and calls"};
inline constexpr Limit faults{1'000, "errors"};

inline constexpr Limit cells{4 * million, "variables and array elements"};
inline constexpr Limit clocks{8'000, "clocks"};
inline constexpr Limit processes{50'000, "processes"};
inline constexpr Limit select_values{2 * million, "select values on an edge"};
inline constexpr Limit edges{2 * million, "edges after expanding selects and branches"};
inline constexpr Limit unrolled_values{million / 10, "values in a quantifier over clocks or processes"};
inline constexpr Limit formula_size{million / 4, "connectives and tests in a query"};
inline constexpr Limit operations{8 * million, "operations in the instantiated model"};
inline constexpr Limit work{40 * million, "steps to instantiate the model or a query"};
inline constexpr Limit evaluation_steps{200 * million, "steps of evaluation"};
/// Beyond this, all `meta` variables are taken to steer.
inline constexpr Limit meta_analysis_steps{20 * million, "steps to find the meta variables that steer nothing"};

}  // namespace limits
}  // namespace lazyta::frontend
