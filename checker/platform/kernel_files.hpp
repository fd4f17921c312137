// Reads what Linux says about this process in /proc and /sys.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

namespace lazyta::checker {

/// The number after the first `label` in a short file. There is none if the file says "max" or "-1", for no limit.
/// It allocates nothing, since it runs when memory is scarce.
[[nodiscard]] std::optional<std::size_t> number_in(const char* path, std::string_view label = "");

/// A set of processes with common limits. A container is one.
struct ControlGroup {
  std::filesystem::path folder;
  int version = 2;  ///< Versions 1 and 2 have different files.

  [[nodiscard]] std::optional<std::size_t> number(const char* file, std::string_view label = "") const {
    return number_in((folder / file).c_str(), label);
  }
};

/// The groups through which `controller`, such as "cpu", limits this process: its own, and each visible one around it.
/// `root` holds the folders proc and sys.
[[nodiscard]] std::vector<ControlGroup> control_groups(std::string_view controller, const std::filesystem::path& root);

}  // namespace lazyta::checker
