// Output to a named file, which is written whole or not at all unless it is a pipe or a device.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "apps/platform/output.hpp"

namespace lazyta::apps {

/// It is the same for all names of one file, also before the file exists.
[[nodiscard]] std::string file_identity(const std::filesystem::path& path);

/// Whether `write_file` adds to what is there, as with a pipe, a device or the program's own output.
[[nodiscard]] bool is_written_in_place(const std::filesystem::path& path);

/// Throws the OutputError that `write_file` can be foreseen to throw.
void check_writable(const std::filesystem::path& path);

/// Replaces the file by what `fill` writes. After any exception the file is as it was.
void write_file(const std::filesystem::path& path, const std::function<void(Stream&)>& fill);

}  // namespace lazyta::apps
