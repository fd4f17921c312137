// Finds the outputs that would overwrite an input or one another.
#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "apps/cli/settings.hpp"

namespace lazyta::apps {

struct Clash {
  std::filesystem::path output;  ///< As the settings spell it.
  std::string message;
};

/// Each output that must not be written. It counts every trace and certificate that `queries`, from 0, may have.
[[nodiscard]] std::vector<Clash> find_clashes(const Settings& settings, std::span<const std::size_t> queries = {});

}  // namespace lazyta::apps
