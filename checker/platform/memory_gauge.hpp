// What the operating system says about memory, in bytes. A `root` holds the folders proc and sys.
#pragma once

#include <cstddef>
#include <filesystem>

namespace lazyta::checker {

[[nodiscard]] std::size_t resident_memory();
[[nodiscard]] std::size_t peak_resident_memory();

/// The most that the process can hold without swapping: what it has, and what its machine and container have left.
[[nodiscard]] std::size_t attainable_memory(const std::filesystem::path& root = "/");

/// Whether the machine or the container is nearly full, whoever has filled it.
[[nodiscard]] bool memory_is_running_out(const std::filesystem::path& root = "/");

}  // namespace lazyta::checker
