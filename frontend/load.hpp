// The frontend's entry points. They throw LoadError; `Model::load` documents where the queries come from.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/network/network.hpp"
#include "frontend/network/watch.hpp"

namespace lazyta::frontend {

/// If the watch stops the work on the model, the network is `stopped`. If it stops that on a query, only the query is.
[[nodiscard]] Network load(const std::filesystem::path& file, const std::filesystem::path& query_file = {},
                           const std::vector<std::string>& formulas = {}, const Watch& watch = {});

/// The same for the bytes of an XML or XTA file.
[[nodiscard]] Network parse(std::string_view bytes, const std::vector<std::string>& formulas = {},
                            const Watch& watch = {});

}  // namespace lazyta::frontend
