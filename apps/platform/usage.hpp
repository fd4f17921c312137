// The processor time and the memory that this process uses.
#pragma once

#include <cstdint>

namespace lazyta::apps {

struct Usage {
  std::int64_t user_ms = 0;  ///< Of all threads.
  std::int64_t virtual_kib = 0;
  std::int64_t resident_kib = 0;
};

[[nodiscard]] Usage current_usage();

}  // namespace lazyta::apps
