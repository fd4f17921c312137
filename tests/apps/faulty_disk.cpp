// Preloaded into the program, this makes each fsync fail, or with DISK_FAULT=stalls say so and never return.
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <string_view>

extern "C" int fsync(int /*file*/) {
  const char* const fault = std::getenv("DISK_FAULT");
  if (fault != nullptr && std::string_view(fault) == "stalls") {
    std::fputs("syncing\n", stderr);
    for (;;) pause();
  }
  errno = EIO;
  return -1;
}
