// A temporary folder for one test.
#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <stdexcept>
#include <string>

namespace lazyta::checker {

class ScratchFolderTest : public testing::Test {
 protected:
  ScratchFolderTest() {
    std::string name = (std::filesystem::temp_directory_path() / "lazyta-XXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("Cannot create " + name);
    root = name;
  }
  ~ScratchFolderTest() override { std::filesystem::remove_all(root); }

  /// `name` is relative to the folder.
  void write(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text;
  }

  [[nodiscard]] std::string read(const std::string& name) const {
    std::ifstream file(root / name);
    return {std::istreambuf_iterator<char>(file), {}};
  }

  std::filesystem::path root;
};

}  // namespace lazyta::checker
