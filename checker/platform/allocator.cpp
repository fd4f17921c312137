#include "checker/platform/allocator.hpp"

#include <malloc.h>

namespace lazyta::checker {

void return_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace lazyta::checker
