// How many threads can run at once.
#pragma once

#include <filesystem>
#include <optional>

namespace lazyta::checker {

/// The tightest CPU quota of the process's control groups, rounded up to whole cores. `root` holds proc and sys.
[[nodiscard]] std::optional<unsigned> quota_in_cores(const std::filesystem::path& root = "/");

/// The cores in the calling thread's affinity mask, or the quota if that is less. It is at least 1.
[[nodiscard]] unsigned usable_cores(const std::filesystem::path& root = "/");

}  // namespace lazyta::checker
