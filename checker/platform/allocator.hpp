// The C library's allocator keeps freed memory, which a limit on resident memory would count against the next task.
#pragma once

namespace lazyta::checker {

void return_freed_memory();

}  // namespace lazyta::checker
