#include "apps/platform/output.hpp"

#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "apps/platform/system.hpp"

namespace lazyta::apps {

OutputError::OutputError(const std::string& target, int error_number)
    : std::runtime_error(fmt::format("Cannot write to {}: {}", target, std::generic_category().message(error_number))) {
}

Stream Stream::standard(std::FILE* file, bool escapes_allowed) {
  Stream stream(file, file == stdout ? "standard output" : "standard error");
  stream.terminal_ = isatty(fileno(file)) != 0;
  stream.live_ = stream.terminal_ && escapes_allowed && environment("TERM") != "dumb";
  stream.coloured_ = stream.live_ && environment("NO_COLOR").empty();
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

}  // namespace lazyta::apps
