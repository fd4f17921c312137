// Asks the kernel what this process uses.
#include "apps/platform/usage.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

namespace lazyta::apps {

Usage current_usage() {
  rusage self{};
  getrusage(RUSAGE_SELF, &self);
  std::int64_t virtual_pages = 0;
  std::int64_t resident_pages = 0;
  std::ifstream("/proc/self/statm") >> virtual_pages >> resident_pages;
  const std::int64_t page_kib = sysconf(_SC_PAGESIZE) / 1024;
  return {.user_ms = self.ru_utime.tv_sec * 1000 + self.ru_utime.tv_usec / 1000,
          .virtual_kib = virtual_pages * page_kib,
          .resident_kib = resident_pages * page_kib};
}

}  // namespace lazyta::apps
