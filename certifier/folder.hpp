// Checks all certificates in a folder, and holds them against the queries that the user has now.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

namespace lazyta::certifier {

/// Gives `print` one line for each certificate, then one for each query that has none. Returns whether there is a
/// certificate and all hold. `query_file` may be empty. Throws LoadError, or std::system_error for the folder.
bool certify_folder(const std::filesystem::path& model, const std::filesystem::path& folder,
                    const std::filesystem::path& query_file, const std::function<void(const std::string&)>& print);

}  // namespace lazyta::certifier
