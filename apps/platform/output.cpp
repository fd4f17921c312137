// Checked streams, and the ways in which a file is written.
#include "apps/platform/output.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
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

std::string_view setting(const char* name) {
  const char* const value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing sets the environment.
  return value == nullptr ? "" : value;
}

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

OutputError::OutputError(const std::string& target, int error_number)
    : std::runtime_error(fmt::format("Cannot write to {}: {}", target, std::generic_category().message(error_number))) {
}

Stream Stream::standard(std::FILE* file, bool escapes_allowed) {
  Stream stream(file, file == stdout ? "standard output" : "standard error");
  stream.terminal_ = isatty(fileno(file)) != 0;
  stream.live_ = stream.terminal_ && escapes_allowed && setting("TERM") != "dumb";
  stream.coloured_ = stream.live_ && setting("NO_COLOR").empty();
  return stream;
}

void Stream::write(std::string_view text) {
  if (!text.empty() && std::fwrite(text.data(), 1, text.size(), file_) != text.size()) throw OutputError(name_, errno);
}

void Stream::flush() {
  if (std::fflush(file_) != 0) throw OutputError(name_, errno);
}

std::string Stream::paint(Colour colour, std::string_view text) const {
  return coloured_ ? fmt::format("\x1b[{}m{}\x1b[0m", static_cast<int>(colour), text) : std::string(text);
}

void Console::complain(std::string_view text) {
  out.flush();
  static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr));
}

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
