// A file that appears whole or not at all, even after a crash of the machine.
#pragma once

#include <cstdio>
#include <filesystem>
#include <string_view>

namespace lazyta::checker {

/// Writes a draft beside the file, which takes the file's name and permissions only in `finish`. Until then, and after
/// any failure, an earlier file is as it was. A thread writes one such file at a time.
///
/// Each function throws std::system_error with a message for the user.
class WholeFile {
 public:
  /// A symbolic link at `path` is replaced, not followed.
  explicit WholeFile(std::filesystem::path path);
  WholeFile(const WholeFile&) = delete;
  WholeFile& operator=(const WholeFile&) = delete;
  ~WholeFile();

  void write(std::string_view bytes);
  /// For a writer that checks its own writes.
  [[nodiscard]] std::FILE* stream() const { return stream_; }
  void finish();

  /// Removes the draft that the calling thread is writing, if any. A signal handler that ends the process may call it.
  static void remove_draft();

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::filesystem::path draft_;
  std::FILE* stream_ = nullptr;
};

}  // namespace lazyta::checker
