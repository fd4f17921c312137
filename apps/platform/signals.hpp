// Signals that would otherwise end the program without a word.
#pragma once

#include <atomic>

namespace lazyta::apps {

/// Makes a closed pipe and a file-size limit fail the write, so that they are reported as any other failed write.
void survive_failed_writes();

/// From now on, Ctrl-C, SIGTERM and SIGHUP set the flag that this returns. Another one, a second or more later, ends
/// the program and leaves no half-written file. The caller is the thread that writes the files.
[[nodiscard]] const std::atomic<bool>& catch_interrupts();

}  // namespace lazyta::apps
