#include "apps/platform/files.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <memory>
#include <system_error>

#include "checker/platform/whole_file.hpp"

namespace lazyta::apps {
namespace {

namespace fs = std::filesystem;

struct CloseFile {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using OpenFile = std::unique_ptr<std::FILE, CloseFile>;

/// The standard stream that `path` names, as /dev/stdout does, or null.
std::FILE* standard_stream_at(const fs::path& path) {
  struct stat named {};
  if (stat(path.c_str(), &named) != 0) return nullptr;
  for (std::FILE* const file : {stdout, stderr}) {
    struct stat open {};
    if (fstat(fileno(file), &open) == 0 && open.st_dev == named.st_dev && open.st_ino == named.st_ino) return file;
  }
  return nullptr;
}

/// A device or a pipe is written to; a rename would take its place.
bool is_special(const fs::path& path) {
  std::error_code ignored;
  return fs::is_other(path, ignored);
}

/// The file that writing to `path` reaches, so that a symbolic link stays one. `check_writable` refuses a loop of
/// links.
fs::path behind_links(const fs::path& path) {
  constexpr int most_links = 40;
  fs::path target = fs::path(".") / path;
  for (int links = 0; links < most_links; ++links) {
    std::error_code not_a_link;
    const fs::path next = fs::read_symlink(target, not_a_link);
    if (not_a_link) break;
    target = target.parent_path() / next;
  }
  return target;
}

void fill_stream(std::FILE* file, const fs::path& name, const std::function<void(Stream&)>& fill) {
  if (file == nullptr) throw OutputError(name, errno);
  Stream stream(file, name);
  fill(stream);
  stream.flush();
}

void replace_file(const fs::path& path, const std::function<void(Stream&)>& fill) {
  try {
    checker::WholeFile file(behind_links(path));
    fill_stream(file.stream(), path, fill);
    file.finish();
  } catch (const std::system_error& fault) {
    throw OutputError(path, fault.code().value());
  }
}

}  // namespace

std::string file_identity(const fs::path& path) {
  struct stat file {};
  if (stat(path.c_str(), &file) == 0) return fmt::format("{}:{}", file.st_dev, file.st_ino);
  std::error_code unreachable;
  const fs::path place = fs::weakly_canonical(fs::absolute(behind_links(path), unreachable), unreachable);
  return ((unreachable ? path : place) / "").string();
}

bool is_written_in_place(const fs::path& path) { return standard_stream_at(path) != nullptr || is_special(path); }

void check_writable(const fs::path& path) {
  if (standard_stream_at(path) != nullptr) return;
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) throw OutputError(path, EISDIR);
  if (access(path.c_str(), W_OK) != 0 && errno != ENOENT) throw OutputError(path, errno);
  if (!is_special(path) && access(behind_links(path).parent_path().c_str(), W_OK | X_OK) != 0) {
    throw OutputError(path, errno);
  }
}

void write_file(const fs::path& path, const std::function<void(Stream&)>& fill) {
  check_writable(path);
  if (std::FILE* const standard = standard_stream_at(path)) {
    fill_stream(standard, path, fill);
  } else if (is_special(path)) {
    const OpenFile file(std::fopen(path.c_str(), "w"));
    fill_stream(file.get(), path, fill);
  } else {
    replace_file(path, fill);
  }
}

}  // namespace lazyta::apps
