// Reads a file, a pipe or a device under the limits of loading.
#pragma once

#include <filesystem>
#include <string>

#include "frontend/network/watch.hpp"

namespace lazyta::frontend {

/// Stops once it has more than `most` bytes. Throws std::system_error, and what the watch throws.
[[nodiscard]] std::string read_file(const std::filesystem::path& path, std::size_t most, const Watch& watch);

}  // namespace lazyta::frontend
