#include "checker/platform/kernel_files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <fstream>
#include <string>
#include <system_error>

namespace lazyta::checker {
namespace {

namespace fs = std::filesystem;

/// The folders of `group` and of the groups around it. A container may know its group by the host's full name, and yet
/// have only its own part of the tree mounted, so the name is shortened from the left until it leads somewhere.
std::vector<fs::path> nested_folders(const fs::path& mount, const fs::path& group) {
  // Such a group lies outside the mounted part, whose limits are then those of others.
  if (std::find(group.begin(), group.end(), "..") != group.end()) return {};
  const fs::path name = group.relative_path();
  for (auto first = name.begin(); first != name.end(); ++first) {
    std::vector<fs::path> folders{mount};
    for (auto part = first; part != name.end(); ++part) folders.push_back(folders.back() / *part);
    if (std::error_code missing; fs::is_directory(folders.back(), missing)) return folders;
  }
  return {mount};
}

}  // namespace

std::optional<std::size_t> number_in(const char* path, std::string_view label) {
  std::array<char, 4096> buffer;
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0) return std::nullopt;
  const std::string_view text(buffer.data(), std::max<ssize_t>(read(file, buffer.data(), buffer.size()), 0));
  close(file);
  const std::size_t found = text.find(label);
  if (found == std::string_view::npos) return std::nullopt;
  const std::size_t start = std::min(text.find_first_not_of(" \t", found + label.size()), text.size());
  std::size_t number = 0;
  if (std::from_chars(text.begin() + start, text.end(), number).ec != std::errc{}) return std::nullopt;
  return number;
}

std::vector<ControlGroup> control_groups(std::string_view controller, const fs::path& root) {
  const fs::path mounts = root / "sys/fs/cgroup";
  std::vector<ControlGroup> groups;
  std::ifstream memberships(root / "proc/self/cgroup");
  // A line is "4:cpu,cpuacct:/name" in version 1, and "0::/name" in version 2, which has one tree for all controllers.
  for (std::string tree, controllers, name; std::getline(memberships, tree, ':') &&
                                            std::getline(memberships, controllers, ':') &&
                                            std::getline(memberships, name);) {
    const int version = controllers.empty() ? 2 : 1;
    if (version == 1 && ("," + controllers + ",").find("," + std::string(controller) + ",") == std::string::npos) {
      continue;
    }
    // A tree that several controllers share is mounted under the list of them, or under each name, or both.
    fs::path mount = mounts / controllers;
    if (std::error_code missing; !fs::is_directory(mount, missing)) mount = mounts / controller;
    for (fs::path& folder : nested_folders(mount, name)) groups.push_back({std::move(folder), version});
  }
  return groups;
}

}  // namespace lazyta::checker
