#include "frontend/platform/input_file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

namespace lazyta::frontend {
namespace {

class InputFile {
 public:
  /// Without a check to run, a wait for a pipe blocks, so that a signal can end it.
  InputFile(const std::filesystem::path& path, const Watch& watch)
      : path_(path),
        watch_(watch),
        descriptor_(open(path.c_str(), O_RDONLY | O_CLOEXEC | (watch.checks() ? O_NONBLOCK : 0))) {
    if (descriptor_ < 0) refuse();
  }
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile() { close(descriptor_); }

  /// Reads by chunks, since a pipe or a device has no size.
  [[nodiscard]] std::string content(std::size_t most) const {
    constexpr std::size_t chunk = 1 << 16;
    std::string bytes;
    std::error_code no_size;
    if (const auto size = std::filesystem::file_size(path_, no_size); !no_size) {
      watch_.reserve(size);
      bytes.reserve(size + chunk);
    }
    while (bytes.size() <= most) {
      if (no_size && watch_.checks()) await_bytes();
      const std::size_t size = bytes.size();
      if (size + chunk > bytes.capacity()) watch_.reserve(2 * size);
      bytes.resize(size + chunk);
      const ssize_t count = read(descriptor_, &bytes[size], chunk);
      if (count < 0 && errno != EAGAIN) refuse();
      bytes.resize(size + static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
      if (count == 0) break;
    }
    return bytes;
  }

 private:
  [[noreturn]] static void refuse() { throw std::system_error(errno, std::generic_category()); }

  /// A pipe's writer may take any time.
  void await_bytes() const {
    constexpr int milliseconds = 10;
    pollfd request{.fd = descriptor_, .events = POLLIN};
    do {
      watch_.check();
    } while (poll(&request, 1, milliseconds) <= 0);
  }

  const std::filesystem::path& path_;
  const Watch& watch_;
  int descriptor_;
};

}  // namespace

std::string read_file(const std::filesystem::path& path, std::size_t most, const Watch& watch) {
  return InputFile(path, watch).content(most);
}

}  // namespace lazyta::frontend
