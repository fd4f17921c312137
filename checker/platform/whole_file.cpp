#include "checker/platform/whole_file.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cassert>
#include <cerrno>
#include <string>
#include <system_error>
#include <utility>

namespace lazyta::checker {
namespace {

/// The name of this thread's draft, where a signal handler can reach it. It is set for as long as the draft may exist.
thread_local std::atomic<const char*> draft_in_progress = nullptr;

}  // namespace

WholeFile::WholeFile(std::filesystem::path path) : path_(std::move(path)) {
  assert(draft_in_progress == nullptr);
  for (int attempt = 0;; ++attempt) {
    draft_ = path_.parent_path() / (".lazyta-" + std::to_string(getpid()) + "-" + std::to_string(attempt));
    draft_in_progress = draft_.c_str();
    stream_ = std::fopen(draft_.c_str(), "wxe");
    if (stream_ != nullptr) break;
    draft_in_progress = nullptr;
    if (errno != EEXIST) fail();
  }
  struct stat earlier {};
  if (lstat(path_.c_str(), &earlier) == 0 && S_ISREG(earlier.st_mode)) {
    fchmod(fileno(stream_), earlier.st_mode & ACCESSPERMS);
  }
}

WholeFile::~WholeFile() {
  if (stream_ != nullptr) static_cast<void>(std::fclose(stream_));
  if (draft_in_progress == draft_.c_str()) remove_draft();
}

void WholeFile::write(std::string_view bytes) {
  if (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), stream_) != bytes.size()) fail();
}

void WholeFile::finish() {
  if (std::fflush(stream_) != 0) fail();
  // Otherwise the new name could reach the disk before the content. EINVAL says that the file system cannot sync.
  if (fsync(fileno(stream_)) != 0 && errno != EINVAL) fail();
  // A network file system may report a full disk as late as the close.
  if (std::fclose(std::exchange(stream_, nullptr)) != 0) fail();
  if (std::rename(draft_.c_str(), path_.c_str()) != 0) fail();
  draft_in_progress = nullptr;
}

void WholeFile::remove_draft() {
  if (const char* const draft = draft_in_progress) unlink(draft);
  draft_in_progress = nullptr;
}

void WholeFile::fail() const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), "Cannot write to " + path_.string());
}

}  // namespace lazyta::checker
